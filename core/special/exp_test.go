package special

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestExpToAgreesWithTheLibrary(t *testing.T) {
	x := append(floats.Span(make([]float64, 200_001), -760, 720), 0, 1e-300, math.Inf(1), math.Inf(-1))
	got := make([]float64, len(x))
	ExpTo(got, x)
	for i := range x {
		if want := math.Exp(x[i]); got[i] != want && !(math.Abs(got[i]/want-1) < 7e-16) {
			t.Fatalf("exp(%v) is %v, and not %v", x[i], want, got[i])
		}
	}
	if ExpTo(got, []float64{math.NaN()}); !math.IsNaN(got[0]) {
		t.Errorf("NaN gives %v", got[0])
	}
}
