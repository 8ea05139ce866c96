package sampler

import (
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

// redraw draws the floor's heights afresh, given which step each unit is in. It
// does the work of dealing n new sorted uniforms out by rank.
func (c *Chain) redraw(s *side) {
	if len(c.floor.heights) > 1 {
		c.countOpen()
		c.countClosed(s)
	}
	c.breakStick()
}

// countOpen spreads the open units that set no record over the steps. Each is
// uniform below the corner at which it was counted.
func (c *Chain) countOpen() {
	heights, sizes := c.floor.heights, c.floor.sizes
	pool := 0.0
	for k := len(heights) - 1; k > 0; k-- {
		pool, sizes[k] = pool+sizes[k], 1
		if pool > 0 {
			here := variate.Binomial(c.rng, pool, 1-heights[k-1]/heights[k])
			sizes[k], pool = 1+here, pool-here
		}
	}
}

// countClosed adds the closed units that are not corners to their steps. In a row,
// the others are uniform between its floor and the greatest.
func (c *Chain) countClosed(s *side) {
	heights, sizes := c.floor.heights, c.floor.sizes
	if len(c.spans) == 0 {
		return
	}
	c.guide.Reset(heights, min(1+len(c.spans)/len(heights), 8))
	for _, drawn := range c.spans {
		if drawn.corner == 0 {
			sizes[c.guide.Step(drawn.top)+1]++
		}
	}
	for _, i := range s.repeated {
		drawn, others := c.spans[i], s.closed[i].freq-1
		k := int(drawn.corner)
		if k == 0 {
			k = c.guide.Step(drawn.top) + 1
		}

		// One by one or step by step, whichever is less work.
		base, top := heights[drawn.floor], drawn.top
		if others < 3*float64(k-1-int(drawn.floor)) {
			for range int(others) {
				sizes[c.guide.Step(base+variate.Uniform(c.rng)*(top-base))+1]++
			}
			continue
		}
		for ; k > int(drawn.floor)+1 && others > 0; k-- {
			here := variate.Binomial(c.rng, others, (top-heights[k-1])/(top-base))
			sizes[k], others, top = sizes[k]+here, others-here, heights[k-1]
		}
		sizes[k] += others
	}
}

// breakStick sets the tails from the sizes, with the skipped units summed out.
//
// As in the Kaplan-Meier estimate, step k takes a share of what is left above the
// one before. That share is Beta(sizeₖ, 1 + the units that are known to be higher).
// A ratio of gamma variates is independent of their sum, so one sum serves them all.
func (c *Chain) breakStick() {
	f := &c.floor
	n := len(f.sizes)
	f.tails = slices.Grow(f.tails[:0], n)[:n]
	higher, counted := c.rng.ExpFloat64(), 0.0
	for k := n - 1; k > 0; k-- {
		if beyond := f.marks[k].beyond; beyond > counted {
			higher, counted = higher+variate.Gamma(c.rng, beyond-counted), beyond
		}
		with := higher + variate.Gamma(c.rng, f.sizes[k])
		f.tails[k], higher = higher/with, with
	}
	f.tails[0] = 1
	for k := 1; k < n; k++ {
		f.tails[k] *= f.tails[k-1]
	}
}
