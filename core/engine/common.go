package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// common gives the half-corrected fiducial distribution of one θ from the sum x
// of the counts,
//
//	R(θ) = 1 - (G(x, θ) + G(x-1, θ))/2:
//
// Example 4.1 of Hannig, Iyer, Lai and Lee (2016). Its quantiles are solved for,
// so they have no Monte Carlo error.
type common struct{ counts *core.Counts }

func (c common) ask(ctx context.Context, request core.Request) (core.Plan, error) {
	name := c.counts.Parameter
	if request.At != nil || request.Quantiles != nil {
		return core.Plan{}, core.Refuse("--at and --quantile describe how %s varies among units, and this fit has one %s for all; leave them out, and use --level for other limits", name, name)
	}
	_, x := totals(c.counts)
	law, tail := &statistic{ctx: ctx, counts: c.counts, x: x}, (1-request.Level)/2
	estimate := law.quantile(0.5)
	column := func(name string, value float64) core.Column {
		return core.Column{Name: name, Numbers: []float64{value}}
	}
	table := core.Table{
		Name:  "parameters",
		Title: fmt.Sprintf("The %s that all units share", name),
		Key:   core.Column{Name: "name", Texts: []string{name}},
		Kind:  core.ParameterTable, Shape: core.Point, Reader: core.PartOfTheta(0),
		Known: []core.Column{
			column("estimate", estimate),
			column("lower", law.quantile(tail)),
			column("upper", law.quantile(1-tail)),
			column("lower_conservative", law.inverse(x-1, 1-tail)),
			column("upper_conservative", law.inverse(x, tail)),
		},
	}
	if law.err != nil {
		return core.Plan{}, law.err
	}
	warnings, err := commonCautions(ctx, c.counts, estimate)
	return core.Plan{Method: "half-corrected", Tables: []core.Table{table}, Warnings: warnings, Prepare: core.Ready(c.start)}, err
}

// statistic evaluates the distribution of the sum x. It keeps the first
// error, and answers NaN from then on.
type statistic struct {
	ctx    context.Context
	counts *core.Counts
	x      float64
	err    error
}

func (s *statistic) call(f func(context.Context, core.Batch, []float64) error, x, at float64) float64 {
	answer := []float64{math.NaN()}
	if s.err == nil {
		s.err = f(s.ctx, core.Batch{Rows: []int{len(s.counts.X)}, X: []float64{x}, At: []float64{at}}, answer)
	}
	if s.err == nil && math.IsNaN(answer[0]) {
		s.err = errors.New("the model's G or G* gave NaN")
	}
	return answer[0]
}

func (s *statistic) cdf(x, theta float64) float64 { return s.call(s.counts.Monotone.CDF, x, theta) }
func (s *statistic) inverse(x, u float64) float64 { return s.call(s.counts.Monotone.Inverse, x, u) }

// quantile solves R(θ) = p. The root lies between the quantiles of the two ends
// of the inverse set. An end that is pinned to a limit holds half the mass there.
func (s *statistic) quantile(p float64) float64 {
	x := s.x
	lo, hi := s.inverse(x-1, 1-p), s.inverse(x, 1-p)
	switch {
	case lo <= s.counts.Min && p <= 0.5:
		return lo
	case hi >= s.counts.Max && p >= 0.5:
		return hi
	case lo <= s.counts.Min:
		return s.inverse(x, 2*(1-p))
	case hi >= s.counts.Max:
		return s.inverse(x-1, 1-2*p)
	}
	excess := func(theta float64) float64 { return 1 - p - (s.cdf(x, theta)+s.cdf(x-1, theta))/2 }
	return special.Root(excess, lo, excess(lo), hi, excess(hi), 1e-9*min(p, 1-p))
}

func (c common) start(_ context.Context, seed core.Seed, _ int) (core.Path, error) {
	return commonPath{c.counts, seed.Rand()}, nil
}

// commonPath makes independent draws: a random end of the inverse set.
type commonPath struct {
	counts *core.Counts
	rng    *rand.Rand
}

func (c commonPath) Draw(ctx context.Context, thin, count int) ([][]float64, error) {
	_, x := totals(c.counts)
	batch := core.Batch{Rows: slices.Repeat([]int{len(c.counts.X)}, count), X: make([]float64, count), At: make([]float64, count)}
	for i := range count {
		for range thin {
			batch.X[i], batch.At[i] = x-float64(c.rng.IntN(2)), variate.Uniform(c.rng)
		}
	}
	thetas := make([]float64, count)
	err := c.counts.Monotone.Inverse(ctx, batch, thetas)
	return slices.Collect(slices.Chunk(thetas, 1)), err
}
