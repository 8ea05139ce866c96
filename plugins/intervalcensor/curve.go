package intervalcensor

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/sampler"
)

// curve reads quantities off one θ at a time.
type curve struct {
	*sample
	knots, heights []float64 // of Fᴵ
	between        float64   // the restricted mean's place between its bounds
	bounds         bounds

	flat    sampler.Flat // one of these is the bounds
	product product
}

// bounds are Fᴸ and Fᵁ.
type bounds interface {
	At(t float64) (lower, upper float64)
	Quantile(p float64) (least, greatest float64)
	Areas(horizon float64) (lower, upper float64)
}

// newCurve puts an anchor one step outside each end of the grid.
func (s *sample) newCurve() curve {
	step, last := s.grid[1]-s.grid[0], s.grid[len(s.grid)-1]
	return curve{sample: s, knots: slices.Concat([]float64{s.grid[0] - step}, s.grid, []float64{last + step})}
}

// set makes the curve that of a θ, as [chain] lays it out.
func (c *curve) set(theta []float64) {
	n := len(c.knots)
	c.heights, c.between = theta[:n], theta[n]
	if rest := theta[n+1:]; c.steps != nil {
		c.product, c.bounds = product{c.steps, rest[:len(c.steps)], rest[len(c.steps):]}, &c.product
	} else {
		c.flat, c.bounds = rest, &c.flat
	}
}

// reader reads a table whose quantities follow from its keys. Each appends its values.
func (s *sample) reader(keys []float64, quantity func(c *curve, dst []float64, key float64) []float64) core.Reader {
	return core.ReaderFunc(func(_ context.Context, draws []core.Draw, dst []float64) error {
		c, filled := s.newCurve(), dst[:0]
		for _, draw := range draws {
			c.set(draw.Theta)
			for _, key := range keys {
				filled = quantity(&c, filled, key)
			}
		}
		return nil
	})
}

func (c *curve) appendShare(dst []float64, t float64) []float64 {
	lower, point, upper := c.cdf(t)
	if c.survival {
		return append(dst, 1-upper, 1-point, 1-lower)
	}
	return append(dst, lower, point, upper)
}

func (c *curve) appendBounds(dst []float64, t float64) []float64 {
	lower, upper := c.bounds.At(t)
	if c.survival {
		return append(dst, 1-upper, 1-lower)
	}
	return append(dst, lower, upper)
}

func (c *curve) appendQuantile(dst []float64, p float64) []float64 {
	least, point, greatest := c.quantile(p)
	return append(dst, least, point, greatest)
}

func (c *curve) appendMean(dst []float64, horizon float64) []float64 {
	lower, upper := c.bounds.Areas(horizon)
	span := horizon - c.from
	return append(dst, span-upper, span-lower-(upper-lower)*c.between, span-lower)
}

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
