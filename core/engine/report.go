package engine

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

// parametricGibbs turns draws of θ into those of a plan's tables.
type parametricGibbs struct {
	parametric
	source  Source
	request core.Request
	width   int
}

func (g parametricGibbs) Start(ctx context.Context, seed core.Seed, _ int) (core.Chain, error) {
	chain, err := g.source(ctx, seed)
	return &parametricChain{parametricGibbs: g, chain: chain, rng: seed.Derive("prediction").Rand()}, err
}

type parametricChain struct {
	parametricGibbs
	chain Sweeper
	rng   *rand.Rand

	thetas, answers []float64
	points          core.Points
}

func (c *parametricChain) Advance(ctx context.Context, thin int, dst []float64) error {
	c.thetas = c.thetas[:0]
	for draw := range slices.Chunk(dst, c.width) {
		var theta []float64
		for range thin {
			var err error
			if theta, err = c.chain.Sweep(ctx); err != nil {
				return err
			}
		}
		copy(draw, theta[:len(c.Names)])
		c.thetas = append(c.thetas, theta...)
	}

	at, quantiles, first := c.request.At, c.request.Quantiles, len(c.Names)
	rows, row := c.described()
	if err := c.fill(ctx, c.CDF, dst[first:], rows*len(at), func(j int) (int, float64) { return row + j/len(at), at[j%len(at)] }); err != nil {
		return err
	}
	// A new observation is G at a fresh u: section 2.5 of Hannig, Iyer, Lai and Lee (2016).
	first += rows * len(at)
	return c.fill(ctx, c.Quantile, dst[first:], c.width-first, func(j int) (int, float64) {
		switch fresh := j - rows*len(quantiles); {
		case fresh < 0:
			return row + j/len(quantiles), quantiles[j%len(quantiles)]
		case c.Identical:
			return 0, variate.Uniform(c.rng)
		default:
			return row + fresh, variate.Uniform(c.rng)
		}
	})
}

// fill sets the first count values of each draw to a function of its θ, in one call.
func (c *parametricChain) fill(ctx context.Context, f core.Function, dst []float64, count int, argument func(j int) (row int, x float64)) error {
	if count == 0 {
		return nil
	}
	p := core.Points{At: c.points.At[:0], Rows: c.points.Rows[:0], X: c.points.X[:0]}
	for theta := range slices.Chunk(c.thetas, c.Width) {
		for j := range count {
			row, x := argument(j)
			p.At, p.Rows, p.X = append(p.At, theta...), append(p.Rows, row), append(p.X, x)
		}
	}
	c.points, c.answers = p, slices.Grow(c.answers[:0], len(p.X))[:len(p.X)]
	if err := f(ctx, p, c.answers); err != nil {
		return err
	}
	for i := range len(p.X) / count {
		copy(dst[i*c.width:], c.answers[i*count:][:count])
	}
	return nil
}
