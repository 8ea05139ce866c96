package regress

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// Rows are some covariates, which a schema can code.
type Rows struct {
	formula.Frame
	columns map[string]core.Column
	headers []string

	fresh bool // they are the rows to predict, and not the data's
}

// NewRows returns the rows of some columns, of which only the covariates count.
func NewRows(data core.Data) *Rows {
	r := &Rows{columns: map[string]core.Column{}}
	r.Frame = formula.Frame{Rows: len(data.Freq), Freq: data.Freq, Column: r.column}
	for _, column := range data.Columns {
		if column.Role != "" {
			r.columns[column.Name], r.headers = column, append(r.headers, column.Name)
		}
	}
	return r
}

// rowsToPredict returns those of [core.Data.New].
func rowsToPredict(data core.Data) *Rows {
	fresh := core.Data{Columns: slices.Clone(data.New), Freq: make([]float64, data.NewRows())}
	for j := range fresh.Columns {
		fresh.Columns[j].Role = "new"
	}
	r := NewRows(fresh)
	r.fresh = true
	return r
}

// header returns that of the covariate which a name means: its own, or one in another case.
func (r *Rows) header(name string) string {
	name = norm.NFC.String(strings.TrimSpace(name))
	if _, exact := r.columns[name]; exact {
		return name
	}
	if j := slices.IndexFunc(r.headers, func(header string) bool { return strings.EqualFold(header, name) }); j >= 0 {
		return r.headers[j]
	}
	return name
}

func (r *Rows) column(name string) (core.Column, error) {
	column, ok := r.columns[r.header(name)]
	if !ok {
		return column, core.Refuse("%q is not one of the covariates; check the terms against the file's headers", name)
	}
	return column, nil
}

func (r *Rows) refuse(row int, format string, args ...any) error {
	if r.fresh {
		return core.Refuse("new row %d: %s", row+1, fmt.Sprintf(format, args...))
	}
	return core.RefuseRow(row, format, args...)
}

// values returns a variable's: numbers that are finite, or for a factor the place of each among its levels.
func (r *Rows) values(v core.Variable) ([]float64, error) {
	column, err := r.evaluate(v)
	switch {
	case err != nil:
		return nil, err
	case v.Levels == nil && column.Texts != nil:
		return nil, core.Refuse("%s needs numbers, and has text such as %q; check that column", v.Name, column.Texts[0])
	}
	if i := slices.IndexFunc(column.Numbers, func(x float64) bool { return math.IsNaN(x - x) }); i >= 0 {
		return nil, r.refuse(i, "%s is undefined or infinite; change the formula so that it is always a number, or remove the row", v.Name)
	}
	if v.Levels != nil {
		return r.places(v, Labels(column))
	}
	return column.Numbers, nil
}

func (r *Rows) evaluate(v core.Variable) (core.Column, error) {
	if v.Expression == "" {
		return r.column(v.Name)
	}
	e, err := formula.ParseLearnt(v.Expression)
	if err != nil {
		return core.Column{}, err
	}
	return r.Evaluate(e)
}

func (r *Rows) places(v core.Variable, labels []string) ([]float64, error) {
	known, places := map[string]int{}, make([]float64, len(labels))
	for k, level := range v.Levels {
		known[level] = k
	}
	for i, label := range labels {
		k, ok := known[label]
		if !ok {
			return nil, core.Refuse("new row %d has %s %q, which the data do not; use one of: %s", i+1, v.Name, label, strings.Join(v.Levels, ", "))
		}
		places[i] = float64(k)
	}
	return places, nil
}

// Code returns the rows' design by a schema, and their offsets, or nil if it has none. A column
// may be a covariate's own, and is not to be changed.
func (r *Rows) Code(s core.Schema) (l Linear, offset []float64, err error) {
	values := make([][]float64, len(s.Variables))
	for j, v := range s.Variables {
		if values[j], err = r.values(v); err != nil {
			return l, nil, err
		}
	}
	l.Intercept = s.Intercept
	for _, term := range s.Terms {
		for _, product := range term.Columns {
			l.Names, l.Columns = append(l.Names, product.Name), append(l.Columns, multiply(s, product.Parts, values))
		}
	}
	for _, v := range s.Offsets {
		own, err := r.values(v)
		if err != nil {
			return l, nil, err
		}
		if offset == nil {
			offset = make([]float64, r.Rows)
		}
		floats.Add(offset, own)
	}
	return l, offset, nil
}

// multiply returns a product of variables, given their values.
func multiply(s core.Schema, parts []core.Part, values [][]float64) []float64 {
	first := parts[0].Variable
	if len(parts) == 1 && s.Variables[first].Levels == nil {
		return values[first]
	}
	product := slices.Repeat([]float64{1}, len(values[first]))
	for _, part := range parts {
		if s.Variables[part.Variable].Levels == nil {
			floats.Mul(product, values[part.Variable])
			continue
		}
		for i, level := range values[part.Variable] {
			if int(level) != part.Level {
				product[i] = 0
			}
		}
	}
	return product
}

// Response returns what a schema models, given the rows' response as it stands.
func (r *Rows) Response(s core.Schema, y []float64) ([]float64, error) {
	if s.Response.Name == "" || y == nil {
		return y, nil
	}
	return r.with(s.Of, y).values(s.Response)
}

// with returns the rows with one more column.
func (r *Rows) with(name string, numbers []float64) *Rows {
	more := *r
	more.columns, more.Column = maps.Clone(r.columns), more.column
	more.columns[more.header(name)] = core.Column{Name: name, Numbers: numbers}
	return &more
}
