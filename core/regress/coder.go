package regress

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

const (
	maxLevels = 200     // of a factor, which catches a column of names or notes
	maxValues = 1 << 27 // of the columns that a design makes
)

// coder turns terms into columns.
type coder struct {
	data         core.Data
	frame        formula.Frame
	given, fresh map[string]core.Column // the covariates of the data and of the new rows
	factors      []string               // the headers that the option lists
	made         int                    // values
	notes        []string
}

func newCoder(data core.Data, options core.Options) (*coder, error) {
	c := &coder{data: data, given: map[string]core.Column{}, fresh: map[string]core.Column{}}
	c.frame = formula.Frame{Rows: len(data.Freq) + data.NewRows(), Freq: data.Freq, Column: c.column}
	for _, column := range data.Columns {
		if column.Role != "" {
			c.given[column.Name] = column
		}
	}
	for _, column := range data.New {
		c.fresh[column.Name] = column
	}
	for name := range strings.FieldsFuncSeq(options.Texts["factors"], isComma) {
		if _, err := c.known(name); err != nil {
			return nil, core.Refuse("--set factors: %q is not one of the covariates; list their headers, with commas between", name)
		}
		c.factors = append(c.factors, c.header(name))
	}
	return c, nil
}

// header returns that of the covariate which a name means: its own, or one in another case.
func (c *coder) header(name string) string {
	name = norm.NFC.String(strings.TrimSpace(name))
	if _, exact := c.given[name]; !exact {
		for _, column := range c.data.Columns {
			if column.Role != "" && strings.EqualFold(column.Name, name) {
				return column.Name
			}
		}
	}
	return name
}

// known returns a covariate in the data's rows.
func (c *coder) known(name string) (core.Column, error) {
	column, ok := c.given[c.header(name)]
	if !ok {
		return column, core.Refuse("%q is not one of the covariates; check the terms against the file's headers", name)
	}
	return column, nil
}

// column returns a covariate in all rows.
func (c *coder) column(name string) (core.Column, error) {
	column, err := c.known(name)
	if fresh := c.fresh[column.Name]; column.Texts != nil || fresh.Texts != nil {
		return core.Column{Texts: slices.Concat(Labels(column), Labels(fresh))}, err
	} else if err == nil {
		column.Numbers = append(slices.Clip(column.Numbers), fresh.Numbers...)
	}
	return column, err
}

// numbers evaluates a variable that must be a finite number in every row.
func (c *coder) numbers(frame formula.Frame, e *formula.Expr) ([]float64, error) {
	column, err := frame.Evaluate(e)
	if err == nil && column.Texts != nil {
		return nil, core.Refuse("%s needs numbers, and has text such as %q; check that column", e, column.Texts[0])
	}
	if err != nil || e.IsColumn() {
		return column.Numbers, err
	}
	const remedy = "change the formula so that it is always a number, or remove the row"
	switch i := slices.IndexFunc(column.Numbers, func(x float64) bool { return math.IsNaN(x - x) }); {
	case i >= len(c.data.Freq):
		return nil, core.Refuse("new row %d: %s is undefined or infinite; %s", i-len(c.data.Freq)+1, e, remedy)
	case i >= 0:
		return nil, core.RefuseRow(i, "%s is undefined or infinite; %s", e, remedy)
	}
	return column.Numbers, nil
}

// code gives a factor a column for every level where the rest of its term is not in the model, as R does.
func (c *coder) code(sum formula.Linear) (Linear, error) {
	l, present := Linear{Intercept: sum.Intercept}, map[string]bool{"": sum.Intercept}
	for _, term := range sum.Terms {
		var product Terms
		for i, variable := range term {
			rest := slices.Concat(term[:i], term[i+1:]).Key()
			own, isFactor, err := c.variable(variable, present[rest])
			if err != nil {
				return l, err
			}
			if isFactor && rest == "" {
				present[""] = true // its levels now stand for the intercept
			}
			if product, err = c.multiply(product, own); err != nil {
				return l, err
			}
		}
		present[term.Key()] = true
		l.Names, l.Columns = append(l.Names, product.Names...), append(l.Columns, product.Columns...)
	}
	return l, nil
}

