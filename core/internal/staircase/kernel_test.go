package staircase

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

func TestTheVectorLoopsAgreeWithGo(t *testing.T) {
	rng := core.Seed{1}.Rand()
	for n := range 40 {
		random := func() []float64 {
			values := make([]float64, n+1)[1:] // off the alignment
			for i := range values {
				values[i] = 1 + rng.Float64()
			}
			return values
		}
		mass, to, from, reciprocal, free := rng.Float64()-0.5, random(), random(), random(), random()
		var got, want [2]float64
		got[0], got[1] = sumSeries(mass, to, from, reciprocal, free)
		want[0], want[1] = seriesInGo(mass, to, from, reciprocal, free)

		marginal := random()
		wantReciprocal, wantMarginal := slices.Clone(reciprocal), slices.Clone(marginal)
		shift(mass, to, from, reciprocal, marginal)
		shiftInGo(mass, to, from, wantReciprocal, wantMarginal)

		if got, want := slices.Concat(got[:], reciprocal, marginal), slices.Concat(want[:], wantReciprocal, wantMarginal); !floats.EqualApprox(got, want, 1e-14) {
			t.Errorf("%d rows: got %v, want %v", n, got, want)
		}
	}
}
