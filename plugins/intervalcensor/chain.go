package intervalcensor

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/sampler"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/taut"
)

// chain draws θ: the paper's interpolated Fᴵ at each knot, how far between its bounds the restricted
// mean lies, and then the bounds Fᴸ and Fᵁ.
type chain struct {
	curve
	sweep func(dst []float64, kept bool) []float64 // appends the bounds, if they are kept

	rng          *rand.Rand
	lower, upper []float64 // at the knots
	thread       taut.String
}

// prepare makes the sampler: the product for delayed entry, and otherwise that for rows of any kind.
func (s *sample) prepare(context.Context) (core.Sampler, error) {
	var general *sampler.Sampler
	if s.steps == nil {
		general = sampler.New(s.rows, s.origin)
	}
	return core.Sampler{Start: func(_ context.Context, seed core.Seed, index int) (core.Path, error) {
		c := &chain{curve: s.newCurve(), rng: seed.Derive("anchors").Rand()}
		c.lower, c.upper = make([]float64, len(c.knots)), make([]float64, len(c.knots))
		if c.sweep = productSweep(s.steps, seed.Rand()); general != nil {
			c.sweep = walkSweep(general.Start(seed, index%2 == 1))
		}
		return core.EachTheta(c.next), nil
	}}, nil
}

func walkSweep(chain *sampler.Chain) func(dst []float64, kept bool) []float64 {
	var bounds sampler.Bounds
	return func(dst []float64, kept bool) []float64 {
		if !kept {
			chain.Sweep(nil)
			return dst
		}
		chain.Sweep(&bounds)
		return bounds.Append(dst)
	}
}

func (c *chain) next(ctx context.Context, dst []float64, kept bool) ([]float64, error) {
	first, head := len(dst), len(c.knots)+1
	if dst = c.sweep(slices.Grow(dst, head)[:first+head], kept); kept {
		theta := dst[first:]
		c.set(theta)
		c.interpolate()
		if theta[head-1] = 0; c.horizon > 0 {
			theta[head-1] = c.arcsine()
		}
	}
	return dst, core.Working(ctx)
}

// interpolate is line 15 of Algorithm 1: the flattest curve between the bounds, from
// one Beta(½, ½) anchor below the grid to another above it.
func (c *chain) interpolate() {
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
func (c *chain) arcsine() float64 { return (1 - math.Cos(math.Pi*c.rng.Float64())) / 2 }
