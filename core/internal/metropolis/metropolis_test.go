package metropolis

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

// target carries a point's first coordinate.
func target(dim int, log func(z []float64) float64) Target {
	return Target{Dim: dim, Width: 1, Evaluate: func(_ context.Context, zs, dst []float64) error {
		for z := range slices.Chunk(zs, dim) {
			dst = dst[copy(dst, []float64{log(z), z[0]}):]
		}
		return nil
	}}
}

func TestHardDensities(t *testing.T) {
	normal, heavy := distuv.UnitNormal, distuv.StudentsT{Sigma: 1, Nu: 1}
	for name, c := range map[string]struct {
		target   Target
		starts   []float64
		quantile func(float64) float64 // of the first coordinate
	}{
		"a Cauchy tail": {target(1, func(z []float64) float64 { return heavy.LogProb(z[0]) }), []float64{30}, heavy.Quantile},
		"a narrow peak far from the start": {
			target(2, func(z []float64) float64 { return normal.LogProb((z[0]-5)*1e6) + normal.LogProb(z[1]-1e3*z[0]) }),
			[]float64{0, 0}, distuv.Normal{Mu: 5, Sigma: 1e-6}.Quantile,
		},
		"a mode at an edge": {
			target(1, func(z []float64) float64 { return distuv.Exponential{Rate: 50}.LogProb(z[0]) }),
			[]float64{1}, distuv.Exponential{Rate: 50}.Quantile,
		},
		"a banana": {target(2, func(z []float64) float64 { return normal.LogProb(z[0]) + normal.LogProb(2*(z[1]-z[0]*z[0])) }), []float64{1, 1}, normal.Quantile},
		"a funnel": {target(2, func(z []float64) float64 { return normal.LogProb(z[0]) + normal.LogProb(z[1]*math.Exp(-z[0])) - z[0] }), []float64{0, 0}, normal.Quantile},
		"two modes of unequal mass and width": {
			target(1, func(z []float64) float64 { return math.Log(0.4*normal.Prob(z[0]) + 0.6*100*normal.Prob(100*(z[0]-30))) }),
			[]float64{0.5, 30.01},
			func(p float64) float64 {
				if p < 0.4 {
					return normal.Quantile(p / 0.4)
				}
				return 30 + normal.Quantile((p-0.4)/0.6)/100
			},
		},
	} {
		s, err := New(t.Context(), c.target, c.starts, 10_000, core.Seed{1})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		chain, err := s.Start(t.Context(), core.Seed{2}, nil)
		var draws, carried []float64
		for i := 0; i < 100_000 && err == nil; i++ {
			carried, err = chain.Sweep(t.Context())
			draws = append(draws, carried[0])
		}
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		drawtest.Follows(t, name, draws, c.quantile)
	}
}

func TestADensityOfNaNIsAnError(t *testing.T) {
	for _, log := range []func([]float64) float64{
		func([]float64) float64 { return math.NaN() },
		func(z []float64) float64 { return math.Log(z[0]+0.7) - z[0]*z[0] - math.Log(z[0]+0.7) },
	} {
		if _, err := New(t.Context(), target(1, log), []float64{0}, 1000, core.Seed{1}); err == nil || !strings.Contains(err.Error(), "NaN") {
			t.Errorf("got %v", err)
		}
	}
}
