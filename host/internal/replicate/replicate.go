// Package replicate simulates a data set like that of a fit, from the model's own equation at the fit's estimates.
package replicate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/host/internal/answer"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/input"
)

// maxUnits is the most that are simulated.
const maxUnits = 10_000_000

// Simulate returns new responses for every unit that was fitted, in the columns of the file. The run may be nil.
func Simulate(ctx context.Context, model core.Description, equation core.Equation, data *input.Dataset, plans *bind.Plans, run *chains.Run, seed core.Seed) ([]core.Column, error) {
	if data.Units > maxUnits {
		return nil, core.Refuse("the fit has %.0f units, and at most %d can be simulated; use --input with a smaller --n", data.Units, maxUnits)
	}
	var all input.Fresh
	for i, part := range plans.Parts {
		g := newGroup(part, data.Options, seed.Derive("group "+part.Label))
		for j, t := range part.Tables {
			if t.IsExact() || t.IsSampled() {
				g.estimate(t, run, i, j)
			}
		}
		own, err := g.simulate(ctx, model, equation, data.Form.Censored)
		if err != nil {
			return nil, fmt.Errorf("%s%w", bind.Prefix(part.Label), err)
		}
		all = stacked(all, own)
	}
	return data.Form.Write(inFileOrder(all), model.Ordered), nil
}

// group is one of a fit, with a row for each unit.
type group struct {
	bind.Part
	core.Estimates
	options  core.Options
	units    core.Data
	fileRows []int32
	byRow    []core.Column // the estimates of each table by row, under its name
}

func newGroup(part bind.Part, options core.Options, seed core.Seed) *group {
	g := &group{Part: part, options: options, Estimates: core.Estimates{Parameters: map[string]float64{}, Seed: seed}}
	for i, row := range part.Index {
		for range int(part.FileFreq[i]) {
			g.Rows, g.fileRows = append(g.Rows, int(row)), append(g.fileRows, part.FileRows[i])
		}
	}
	g.units.Freq = slices.Repeat([]float64{1}, len(g.fileRows))
	for _, c := range part.Columns {
		g.units.Columns = append(g.units.Columns, input.Pick(c, g.Rows))
	}
	return g
}

// estimate records the estimates of a table of parameters, or of one by row.
func (g *group) estimate(t bind.Table, run *chains.Run, part, table int) {
	if t.Kind != core.ParameterTable && !t.PerRow {
		return
	}
	estimates := core.Data{Columns: t.Known}.Numbers("estimate")
	if t.IsSampled() {
		estimates = answer.Estimates(t, run.Series[part][table])
	}
	if estimates != nil && t.PerRow {
		g.byRow = append(g.byRow, input.Pick(core.Column{Name: t.Name, Numbers: estimates}, g.Rows))
	}
	for i := 0; i < len(estimates) && i < len(t.Key.Texts); i++ {
		g.Parameters[t.Key.Texts[i]] = estimates[i]
	}
}

// inputs returns those of the equation: the model's own choices, and then whatever has an input's name.
func (g *group) inputs(ctx context.Context, model core.Description) (columns []core.Column, err error) {
	if g.Problem.Inputs != nil {
		if columns, err = g.Problem.Inputs(ctx, g.Estimates); err != nil {
			return nil, err
		}
	}
	known := slices.Concat(g.units.Columns, g.byRow)
	for _, role := range model.Inputs {
		isIts := func(c core.Column) bool { return cmp.Or(c.Role, c.Name) == role.Name }
		value, isEstimated := g.Parameters[role.Name]
		option, isGiven := g.options.Numbers[role.Name]
		switch {
		case role.Kind != core.Covariates && slices.ContainsFunc(columns, isIts):
		case slices.ContainsFunc(known, isIts):
			columns = append(columns, slices.DeleteFunc(slices.Clone(known), func(c core.Column) bool { return !isIts(c) })...)
		case isEstimated && input.Check(value, role.Kind) != nil:
			return nil, core.Refuse("the estimate of %s is %g, from which nothing can be simulated; use --input to give it a value", role.Name, value)
		case isEstimated:
			columns = append(columns, g.Constant(role.Name, "", value))
		case isGiven:
			columns = append(columns, g.Constant(role.Name, "", option))
		case !role.Optional:
			return nil, core.Refuse("model %s needs the input %s, which its fit does not give; use --input in place of --fit", model.Name, role.Name)
		}
	}
	return append(columns, g.coefficients()...), nil
}

