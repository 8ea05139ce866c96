package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The bends are known at this step, out to so many on each side.
const bendStep, bendSteps = 0.25, 40

// followRidge straightens a chart whose best curves lie along a bent ridge, as those of a sum of
// exponentials do. It holds the last parameter that is not linear at each of some values, and fits the rest.
func (c *chart) followRidge() {
	m, bent := len(c.others), c.others
	if m < 2 || slices.ContainsFunc(bent, func(j int) bool { return !slices.Contains(c.bent, j) }) {
		return
	}
	w, bends := c.newWalker(), make([][]float64, 2*bendSteps+1)
	bends[bendSteps] = make([]float64, m-1)
	for _, way := range []int{-1, 1} {
		last, z, lost := bends[bendSteps], make([]float64, c.p), false
		for k := way; k*way <= bendSteps; k += way {
			copy(z, last)
			if z[m-1] = bendStep * float64(k); !lost {
				w.move(z)
				theta := slices.Clone(w.theta)
				sum := w.projection.descend(theta, bent[:m-1], 50, 1e-8)
				next := c.unbent(theta)[:m-1]
				// A leap is to another ridge.
				if lost = !isFinite(sum) || !(floats.Distance(next, last, 2) < 2+2*floats.Norm(last, 2)); !lost {
					last = next
				}
			}
			bends[bendSteps+k] = last
		}
	}
	c.bends = bends
}

// addBend shifts some first coordinates by the bend at the last of them, which changes no volume.
func (c *chart) addBend(z []float64, times float64) {
	if c.bends == nil || math.IsNaN(z[len(z)-1]) {
		return
	}
	k, share := math.Modf(min(max(z[len(z)-1]/bendStep+bendSteps, 0), 2*bendSteps-1e-9))
	floats.AddScaled(z[:len(z)-1], times*(1-share), c.bends[int(k)])
	floats.AddScaled(z[:len(z)-1], times*share, c.bends[int(k)+1])
}
