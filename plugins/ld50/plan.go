package ld50

import (
	"context"
	"math"
	"slices"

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

	raw, title := make([]float64, len(at)), "The line of the response on the dose, and the dose at which half respond"
	for i, dose := range at {
		raw[i] = a.successes[dose] / a.trials[dose] // undefined at a dose that was not given
	}
	if a.log {
		title = "The line of the response on log(dose), and the dose at which half respond"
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
			Name: "quantiles", Title: "Dose at which a share p respond", Axes: [2]string{1: "dose"},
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

func shareRising(ctx context.Context, sampler *polygon.Sampler, seed core.Seed) (share float64, err error) {
	const draws, unanimous = 400, 200
	chain, err := sampler.Start(ctx, seed)
	for i := 0; i < draws && err == nil; i++ {
		var p polygon.Polygon
		if p, err = chain.Next(ctx); err == nil && p[0].Slope > 0 {
			share += 1.0 / draws
		}
		if rose := math.Round(share * draws); i+1 == unanimous && (rose == 0 || rose == unanimous) {
			return rose / unanimous, err
		}
	}
	return share, err
}

type gibbs struct {
	scales
	sampler       *polygon.Sampler
	at, quantiles []float64
}

func (g gibbs) Start(ctx context.Context, seed core.Seed, _ int) (core.Chain, error) {
	polygons, err := g.sampler.Start(ctx, seed)
	return chain{g, polygons}, err
}

type chain struct {
	gibbs
	polygons *polygon.Chain
}

func (c chain) Advance(ctx context.Context, thin int, dst []float64) error {
	for draw := range slices.Chunk(dst, 3*(3+len(c.at)+len(c.quantiles))) {
		for range thin {
			p, err := c.polygons.Next(ctx)
			if err != nil {
				return err
			}
			c.read(p, draw[:0])
		}
	}
	return nil
}

// read appends each quantity's range over the polygon, and its value at a random finite vertex.
// For the coefficients an infinite vertex may stand in, so that their limits show when the
// data do not bound them.
func (c chain) read(p polygon.Polygon, dst []float64) {
	add := func(vertex polygon.Line, f func(polygon.Line) float64) {
		least, greatest := p.Range(f)
		dst = append(dst, least, f(vertex), greatest)
	}
	addDose := func(share float64) {
		z := c.law.Quantile(math.Log(share), false)
		if add(p[0], func(l polygon.Line) float64 { return c.toDose(l.Root(z)) }); p.HoldsFlat() {
			dst[len(dst)-3], dst[len(dst)-1] = c.toDose(math.Inf(-1)), math.Inf(1)
		}
	}
	line := p[0]
	if other := c.polygons.Any(p); math.IsInf(other.Slope, 0) {
		line = other
	}
	add(line, func(l polygon.Line) float64 { return l.At(0) })
	add(line, func(l polygon.Line) float64 { return l.Slope })
	addDose(0.5)
	for _, dose := range c.at {
		add(p[0], func(l polygon.Line) float64 { return c.response(l.At(c.toLine(dose))) })
	}
	for _, share := range c.quantiles {
		addDose(share)
	}
}
