package sampler

import (
	"math"

	"github.com/fidhost/fidhost/core/variate"
)

// Bounds is one draw of Fᴸ and Fᵁ. It is valid until its chain's next sweep.
type Bounds struct {
	lower *staircase
	upper staircase // as the walk down sees it
}

// look completes the state that a walk up has left. Its closed units stay as drawn,
// and the right-censored are drawn above its Fᴸ, by a walk down.
func (c *Chain) look(b *Bounds) {
	f := &c.floor
	f.tails = f.tails[:0]
	for _, height := range f.heights {
		f.tails = append(f.tails, 1-height)
	}
	b.lower = f
	b.upper.reset(0)

	w := walker{side: &c.down, rng: c.viewRNG, floor: &b.upper, ceiling: f, roof: len(f.marks) - 1}
	for i := range c.down.closed {
		r := &c.down.closed[i]
		if w.quiet < r.openBefore {
			w.pass(r.openBefore)
		}
		drawn := c.spans[r.twin]
		if r.freq > 1 {
			drawn.top = c.least(f.heights[drawn.floor], drawn.top, r.freq-1)
		}
		if 1-drawn.top > b.upper.top() {
			w.raise(r, 1-drawn.top)
		}
	}
	w.finish()

	// The left-censored units bound F at the origin alone. Those under the first
	// few corners are nearly always the lowest, and the test spares the rest.
	least := 1 - b.upper.top()
	for k := 1; k < len(f.heights); k++ {
		least = min(least, f.heights[k])
		if units := f.sizes[k]; units > 0 {
			if u := variate.Uniform(c.viewRNG); u*f.heights[k] < units*least {
				least = min(least, -f.heights[k]*math.Expm1(math.Log1p(-u)/units))
			}
		}
	}
	if 1-least > b.upper.top() {
		b.upper.push(mark{time: -c.origin}, 1-least)
	}
}

// least returns the least of some uniforms between lo and hi.
func (c *Chain) least(lo, hi, units float64) float64 {
	return lo - (hi-lo)*math.Expm1(-c.viewRNG.ExpFloat64()/units)
}

// Append adds the bounds to a θ, as a [Flat].
func (b *Bounds) Append(dst []float64) []float64 {
	dst = append(dst, float64(len(b.lower.marks)))
	for _, s := range []*staircase{b.lower, &b.upper} {
		for _, m := range s.marks {
			dst = append(dst, m.time)
		}
		dst = append(dst, s.heights...)
	}
	return dst
}
