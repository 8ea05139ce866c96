package input

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/core/regress"
)

// Grouping takes out of some options a formula that a model of censored values does not have. As in R's
// survfit, its left side then names the response, and its right side the groups.
func Grouping(model core.Description, options map[string]string) (rest map[string]string, text, by string, err error) {
	text, given := options["formula"]
	if !given || !takesCensoring(model) || slices.ContainsFunc(model.Options, func(o core.Option) bool { return o.Name == "formula" || o.Equation }) {
		return options, "", "", nil
	}
	f, err := formula.Parse(text)
	if err != nil {
		return nil, "", "", err
	}
	variables, err := groupingsOf(f)
	var names []string
	for _, e := range variables {
		names = append(names, e.String())
	}
	rest = maps.Clone(options)
	delete(rest, "formula")
	return rest, text, strings.Join(names, ","), err
}

// groupingsOf returns the variables whose combinations are the groups.
func groupingsOf(f *formula.Formula) (variables []*formula.Expr, err error) {
	model, err := f.Expand(nil)
	if err == nil && (model.Offsets != nil || model.Random != nil || f.TakesAll()) {
		return nil, core.Refuse("--set formula: this model fits each group apart, so the right side can only list what makes the groups, as in ~ sex + I(age > 60)")
	}
	for _, e := range slices.Concat(model.Terms...) {
		if !slices.ContainsFunc(variables, func(other *formula.Expr) bool { return other.String() == e.String() }) {
			variables = append(variables, e)
		}
	}
	return variables, err
}

// addGroupings gives the table a column for each grouping that is a function of others, and the order of any factor's levels.
func (c *Casting) addGroupings() error {
	variables, err := groupingsOf(c.formula)
	for _, e := range variables {
		first, _ := e.Order()
		column, cells := len(c.table.Header), []string(nil)
		if found := find(c.table.Header, e.String(), true); len(found) == 1 && first != nil {
			column = found[0]
			for _, cell := range c.table.Column(column) {
				cells = append(cells, cell)
			}
		} else if found != nil || e.IsColumn() {
			continue
		} else if cells, err = c.evaluate(e); err != nil {
			return err
		}
		if i := slices.IndexFunc(first, func(level string) bool { return !slices.Contains(cells, level) }); i >= 0 {
			return c.formula.RefuseAt(e, "%s has no level %q; check its spelling", e, first[i])
		} else if first != nil {
			first = append(first, regress.SortLabels(slices.Compact(slices.Sorted(slices.Values(cells))))...)
		}
		c.table = c.table.With(column, e.String(), cells, first)
	}
	return err
}

// evaluate returns a variable's label in each row, which is empty where one of its columns is missing.
func (c Casting) evaluate(e *formula.Expr) ([]string, error) {
	r, columns := newReader(c.table, c.choices.Missing), map[string]wanted{}
	for _, name := range e.Columns() {
		j, err := c.formulaColumn(name)
		if err != nil {
			return nil, err
		}
		columns[name] = wanted{column: j, kind: r.covariateKind(j), label: name}
		r.rows = slices.DeleteFunc(r.rows, func(row int32) bool { return r.isMissing(int(row), j) })
	}
	cells := make([]string, c.table.Len())
	if err := r.settleDecimal(slices.Collect(maps.Values(columns)), ""); err != nil || len(r.rows) == 0 {
		return cells, err
	}
	values, err := formula.Frame{
		Rows: len(r.rows), Freq: slices.Repeat([]float64{1}, len(r.rows)),
		Column: func(name string) (core.Column, error) { return r.read(columns[name], r.numbers(columns[name])) },
	}.Evaluate(e)
	if i := slices.IndexFunc(values.Numbers, math.IsNaN); i >= 0 {
		return nil, core.Refuse("%s: %s is undefined; change the formula, or remove the row", r.Place(int(r.rows[i])), e)
	}
	for i, label := range regress.Labels(values) {
		if cells[r.rows[i]] = label; e.IsCondition() {
			cells[r.rows[i]] = map[string]string{"0": "FALSE", "1": "TRUE"}[label]
		}
	}
	return cells, err
}
