package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// surface is the log likelihood in a chart.
type surface func(z []float64) float64

// addStarts gives each distinct mode one, and lists those that fit about as well as the best.
func (f *Fit) addStarts(c *climber) {
	const alike = 4.5 // in the log likelihood
	w := f.Chart.NewWalker(f.problem.New())
	height := surface(func(z []float64) float64 {
		if math.IsNaN(w.Move(z)) {
			return math.Inf(-1)
		}
		return -c.cost(w.equation, w.Theta).value
	})
	var starts [][]float64
	distinct := f.modes[:1:1]
	for i, m := range f.modes {
		z := w.locate(m.centre)
		if !isFinite(floats.Sum(z)) || slices.ContainsFunc(starts, func(other []float64) bool { return height.joins(z, other) }) {
			continue
		}
		if starts = append(starts, z); i > 0 && m.log > f.modes[0].log-alike {
			f.Rivals, distinct = append(f.Rivals, m.centre), append(distinct, m)
		}
	}
	if f.modes = distinct; starts == nil {
		starts = [][]float64{make([]float64, f.problem.size())}
	}
	for _, z := range starts {
		f.Starts = append(f.Starts, height.inside(z, c.search.Rand)...)
	}
}

// joins reports whether there is no valley on the line between two points.
func (height surface) joins(a, b []float64) bool {
	const valley = 1 // in the log likelihood
	floor, between := min(height(a), height(b))-valley, make([]float64, len(a))
	return !slices.ContainsFunc([]float64{0.1, 0.25, 0.5, 0.75, 0.9}, func(share float64) bool {
		return height(floats.AddScaledTo(between, floats.ScaleTo(between, 1-share, a), share, b)) < floor
	})
}

// isNearEdge reports whether the data are impossible a short way from a point.
func (height surface) isNearEdge(z []float64) bool {
	const short = 0.3
	for j := range z {
		for _, step := range []float64{-short, short} {
			near := slices.Clone(z)
			if near[j] += step; math.IsInf(height(near), -1) {
				return true
			}
		}
	}
	return false
}

// inside moves a start that is at the edge of what is possible to the middle of a short random walk from it.
func (height surface) inside(z []float64, rng *rand.Rand) []float64 {
	const steps, decades, furthest = 600, 4, 5 // a step is from 1 down to so many powers of ten
	if !height.isNearEdge(z) {
		return z
	}
	at, next, mean := slices.Clone(z), make([]float64, len(z)), make([]float64, len(z))
	for k, log := 0, height(at); k < steps; k++ {
		size := math.Pow(10, -decades*rng.Float64()*rng.Float64())
		for j := range next {
			next[j] = at[j] + size*rng.NormFloat64()
		}
		if trial := height(next); trial-log > -rng.ExpFloat64() && floats.Distance(next, z, 2) < furthest {
			at, next, log = next, at, trial
		}
		floats.AddScaled(mean, 1.0/steps, at)
	}
	if math.IsInf(height(mean), -1) {
		return at
	}
	return mean
}
