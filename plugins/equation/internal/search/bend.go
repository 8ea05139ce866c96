package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// The bends are known at this step, out to so many on each side.
const bendStep, bendSteps = 0.25, 40

// followRidge straightens a chart whose best curves lie along a bent ridge, as those of a sum of
// exponentials do. It holds the last of the Others at each of some values, and fits the rest.
func (c *Chart) followRidge() {
	const leap = 2 // in z, and as many times the bend so far, is to another ridge
	others, m := c.problem.Others, len(c.problem.Others)
	if m < 2 || slices.ContainsFunc(others, func(j int) bool { return !slices.Contains(c.problem.Roles.Bent, j) }) {
		return
	}
	w, bends := c.NewWalker(c.problem.New()), make([][]float64, 2*bendSteps+1)
	bends[bendSteps] = make([]float64, m-1)
	for _, way := range []int{-1, 1} {
		last, z, lost := bends[bendSteps], make([]float64, len(c.Centre)), false
		for k := way; k*way <= bendSteps; k += way {
			copy(z, last)
			if z[m-1] = bendStep * float64(k); !lost {
				w.Move(z)
				theta := slices.Clone(w.Theta)
				sum := w.projection.Descend(theta, others[:m-1], squares.Effort{Steps: 50, Share: 1e-8})
				next := c.unbent(theta)[:m-1]
				if lost = !isFinite(sum) || !(floats.Distance(next, last, 2) < leap*(1+floats.Norm(last, 2))); !lost {
					last = next
				}
			}
			bends[bendSteps+k] = last
		}
	}
	c.bends = bends
}

// addBend shifts some first coordinates by the bend at the last of them, which changes no volume.
func (c *Chart) addBend(z []float64, times float64) {
	if c.bends == nil || math.IsNaN(z[len(z)-1]) {
		return
	}
	place := min(max(z[len(z)-1]/bendStep+bendSteps, 0), 2*bendSteps)
	k := min(int(place), 2*bendSteps-1)
	share := place - float64(k)
	floats.AddScaled(z[:len(z)-1], times*(1-share), c.bends[k])
	floats.AddScaled(z[:len(z)-1], times*share, c.bends[k+1])
}
