package plain

import "math/rand/v2"

// Intervals is the state of Algorithm 1 in Cui, Hannig and Kosorok, "A unified
// nonparametric fiducial approach to interval-censored data", with one addition
// that it needs in order to mix: a sweep ends by redrawing u in the same order.
type Intervals struct {
	left, right, u []float64
	rng            *rand.Rand
}

// NewIntervals is lines 1 and 2, for event times in (left, right].
func NewIntervals(left, right []float64, rng *rand.Rand) *Intervals {
	c := &Intervals{left, right, make([]float64, len(left)), rng}
	for i := range c.u {
		c.u[i] = (left[i] + right[i]) / 2
	}
	redeal(c.u, c.u, rng)
	return c
}

// Sweep is lines 5 to 10.
func (c *Intervals) Sweep() {
	for i := range c.u {
		a, b := 0.0, 1.0
		for j, u := range c.u {
			if c.left[i] >= c.right[j] && u > a {
				a = u
			}
			if c.right[i] <= c.left[j] && u < b {
				b = u
			}
		}
		c.u[i] = a + (b-a)*c.rng.Float64()
	}
	redeal(c.u, c.u, c.rng)
}

// Bounds returns Fᴸ and Fᵁ at t.
func (c *Intervals) Bounds(t float64) (lower, upper float64) { return bounds(c.left, c.right, c.u, t) }
