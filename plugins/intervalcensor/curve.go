package intervalcensor

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/sampler"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/taut"
)

// gibbs reads a plan's draws off the sampler.
type gibbs struct {
	*sample
	sampler       *sampler.Sampler // nil with delayed entry
	at, quantiles []float64
	whole         []float64 // where to give the bounds alone
}

func (g gibbs) Start(_ context.Context, seed core.Seed, chain int) (core.Chain, error) {
	// The anchors stand one step outside the grid.
	step, last := g.grid[1]-g.grid[0], g.grid[len(g.grid)-1]
	knots := slices.Concat([]float64{g.grid[0] - step}, g.grid, []float64{last + step})
	var bounds source
	if g.sampler != nil {
		bounds = &walk{chain: g.sampler.Start(seed, chain%2 == 1)}
	} else {
		bounds = newProduct(g.steps, seed.Rand())
	}
	return &curve{
		gibbs: g, bounds: bounds, rng: seed.Derive("anchors").Rand(),
		knots: knots, lower: make([]float64, len(knots)), upper: make([]float64, len(knots)), heights: make([]float64, len(knots)),
	}, nil
}

// source draws the bounds Fᴸ and Fᵁ. They may be read after a sweep that was asked to look.
type source interface {
	sweep(look bool)
	At(t float64) (lower, upper float64)
	Quantile(p float64) (least, greatest float64)
	Areas(horizon float64) (lower, upper float64)
}

// walk is the source for rows of any kind.
type walk struct {
	chain *sampler.Chain
	sampler.Bounds
}

func (w *walk) sweep(look bool) {
	if look {
		w.chain.Sweep(&w.Bounds)
	} else {
		w.chain.Sweep(nil)
	}
}

// curve is a chain, with the paper's interpolated Fᴵ through its current bounds.
type curve struct {
	gibbs
	bounds source

	rng                          *rand.Rand
	knots, lower, upper, heights []float64
	thread                       taut.String
}

func (c *curve) Advance(ctx context.Context, thin int, dst []float64) error {
	for len(dst) > 0 {
		for sweep := range thin {
			if err := core.Working(ctx); err != nil {
				return err
			}
			c.bounds.sweep(sweep == thin-1)
		}
		c.interpolate()
		for _, t := range c.at {
			dst[0], dst[1], dst[2] = c.cdf(t)
			if c.survival {
				dst[0], dst[1], dst[2] = 1-dst[2], 1-dst[1], 1-dst[0]
			}
			dst = dst[3:]
		}
		for _, p := range c.quantiles {
			dst[0], dst[1], dst[2] = c.quantile(p)
			dst = dst[3:]
		}
		if span := c.horizon - c.from; c.horizon > 0 {
			lower, upper := c.bounds.Areas(c.horizon)
			dst[0], dst[1], dst[2] = span-upper, span-lower-(upper-lower)*c.arcsine(), span-lower
			dst = dst[3:]
		}
		for _, t := range c.whole {
			if dst[0], dst[1] = c.bounds.At(t); c.survival {
				dst[0], dst[1] = 1-dst[1], 1-dst[0]
			}
			dst = dst[2:]
		}
	}
	return nil
}

// interpolate is line 15 of Algorithm 1: the flattest curve between the bounds, from
// one Beta(½, ½) anchor below the grid to another above it.
func (c *curve) interpolate() {
	last := len(c.knots) - 1
	for k, ceiling := last-1, 1.0; k > 0; k-- {
		c.lower[k], c.upper[k] = c.bounds.At(c.knots[k])
		ceiling = min(ceiling, c.upper[k]) // it falls where units enter
		c.upper[k] = ceiling
	}
	from, to := c.upper[1]*c.arcsine(), 1-(1-c.lower[last-1])*c.arcsine()
	// On a grid that says little the anchors can cross, and the curve would fall.
	c.lower[0], c.lower[last] = min(from, to), max(from, to)
	c.upper[0], c.upper[last] = c.lower[0], c.lower[last]
	c.thread.Pull(c.lower, c.upper, c.heights)
}

// arcsine returns a Beta(½, ½) variable.
func (c *curve) arcsine() float64 { return (1 - math.Cos(math.Pi*c.rng.Float64())) / 2 }

// cdf returns Fᴸ, Fᴵ and Fᵁ at t. Off the grid's points, Fᴵ is kept inside the bounds.
func (c *curve) cdf(t float64) (lower, point, upper float64) {
	if t < 0 {
		return 0, 0, 0
	}
	lower, upper = c.bounds.At(t)
	return lower, min(max(line(c.knots, c.heights, t), lower), upper), upper
}

// quantile returns the p-quantiles of Fᵁ, Fᴵ and Fᴸ. One of Fᴵ that is past the
// grid and that no row bounds is infinite.
func (c *curve) quantile(p float64) (least, point, greatest float64) {
	least, greatest = c.bounds.Quantile(p)
	least = min(c.shown(least), greatest)
	switch last := len(c.knots) - 1; {
	case p <= c.heights[0]:
		return least, least, greatest
	case p > c.heights[last], p > c.heights[last-1] && math.IsInf(greatest, 1):
		return least, greatest, greatest
	}
	return least, min(max(line(c.heights, c.knots, p), least), greatest), greatest
}

// line interpolates between points whose x do not fall, and is level beyond them.
func line(xs, ys []float64, x float64) float64 {
	switch k := sort.SearchFloat64s(xs, x); k {
	case 0:
		return ys[0]
	case len(xs):
		return ys[k-1]
	default:
		return ys[k] - (ys[k]-ys[k-1])*(xs[k]-x)/(xs[k]-xs[k-1])
	}
}
