package mixed

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/plugins/mixed/internal/reml"
)

const (
	parametersTitle = "Fixed effects, and the standard deviations of the random effects and the error"
	errorShare      = "error"
)

// planJacobian plans the default method.
func (p *problem) planJacobian(ctx context.Context, request core.Request) (core.Plan, error) {
	if request.Predict && p.fresh == 0 {
		return core.Plan{}, core.Refuse("--predict needs the covariates and the levels of the new rows; give them with --new FILE, where any unused label is a new level")
	}
	source, direct, err := p.model.Sampler(ctx, request)
	if err != nil {
		return core.Plan{}, err
	}
	g := gibbs{model: p.model, source: source, fixed: len(p.design.Coefficients())}
	var groups []string
	for _, e := range p.design.Effects {
		if !slices.Contains(groups, e.Group) {
			groups = append(groups, e.Group)
		}
		g.groups = append(g.groups, slices.Index(groups, e.Group))
	}
	plan := core.Plan{Method: jacobian, Tables: []core.Table{
		{Name: "parameters", Title: parametersTitle, Key: core.Column{Name: "name", Texts: parameterNames(p.design)}, Shape: core.Point},
		{
			Name: "shares", Title: "Each source's share of the variance that the fixed effects leave unexplained", Axes: [2]string{1: "share"},
			Key: core.Column{Name: "name", Texts: append(groups, errorShare)}, Shape: core.Point, Probability: true,
		},
	}}
	if g.width = plan.Width(); direct {
		plan.Notes = []string{"the design is balanced, so the draws are independent and come from exact formulas"}
	}
	if plan.Warnings, err = g.cautions(ctx, plan.Tables[0].Key.Texts, request.Seed); err != nil {
		return plan, err
	}
	if plan.Gibbs = g; request.Units || request.Predict {
		err = p.addLevels(ctx, &plan, source, request)
	}
	return plan, err
}

type gibbs struct {
	model        *reml.Model
	source       engine.Source
	fixed, width int
	groups       []int // which share each effect adds to
}

// cautions names the standard deviations whose upper limits are about 0, which would look like certainty.
func (g gibbs) cautions(ctx context.Context, names []string, seed core.Seed) (warnings []string, err error) {
	const draws, few, mostWork = 200, 6, 1e6 // a larger design has too many levels for that to mislead
	if g.model.Work() > mostWork {
		return nil, nil
	}
	values := make([]float64, draws*g.width)
	c, err := g.Start(ctx, seed.Derive("cautions"), 0)
	if err == nil {
		err = c.Advance(ctx, 1, values)
	}
	for j := g.fixed; j < len(names) && err == nil; j++ {
		if floats.Count(func(x float64) bool { return x != 0 }, mat.Col(nil, j, mat.NewDense(draws, g.width, values))) <= few {
			warnings = append(warnings, "the levels differ less than chance alone would make them, so the upper limit of "+names[j]+
				" is too low to trust; look for a missing fixed term, such as a curve, that makes the error seem larger than it is")
		}
	}
	return warnings, err
}

func (g gibbs) Start(ctx context.Context, seed core.Seed, _ int) (core.Chain, error) {
	sweeper, err := g.source(ctx, seed)
	c := chain{g, sweeper, g.model.NewDraw(seed.Derive("given the ratios").Rand())}
	return core.EachSweep(g.width, c.sweep), err
}

type chain struct {
	gibbs
	sweeper engine.Sweeper
	draw    *reml.Draw
}

func (c chain) sweep(ctx context.Context, draw []float64) error {
	theta, err := c.sweeper.Sweep(ctx)
	if err == nil {
		c.read(theta, draw)
	}
	return err
}

func (c chain) read(theta, values []float64) {
	c.draw.At(theta)
	c.draw.Fixed(values[:c.fixed])
	parameters := values[:c.fixed]
	for effect := range c.groups {
		parameters = c.draw.Spread(parameters, effect)
	}
	shares := values[len(append(parameters, c.draw.SD())):]
	clear(shares)
	for effect, group := range c.groups {
		shares[group] += c.draw.Variance(effect)
	}
	shares[len(shares)-1] = 1
	total := 0.0
	for _, share := range shares { // floats.Sum would round according to where they lie in memory
		total += share
	}
	for i := range shares {
		shares[i] /= total
	}
}
