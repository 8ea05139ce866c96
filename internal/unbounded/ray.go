package unbounded

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// ray is a profile that never ends: its centre, and then its last few points, which are a full step apart.
type ray []point

// raySteps is how many steps a ray shows.
const raySteps = core.RayPoints - 2

// Range returns the least and the greatest value of a function of some quantities, over a guard's points and in
// the limits of its rays. It passes over NaN, and is NaN if there is nothing else.
func Range(g core.Guard, quantities int, f func(values []float64) float64) (least, greatest float64) {
	const vast = 1e12 // times the usual size, to which a refit strays only along a ray of its own
	var values []float64
	for point := range slices.Chunk(g.Points, quantities) {
		values = append(values, f(point))
	}
	for y := range slices.Chunk(g.Rays, core.RayPoints*quantities) {
		values = append(values, limitAlong(y, f))
	}
	if values = slices.DeleteFunc(values, math.IsNaN); len(values) == 0 {
		return math.NaN(), math.NaN()
	}
	slices.Sort(values)
	usual := max(math.Abs(values[len(values)/4]), math.Abs(values[3*len(values)/4]))
	opened := func(x float64) float64 {
		if usual > 0 && math.Abs(x) > vast*usual {
			return math.Copysign(math.Inf(1), x)
		}
		return x
	}
	return opened(values[0]), opened(values[len(values)-1])
}

// limitAlong returns where a function tends along one of a guard's rays.
func limitAlong(y []float64, f func(values []float64) float64) float64 {
	var series []float64
	for values := range slices.Chunk(y, len(y)/core.RayPoints) {
		series = append(series, f(values))
	}
	return tendency(series[0], series[1:])
}

// tendency returns the limit of a quantity, from its value at the centre and those at the last steps. That is an
// infinity if its moves do not shrink, 0 if it shrinks itself, and otherwise its last value.
func tendency(central float64, values []float64) float64 {
	const (
		steady    = 0.9  // times the move before, or more
		shrinking = 0.75 // times the value before, or less
		visible   = 0.02 // of the whole way, since a smaller move may be the search's own error
	)
	last := values[len(values)-1]
	grows, shrinks := (last-values[len(values)-2])/(last-central) > visible, math.Abs(last) < visible*math.Abs(central)
	for i := 1; i < len(values); i++ {
		ratio := values[i] / values[i-1]
		shrinks = shrinks && ratio > 0 && ratio < shrinking
		grows = grows && (i == 1 || (values[i]-values[i-1])/(values[i-1]-values[i-2]) > steady)
	}
	switch {
	case grows:
		return math.Copysign(math.Inf(1), last-central)
	case shrinks:
		return 0
	}
	return last
}
