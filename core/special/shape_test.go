package special

import (
	"math"
	"testing"
)

func TestGammaShiftIsTheSlopeOfAQuantile(t *testing.T) {
	var g GammaShift
	for _, shape := range []float64{1e-3, 0.2, 1, 7.5, 60, 199, 201, 1e4} {
		for _, p := range []float64{1e-9, 0.01, 0.5, 0.99, 1 - 1e-5, 1 - 1e-12} {
			const h = 1e-4
			logQuantile := func(shape float64) float64 {
				if p > 0.99 {
					return math.Log(GammaUpperQuantile(shape, 1-p))
				}
				return LogGammaQuantile(shape, p)
			}
			want := (logQuantile(shape*math.Exp(h))-logQuantile(shape*math.Exp(-h)))/(2*h) - 1
			g.Reset(shape)
			if got := g.At(math.Exp(logQuantile(shape)), logQuantile(shape)); !(math.Abs(got-want) < 1e-6*max(1, math.Abs(want))) {
				t.Errorf("shape %g, p = %g: got %.9g, want %.9g", shape, p, got, want)
			}
		}
	}
}
