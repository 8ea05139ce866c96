package ld50

import (
	"context"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/polygon"
)

// Plan implements [core.Solver].
func (a *assay) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	at := request.At
	if at == nil {
		if at = a.doses; len(at) > grid.ScreenPoints {
			at = grid.Round(at[0], at[len(at)-1])
		}
	}
	if a.log && at[0] <= 0 {
		return core.Plan{}, core.Refuse("--at %g has no logarithm; give doses above 0", at[0])
	}
	plan, names, err := a.sampler(ctx, request, at)
	if err != nil {
		return core.Plan{}, err
	}
	plan.Warnings = append(plan.Warnings, a.misfit()...)

	raw, title := make([]float64, len(at)), "The fitted line in the dose, and the dose at which half respond (ld50)"
	for i, dose := range at {
		raw[i] = a.successes[dose] / a.trials[dose] // undefined at a dose that was not given
	}
	if a.log {
		title = "The fitted line in log(dose), and the dose at which half respond (ld50)"
	}
	plan.Tables = []core.Table{
		{Name: "parameters", Title: title, Key: core.Column{Name: "name", Texts: names}, Shape: core.Within, Ratios: []core.Ratio{{Name: "potency", Of: "ld50", Inverse: true}}},
		{
			Name: "curve", Title: "Share that respond at the given dose", Axes: [2]string{"dose", "share that respond"},
			Key: core.Column{Name: "at", Numbers: at}, Shape: core.Within, Curve: true, Probability: true, Known: []core.Column{{Name: "raw", Numbers: raw}},
		},
	}
	if request.Quantiles != nil {
		plan.Tables = append(plan.Tables, core.Table{
			Name: "quantiles", Title: "Effective doses: the dose at which the given share respond", Axes: [2]string{1: "dose"},
			Key: core.Column{Name: "p", Numbers: request.Quantiles}, Shape: core.Within,
		})
	}
	return plan, nil
}

// sampler returns a plan with no tables yet, and the names of its parameters.
func (a *assay) sampler(ctx context.Context, request core.Request, at []float64) (plan core.Plan, names []string, err error) {
	if names = []string{"intercept", "slope", "ld50"}; a.hasNatural() {
		plan.Method = "adaptive"
		plan.Gibbs, err = a.natural(ctx, request, at)
		return plan, append(names, "control"), err
	}
	sampler, err := polygon.New(ctx, a.law, a.rows(), false, request.Seed)
	if err != nil {
		return plan, nil, err
	}
	rising, err := shareRising(ctx, sampler, request.Seed.Derive("trend"))
	return core.Plan{Method: "polygon", Warnings: a.cautions(rising), Gibbs: gibbs{a.scales, sampler, at, request.Quantiles}}, names, err
}
