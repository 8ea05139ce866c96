package mixed

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mixed/internal/reml"
)

const errorShare = "error"

// drawer is the default method. Its θ holds the parameters, then the shares, and then the θ of package reml.
type drawer struct {
	*problem
	names, sources []string // of the parameters, and of the shares
	groups         []int    // which share each effect adds to
}

// askJacobian plans the default method.
func (p *problem) askJacobian(request core.Request) (core.Plan, error) {
	if request.Predict && p.fresh == 0 {
		return core.Plan{}, core.Refuse("--predict needs the covariates and the levels of the new rows; give them with --new FILE, where any unused label is a new level")
	}
	d := drawer{problem: p, names: parameterNames(p.design)}
	for _, e := range p.design.Effects {
		if !slices.Contains(d.sources, e.Group) {
			d.sources = append(d.sources, e.Group)
		}
		d.groups = append(d.groups, slices.Index(d.sources, e.Group))
	}
	d.sources = append(d.sources, errorShare)
	plan := core.Plan{Method: jacobian, Tables: []core.Table{parametersTable(d.names), {
		Name: "shares", Kind: core.PlainTable, Title: "Each source's share of the variance that the fixed effects leave unexplained", Axes: [2]string{1: "share"},
		Key: core.Column{Name: "name", Texts: d.sources}, Shape: core.Point, Probability: true, Reader: core.PartOfTheta(len(d.names)),
	}}}
	plan.Prepare = func(ctx context.Context) (core.Sampler, error) { return d.prepare(ctx, request) }
	if request.Predict {
		plan.Tables, plan.Notes = append(plan.Tables, d.prediction()), p.newLevels()
	}
	if request.Units {
		plan.Tables = append(plan.Tables, d.effects())
	}
	return plan, nil
}

func parametersTable(names []string) core.Table {
	return core.Table{
		Name: "parameters", Kind: core.ParameterTable, Title: "Fixed effects, and the standard deviations of the random effects and the error",
		Key: core.Column{Name: "name", Texts: names}, Shape: core.Point, Reader: core.PartOfTheta(0),
	}
}

func (d drawer) prepare(ctx context.Context, request core.Request) (s core.Sampler, err error) {
	sampler, err := d.model.Sampler(ctx, request)
	if err != nil {
		return s, err
	}
	if sampler.Direct {
		s.Notes = []string{"the design is balanced, so the draws are independent and come from exact formulas"}
	}
	s.Start = func(ctx context.Context, seed core.Seed, _ int) (core.Path, error) {
		sweeper, err := sampler.Source(ctx, seed)
		draw := d.model.NewDraw(seed.Derive("given the ratios").Rand())
		return core.EachTheta(func(ctx context.Context, dst []float64, _ bool) ([]float64, error) {
			ratios, err := sweeper.Sweep(ctx)
			if err != nil {
				return nil, err
			}
			return d.complete(dst, draw, ratios), nil
		}), err
	}
	s.Warnings, err = d.cautions(ctx, s, request.Seed)
	for _, group := range sampler.Tied {
		s.Warnings = append(s.Warnings, "the levels of "+group+" agree exactly, in their means or in a slope, which chance alone would not give; "+
			"they were taken to differ by a little that rounding hid, so the limits of that effect are rough; give y to more digits, and check for copied rows")
	}
	return s, err
}

// cautions names the standard deviations whose upper limits are about 0, which would look like certainty.
func (d drawer) cautions(ctx context.Context, s core.Sampler, seed core.Seed) (warnings []string, err error) {
	const draws, few, mostWork = 200, 6, 1e6 // a larger design has too many levels for that to mislead
	if d.model.Work() > mostWork {
		return nil, nil
	}
	path, err := s.Start(ctx, seed.Derive("cautions"), 0)
	if err != nil {
		return nil, err
	}
	thetas, err := path.Draw(ctx, 1, draws)
	for j := len(d.design.Coefficients()); j < len(d.names) && err == nil; j++ {
		if varying := slices.DeleteFunc(slices.Clone(thetas), func(theta []float64) bool { return theta[j] == 0 }); len(varying) <= few {
			warnings = append(warnings, "the levels differ less than chance alone would make them, so the upper limit of "+d.names[j]+
				" is too low to trust; look for a missing fixed term, such as a curve, that makes the error seem larger than it is")
		}
	}
	return warnings, err
}

// complete appends a θ, given that of package reml.
func (d drawer) complete(dst []float64, draw *reml.Draw, ratios []float64) []float64 {
	draw.At(ratios)
	dst = draw.Fixed(dst)
	for effect := range d.groups {
		dst = draw.Spread(dst, effect)
	}
	dst = append(append(dst, draw.SD()), make([]float64, len(d.sources))...)
	shares := dst[len(dst)-len(d.sources):]
	for effect, group := range d.groups {
		shares[group] += draw.Variance(effect)
	}
	shares[len(shares)-1] = 1
	total := 0.0
	for _, share := range shares { // floats.Sum would round according to where they lie in memory
		total += share
	}
	for i := range shares {
		shares[i] /= total
	}
	return append(dst, ratios...)
}
