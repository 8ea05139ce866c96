package regress

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// Inputs returns those of a regression's equation, with σ under the given name.
func Inputs(scale string) []core.Role {
	return []core.Role{
		{Name: "intercept", Kind: core.Real, Optional: true, Help: "0 if absent"},
		{Name: scale, Kind: core.Positive, Help: "the spread of the errors"},
		{Name: "predictors", Kind: core.Covariates, Optional: true, Help: "each covariate, and the coefficient of each term T as beta_T; 0 if absent"},
	}
}

// CoefficientInput returns the name of the input that gives the coefficient of a design's column.
func CoefficientInput(column string) string { return coefficientPrefix + column }

const coefficientPrefix = "beta_"

var notInName = regexp.MustCompile(`[^\pL\pN_]`)

// PlainName returns a parameter's name as an input or --derive may write it, with _ for any other mark.
func PlainName(name string) string { return notInName.ReplaceAllString(name, "_") }

// simulated is the design of some inputs.
type simulated struct {
	*Rows
	schema                   core.Schema
	covariates, coefficients []core.Column
}

func newSimulated(in core.Inputs) (s simulated, err error) {
	data := core.Data{Freq: in.Freq}
	for _, c := range in.Columns {
		switch isPredictor := c.Role == "predictors"; {
		case isPredictor && strings.HasPrefix(c.Name, coefficientPrefix):
			s.coefficients = append(s.coefficients, c)
			continue
		case isPredictor:
			s.covariates = append(s.covariates, c)
		}
		data.Columns = append(data.Columns, c)
	}
	l, err := newLearner(data, in.Options)
	if err != nil {
		return s, err
	}
	s.Rows = l.Rows
	s.schema, _, err = l.learn(data, "predictors", in.Options)
	return s, err
}

// Mean returns Xβ and any offset for each row of such inputs, and the covariates. X is the design that a
// fit with the same options would make of those.
func Mean(in core.Inputs) (mean []float64, covariates []core.Column, err error) {
	s, err := newSimulated(in)
	if err != nil {
		return nil, nil, err
	}
	design, mean, err := s.Code(s.schema)
	if err != nil {
		return nil, nil, err
	}
	if mean == nil {
		mean = make([]float64, len(in.Freq))
	}
	for row, intercept := range in.Numbers("intercept") {
		if mean[row] += intercept; !design.Intercept && intercept != 0 {
			return nil, nil, core.Refuse("the formula has no intercept, and that input is %g; leave it out", intercept)
		}
	}
	columns := map[string][]float64{}
	for _, spelling := range []func(string) string{PlainName, strings.Clone} { // a column's own name comes before another's plain one
		for j, name := range design.Names {
			columns[spelling(name)] = design.Columns[j]
		}
	}
	for _, c := range s.coefficients {
		name := strings.TrimPrefix(c.Name, coefficientPrefix)
		column := columns[name]
		if column == nil && !s.uses(name) { // the truth may have a term that the fit leaves out
			column = s.columns[name].Numbers
		}
		if column == nil || c.Numbers == nil {
			return nil, nil, core.Refuse("%s is no term's coefficient; give its covariate %s as an input, or use one of: %s", c.Name, name, coefficientList(design.Names))
		}
		for row, beta := range c.Numbers {
			mean[row] += beta * column[row]
		}
	}
	return mean, s.covariates, nil
}

// uses reports whether a covariate is within some function that the schema has.
func (s simulated) uses(covariate string) bool {
	return slices.ContainsFunc(slices.Concat(s.schema.Variables, s.schema.Offsets), func(v core.Variable) bool {
		return strings.Contains(v.Expression, "`"+covariate+"`") || v.Name == covariate && v.Levels != nil
	})
}

func coefficientList(columns []string) string {
	const most = 20
	names := []string{"intercept"}
	for _, column := range columns[:min(len(columns), most)] {
		names = append(names, CoefficientInput(column))
	}
	return strings.Join(names, ", ")
}

// Respond returns the response's column, given the values that are modelled. If a formula has a
// function of the response, it undoes that.
func Respond(in core.Inputs, values []float64) (core.Column, error) {
	response := core.Column{Name: "y", Numbers: values}
	f, err := formula.Parse(cmp.Or(in.Options.Texts["formula"], "~ 1"))
	if err != nil || f.Response == nil {
		return response, err
	}
	rows := NewRows(in.Data)
	f.Shadow(rows.headers)
	response.Name = f.Response.Columns()[0]
	if response.Numbers, err = rows.Solve(f.Response, response.Name, values); err != nil {
		return response, err
	}
	if i := slices.IndexFunc(response.Numbers, func(y float64) bool { return math.IsNaN(y - y) }); i >= 0 {
		return response, core.Refuse("in row %d the equation gives %g, which %s cannot be; check the inputs, or try another seed", i+1, values[i], f.Response)
	}
	return response, nil
}

// Generate is Y = Xβ + σU, for [Inputs].
func Generate(in core.Inputs, errors Errors, scale string) ([]core.Column, error) {
	mean, covariates, err := Mean(in)
	if err != nil {
		return nil, err
	}
	sigma := in.Numbers(scale)
	y, err := Respond(in, in.Each("y", func(row int, u float64) float64 { return mean[row] + sigma[row]*errors.Quantile(u) }).Numbers)
	return append(covariates, y), err
}
