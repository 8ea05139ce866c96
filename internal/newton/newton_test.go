package newton

import (
	"errors"
	"math"
	"testing"
)

// From far out, a whole step on -√(1 + x²) lands further out on the other side.
func TestAStepThatOvershootsIsShortened(t *testing.T) {
	height := func(x []float64) float64 { return -math.Hypot(1, x[0]) }
	surface := Surface{
		Step: func(x []float64) ([]float64, float64, error) {
			return []float64{-x[0] * (1 + x[0]*x[0])}, height(x), nil
		},
		Heights: FirstUphill(height),
		Settled: func(gain float64) bool { return gain < 1e-14 },
	}
	x := []float64{30}
	if err := surface.Climb(t.Context(), x, 1, Halvings()); !errors.Is(err, ErrUnsettled) || math.Abs(x[0]) >= 30 {
		t.Errorf("one step came to %g, with %v", x[0], err)
	}
	if err := surface.Climb(t.Context(), x, 100, Halvings()); err != nil || math.Abs(x[0]) > 1e-6 {
		t.Errorf("came to %g, with %v", x[0], err)
	}
}
