// Package equation fits any model that is written as its data-generating equation, y = G(u, θ).
//
// All else follows from that. Solving for the noise u gives the likelihood, f(u)/|dG/du|, and dG/dθ at that
// u gives the Jacobian. A fit goes through these files:
//
//  1. compile.go, law.go, inverse.go: put G on a tape, and differentiate and invert it there;
//  2. sample.go, likelihood.go, identify.go: meet the data, and check that they can fix the parameters;
//  3. fit.go, problem.go: have package search find the modes, and coordinates that suit them;
//  4. density.go, report.go: give the density to the shared engine, and add what only a curve has.
package equation

import (
	"context"
	_ "embed" // for the example
	"fmt"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/grid"
)

// Model is the family of all equations. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// covariates is the role of the columns on the right side.
const covariates = "predictors"

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	layouts := []core.Layout{censor.Values("the response, which the left side names"), censor.Intervals(), censor.Status(), censor.Inspection()}
	for i := range layouts {
		layouts[i] = append(layouts[i], core.Role{Name: covariates, Kind: core.Covariates, Optional: true, Help: "the columns that the right side names"})
	}
	norm := core.DensityOptions()[0]
	norm.Default = "2"
	return core.Description{
		Name:    "equation",
		Version: core.Version,
		Summary: "any curve or distribution, from its equation",
		Details: "Write how the data come about, as in rate = Vm*conc/(K + conc) + sd*normal. A name is a column if the file has it, and " +
			"otherwise a parameter. The one noise is normal, uniform, exponential, logistic, gumbel, laplace, cauchy or t(df). " +
			"Further lines, each after a ;, may name parts of it. It needs no starting values.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Theorem 2.1.",
		Layouts:  layouts,
		Options: []core.Option{
			{Name: "equation", Kind: core.Text, Equation: true, Help: "the model, as in y = a + b*x + sd*normal"},
			{Name: "where", Kind: core.Text, Help: "rules that the parameters must obey, as in k>0, a<b"},
			{Name: "known", Kind: core.Text, Help: "parameters whose values are known, as in bottom=0,top=100"},
			{Name: "assumed", Kind: core.Text, Help: "for a ready-made equation: values that stand in for known, and are pointed out"},
			{Name: "start", Kind: core.Text, Help: "starting values to try as well as the automatic ones, as in K=0.1,Vm=200"},
			{Name: "calibrate", Kind: core.Text, Help: "new values of the response; for each, estimate the covariate that gave it"},
			{Name: "resolution", Kind: core.Positive, Help: "the response was rounded to the nearest multiple of this"},
			censor.CorrectionOption(), norm,
		},
		Example: core.Example{
			Note: "simulated: 12 rates of an enzyme with Vm 200 and K 0.1", CSV: example,
			Options: map[string]string{"equation": "rate = Vm*conc/(K + conc) + sd*normal"},
			Truth:   map[string]float64{"Vm": 200, "K": 0.1, "sd": 8},
			Inputs:  []string{"conc=0.02*2^floor((row - 1)*6/n)", "Vm=200", "K=0.1", "sd=8"},
		},
		Inputs: append(censor.Inputs()[:2], core.Role{
			Name: covariates, Kind: core.Covariates, Optional: true, Help: "each name of the equation; one that differs among the rows is written as a column",
		}),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(ctx context.Context, data core.Data, options core.Options) (core.Problem, error) {
	q, err := parse(options)
	if err != nil {
		return core.Problem{}, err
	}
	intervals, columns, err := splitResponse(data, q.Response.String())
	if err != nil {
		return core.Problem{}, err
	}
	m, err := newModel(columns, options)
	if err != nil {
		return core.Problem{}, err
	}
	s, err := newSample(m, intervals, data, options.Numbers["resolution"])
	if err != nil {
		return core.Problem{}, err
	}
	fit, err := s.find(ctx, options)
	if err != nil {
		return core.Problem{}, err
	}
	return newDensity(s, fit, options.Norm()).bind(data.NewRows(), options)
}

// bind makes a problem of the density, with so many new rows.
func (d *density) bind(newRows int, options core.Options) (core.Problem, error) {
	starts, err := d.liveStarts()
	if err != nil {
		return core.Problem{}, err
	}
	solver := solver{density: d, contract: &core.Density{
		Names: d.names, Width: len(d.names), Title: "Parameters, and their likeliest values (best_fit)", Dim: d.p, Starts: starts,
		Y: d.response[:d.exact], Freq: d.freq[:d.exact], Censored: d.points - d.exact, Identical: len(d.columns) == 0, New: newRows,
		Evaluate: d.evaluate, HasJacobian: true, Complete: d.points == d.exact, Correction: d.correction(options),
		Quantile: d.function(func(r *row, p float64) float64 { return r.response(r.at(p)) }), CDF: d.function((*row).cdf),
		Trim: d.isWavy || d.isSaturated(), // ever shorter waves fit any points, and are not meant
	}}
	if text, given := options.Texts["calibrate"]; given {
		if solver.calibrated, err = constants("calibrate", text); err == nil {
			err = solver.checkCalibration()
		}
	}
	notes, warnings := d.remarks(d.fit)
	return core.Problem{
		Solver: engine.Asking(solver.ask), Density: solver.contract, Inputs: solver.inputs,
		Notes: slices.Concat([]string{d.reading()}, d.model.notes, d.notes, notes), Warnings: slices.Concat(d.warnings, warnings, d.spikes()),
	}, err
}

// reading says which name is which, since a misspelt column would be a parameter.
func (m *model) reading() string {
	columns := []string{m.Response.String()}
	for _, c := range m.columns {
		columns = append(columns, c.Name)
	}
	return fmt.Sprintf("read as columns: %s; as parameters: %s", list(columns), list(m.parameters))
}

// Generate implements [core.Equation]. Every name is an input, and so is compiled as a column.
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	c, err := newCompiler(in.Covariates(covariates), in.Options)
	if err != nil {
		return nil, err
	}
	if c.parameters != nil {
		return nil, core.Refuse("the equation needs a value of %s; give each as in --input %s=1", list(c.parameters), c.parameters[0])
	}
	right, _, back, err := c.sides()
	if err != nil {
		return nil, err
	}
	var inputs [][]float64
	var written []core.Column
	for _, column := range c.columns {
		if inputs = append(inputs, c.numbersOf(column)); column.Texts != nil || slices.Min(column.Numbers) < slices.Max(column.Numbers) {
			written = append(written, column)
		}
	}
	machine := c.NewMachine(inputs, len(in.Freq))
	copy(machine.Rows(noiseVariable), in.Each("noise", func(_ int, u float64) float64 { return c.law.quantile(u) }).Numbers)
	y := slices.Clone(machine.Column(right))
	copy(machine.Rows(valueVariable), y)
	values := core.Column{Name: c.Response.String(), Numbers: slices.Clone(machine.Column(back))}
	for i, x := range values.Numbers {
		if !isFinite(x) {
			return nil, core.Refuse("in row %d the equation gives no number; check the inputs", i+1)
		}
		values.Numbers[i] = grid.Nearest(x, in.Options.Numbers["resolution"])
	}
	return append(written, censor.ObserveAny(values, in)...), nil
}
