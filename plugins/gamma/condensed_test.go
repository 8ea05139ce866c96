package gamma

import (
	"math"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

func TestCondensingKeepsTheDensity(t *testing.T) {
	for _, power := range []float64{0.05, 0.7, 3} {
		rng, intervals := core.Seed{1}.Rand(), []censor.Interval(nil)
		for i := range 10_000 {
			x := math.Pow(rng.ExpFloat64(), power)
			intervals = append(intervals, []censor.Interval{{Left: x, Right: x}, {Left: x, Right: x}, {Left: x, Right: math.Inf(1)}, {Left: math.Inf(-1), Right: 1.1 * x}}[i%4])
		}
		all := censor.Split(intervals, slices.Repeat([]float64{1}, len(intervals)))
		for _, norm := range []core.Norm{core.LInfinity, core.L2} {
			f := newFamily(all, norm)
			points := core.Points{At: append(f.start(), f.start()[0]+0.1, -20)}
			got, want, short := make([]float64, 2*(2+width)), make([]float64, 2*(2+width)), f.condensed()
			if short.evaluate(t.Context(), points, got) != nil || f.evaluate(t.Context(), points, want) != nil || len(short.Exact) > len(f.Exact)/4 {
				t.Fatalf("%d values became %d", len(f.Exact), len(short.Exact))
			}
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6+1e-10*math.Abs(b) }) {
				t.Errorf("power %g, norm %v: got %v, want %v", power, norm, got, want)
			}

		}
	}
}
