package summary

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func steps(from, to float64) []float64 {
	values := make([]float64, 10_001)
	for i := range values {
		values[i] = to + (from-to)*float64(i)/10_000 // backwards, so that they need sorting
	}
	return values
}

func TestBounds(t *testing.T) {
	// The mixture of U(0, 0.6) and U(0.2, 1) has 0.05 below 0.06 and above 0.92.
	got, want := Draws{Lower: steps(0, 0.6), Upper: steps(0.2, 1)}.Interval(0.05), Interval{3.0 / 7, 0.06, 0.92, 0.03, 0.96, 0}
	for _, pair := range [][2]float64{
		{got.Estimate, want.Estimate}, {got.Lower, want.Lower}, {got.Upper, want.Upper},
		{got.LowerConservative, want.LowerConservative}, {got.UpperConservative, want.UpperConservative},
	} {
		if math.Abs(pair[0]-pair[1]) > 2e-4 {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

// With no events, Fᴸ is 0 but for a rare draw, and Fᵁ is 1. The sample median
// would follow the greatest of those rare draws.
func TestTheEstimateIsTheMiddleOfAGap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		lower := make([]float64, 1000)
		lower[0] = rng.Float64()
		if got := (Draws{Lower: lower, Upper: slices.Repeat([]float64{1}, 1000)}).Interval(0.025).Estimate; got != 0.5 {
			t.Fatalf("got %g, want 0.5", got)
		}
	}
}

func TestQuantile(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		sorted  []float64
		p, want float64
	}{
		{[]float64{1, 2, 4}, 0.75, 3},
		{[]float64{1, 2, 4}, 1, 4},
		{[]float64{0.1, 0.1}, 0.3, 0.1},
		{[]float64{1, 2, inf}, 0.5, 2},
		{[]float64{1, 2, inf}, 0.6, inf},
		{[]float64{inf, inf}, 0.5, inf},
		{[]float64{-inf, inf}, 0.2, -inf},
	} {
		if got := Quantile(c.sorted, c.p); got != c.want {
			t.Errorf("Quantile(%v, %g) = %g, want %g", c.sorted, c.p, got, c.want)
		}
	}
}
