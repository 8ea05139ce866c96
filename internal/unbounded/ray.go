package unbounded

import (
	"context"
	"math"

	"github.com/fidhost/fidhost/core"
)

// ray is a profile that never ends: its centre, and then its last few points, which are a full step apart.
type ray []point

// raySteps is how many steps show a trend.
const raySteps = 3

// tendencies returns where each of a table's quantities tends along a ray.
func (r *Region) tendencies(ctx context.Context, t core.Table, y ray) []float64 {
	series := make([][]float64, t.Key.Len())
	for _, p := range y {
		for i, x := range r.read(ctx, t, p) {
			series[i] = append(series[i], x)
		}
	}
	limits := make([]float64, len(series))
	for i, values := range series {
		limits[i] = tendency(values[0], values[1:])
	}
	return limits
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
	grows, shrinks := (last-values[len(values)-2])/(last-central) > visible, true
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
