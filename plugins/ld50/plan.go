package ld50

import (
	"context"
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/internal/unbounded"
)

func (a *assay) ask(ctx context.Context, request core.Request) (core.Plan, error) {
	at := request.At
	if at == nil {
		if at = a.doses; len(at) > grid.ScreenPoints {
			at = grid.Round(at[0], at[len(at)-1])
		}
	}
	if a.log && at[0] <= 0 {
		return core.Plan{}, core.Refuse("--at %g has no logarithm; give doses above 0", at[0])
	}
	plan, names := core.Plan{Method: "polygon", Prepare: a.polygons(request.Seed), Warnings: a.misfit()}, []string{"intercept", "slope", "ld50"}
	if a.hasNatural() {
		plan.Method, names = "adaptive", append(names, "control")
	}
	raw, title := make([]float64, len(at)), "The fitted line in the dose, and the dose at which half respond (ld50)"
	for i, dose := range at {
		raw[i] = a.successes[dose] / a.trials[dose] // undefined at a dose that was not given
	}
	if a.log {
		title = "The fitted line in log(dose), and the dose at which half respond (ld50)"
	}
	plan.Tables = []core.Table{
		{
			Name: "parameters", Kind: core.ParameterTable, Title: title, Landmarks: core.Landmarks{Median: "ld50"},
			Key: core.Column{Name: "name", Texts: names}, Shape: core.Within, Reader: a.reader(len(names), drawn.parameter),
			Ratios: []core.Ratio{{Name: "potency", Of: "ld50", Inverse: true}},
		},
		{
			Name: "curve", Kind: core.CurveTable, Title: "Share that respond at the given dose", Axes: [2]string{"dose", "share that respond"},
			Key: core.Column{Name: "at", Numbers: at}, Shape: core.Within, Curve: true, Probability: true,
			Known:  []core.Column{{Name: "raw", Kind: core.RawColumn, Numbers: raw}},
			Reader: a.reader(len(at), func(d drawn, i int) within { return d.share(at[i]) }),
		},
	}
	if shares := request.Quantiles; shares != nil {
		plan.Tables = append(plan.Tables, core.Table{
			Name: "quantiles", Kind: core.QuantileTable, Title: "Effective doses: the dose at which the given share respond", Axes: [2]string{1: "dose"},
			Key: core.Column{Name: "p", Numbers: shares}, Shape: core.Within,
			Reader: a.reader(len(shares), func(d drawn, i int) within { return d.dose(shares[i]) }),
		})
	}
	if !a.hasNatural() { // a polygon shows for itself what is unbounded
		return plan, nil
	}
	likelihood, err := a.profiled(ctx)
	if err != nil {
		return plan, err
	}
	region, err := unbounded.Explore(ctx, likelihood, request)
	plan.Prepare = a.natural(request, region.Guards())
	region.Guard(ctx, &plan)
	return plan, err
}

// polygons samples the inverse set, where no subject responds without a dose.
func (a *assay) polygons(seed core.Seed) func(context.Context) (core.Sampler, error) {
	return func(ctx context.Context) (core.Sampler, error) {
		sampler, err := polygon.New(ctx, a.law, a.rows(), false, seed)
		if err != nil {
			return core.Sampler{}, err
		}
		start := func(ctx context.Context, seed core.Seed, _ int) (core.Path, error) {
			chain, err := sampler.Start(ctx, seed)
			return core.EachTheta(func(ctx context.Context, dst []float64, _ bool) ([]float64, error) {
				p, err := chain.Next(ctx)
				if err != nil {
					return nil, err
				}
				// An infinite vertex may give the coefficients, so that their limits show when the data do not bound them.
				line := p[0]
				if other := chain.Any(p); math.IsInf(other.Slope, 0) {
					line = other
				}
				return appendTheta(dst, 0, line, p), nil
			}), err
		}
		rising, err := shareRising(ctx, sampler, seed.Derive("trend"))
		return core.Sampler{Start: start, Warnings: a.cautions(rising)}, err
	}
}