func (c *coder) multiply(a, b Terms) (product Terms, err error) {
	if a.Names == nil {
		return b, nil
	}
	if err := c.reserve(len(a.Names) * len(b.Names)); err != nil {
		return product, err
	}
	for j, right := range b.Columns {
		for i, left := range a.Columns {
			product.Names = append(product.Names, a.Names[i]+":"+b.Names[j])
			product.Columns = append(product.Columns, floats.MulTo(make([]float64, len(left)), left, right))
		}
	}
	return product, nil
}

func (c *coder) reserve(columns int) error {
	if c.made += columns * c.frame.Rows; c.made > maxValues {
		return core.Refuse("the factors and interactions would take over %d values; use fewer, or make a factor of many levels a random effect in mixed", maxValues)
	}
	return nil
}

// variable returns a variable's columns. With contrast, a factor has none for its first level.
func (c *coder) variable(e *formula.Expr, contrast bool) (terms Terms, isFactor bool, err error) {
	first, isFactor := e.Order()
	if e.IsColumn() {
		header := c.header(e.String())
		isFactor = c.given[header].Texts != nil || slices.Contains(c.factors, header)
	}
	if !isFactor {
		values, err := c.numbers(c.frame, e)
		return Terms{[]string{e.String()}, [][]float64{values}}, false, err
	}
	column, err := c.frame.Evaluate(e)
	if err != nil {
		return terms, true, err
	}
	labels := Labels(column)
	levels, err := c.levels(e.String(), labels, first)
	if err := cmp.Or(err, c.reserve(len(levels))); err != nil {
		return terms, true, err
	}
	note := fmt.Sprintf("%s is a factor with %d levels", e, len(levels))
	if !slices.ContainsFunc(c.notes, func(other string) bool { return strings.HasPrefix(other, note) }) {
		if c.notes = append(c.notes, note); contrast {
			c.notes[len(c.notes)-1] += ", and its terms are differences from " + levels[0]
		}
	}
	if contrast {
		levels = levels[1:]
	}
	for _, level := range levels {
		column := make([]float64, len(labels))
		for i, label := range labels {
			if label == level {
				column[i] = 1
			}
		}
		terms.Names, terms.Columns = append(terms.Names, e.String()+"_"+level), append(terms.Columns, column)
	}
	return terms, true, nil
}

// levels returns those of the data's rows, in order but for some that go first.
func (c *coder) levels(name string, labels, first []string) ([]string, error) {
	n := len(c.data.Freq)
	levels := SortLabels(slices.Compact(slices.Sorted(slices.Values(labels[:n]))))
	for _, column := range c.data.Columns {
		if column.Levels != nil && column.Name == c.header(name) {
			slices.SortStableFunc(levels, func(a, b string) int { return slices.Index(column.Levels, a) - slices.Index(column.Levels, b) })
		}
	}
	switch {
	case len(levels) < 2:
		return nil, core.Refuse("covariate %s is %q in every row, so its effect cannot be estimated; leave it out with --set predictors=... or formula=...", name, levels[0])
	case len(levels) > maxLevels:
		return nil, core.Refuse("covariate %s is text with %d different values; if it names the rows, leave it out with --set predictors=...", name, len(levels))
	}
	if i := slices.IndexFunc(labels[n:], func(label string) bool { return !slices.Contains(levels, label) }); i >= 0 {
		return nil, core.Refuse("new row %d has %s %q, which the data do not; use one of: %s", i+1, name, labels[n+i], strings.Join(levels, ", "))
	}
	for _, level := range slices.Backward(first) {
		i := slices.Index(levels, level)
		if x, err := strconv.ParseFloat(level, 64); i < 0 && err == nil {
			i = slices.Index(levels, Labels(core.Column{Numbers: []float64{x}})[0])
		}
		if i < 0 {
			return nil, core.Refuse("factor %s has no level %q; use one of: %s", name, level, strings.Join(levels, ", "))
		}
		levels = slices.Concat(levels[i:i+1], levels[:i], levels[i+1:])
	}
	return levels, nil
}