// coefficients returns the inputs that are those of a regression's terms.
func (g *group) coefficients() (columns []core.Column) {
	r := g.Problem.Regression
	if r == nil {
		return nil
	}
	names := r.Coefficients
	if r.Schema.Intercept {
		names = names[1:]
	}
	for _, term := range r.Schema.Terms {
		for _, column := range term.Columns {
			if beta := g.Parameters[names[0]]; beta != 0 {
				columns = append(columns, g.Constant(regress.CoefficientInput(column.Name), regress.Layout()[1].Name, beta))
			}
			names = names[1:]
		}
	}
	return columns
}

// simulate returns the group's units with new responses.
func (g *group) simulate(ctx context.Context, model core.Description, equation core.Equation, isCensored bool) (input.Fresh, error) {
	fresh := input.Fresh{Columns: g.units.Columns, FileRows: g.fileRows, Groups: slices.Repeat([]string{g.Label}, len(g.fileRows))}
	inputs, err := g.inputs(ctx, model)
	if err != nil {
		return fresh, err
	}
	made, err := equation.Generate(ctx, core.Inputs{Data: core.Data{Columns: inputs, Freq: g.units.Freq}, Options: g.options, Seed: g.Seed.Derive("equation")})
	if err != nil {
		return fresh, err
	}
	made = slices.DeleteFunc(made, func(c core.Column) bool { return c.Role != "" })
	if len(made) == 0 || slices.ContainsFunc(made, func(c core.Column) bool {
		return c.Len() != len(g.fileRows) || slices.ContainsFunc(c.Numbers, math.IsNaN)
	}) {
		return fresh, errors.New("the equation did not make a number for each unit")
	}
	if !isCensored {
		fresh.Columns = withResponses(g.units.Columns, made, model.Layouts)
		return fresh, nil
	}
	// Nothing censors what the equation made, so its first column has the values, however it is laid out.
	fresh.Columns = slices.DeleteFunc(slices.Clone(fresh.Columns), func(c core.Column) bool { return c.Role == "" && c.Name != censor.Entry().Name })
	fresh.Intervals, err = observe(g.units, made[0].Numbers, g.Seed.Derive("censoring").Rand())
	return fresh, err
}

// withResponses returns the data's columns with those that an equation made in their place. One of
// those that has no role's name is the response.
func withResponses(data, made []core.Column, layouts []core.Layout) []core.Column {
	columns := slices.Clone(data)
	for _, c := range made {
		if !slices.ContainsFunc(slices.Concat(layouts...), func(r core.Role) bool { return r.Name == c.Name && r.Kind != core.Covariates }) {
			c.Name = layouts[0][0].Name
		}
		if j := slices.IndexFunc(columns, func(old core.Column) bool { return old.Role == "" && old.Name == c.Name }); j >= 0 {
			columns[j] = c
		} else {
			columns = append(columns, c)
		}
	}
	return columns
}

func stacked(above, below input.Fresh) input.Fresh {
	for j, c := range above.Columns {
		own := &below.Columns[j]
		own.Numbers, own.Texts = append(c.Numbers, own.Numbers...), append(c.Texts, own.Texts...)
	}
	return input.Fresh{
		Columns: below.Columns, Intervals: append(above.Intervals, below.Intervals...),
		FileRows: append(above.FileRows, below.FileRows...), Groups: append(above.Groups, below.Groups...),
	}
}

func inFileOrder(units input.Fresh) (sorted input.Fresh) {
	order := make([]int, len(units.FileRows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(units.FileRows[a], units.FileRows[b]) })
	for _, c := range units.Columns {
		sorted.Columns = append(sorted.Columns, input.Pick(c, order))
	}
	for _, i := range order {
		if sorted.FileRows, sorted.Groups = append(sorted.FileRows, units.FileRows[i]), append(sorted.Groups, units.Groups[i]); units.Intervals != nil {
			sorted.Intervals = append(sorted.Intervals, units.Intervals[i])
		}
	}
	return sorted
}
