package summary

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAgreesWithTheLibrarys(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var s Sorter
	for _, n := range []int{0, 1, 20, 300, 50_000} {
		values := make([]float64, n)
		for i := range values {
			x := rng.NormFloat64()
			values[i] = []float64{x, math.Round(x), math.Inf(int(3 * x)), 1e6 + 1e-9*x, math.Exp(300 * x)}[rng.IntN(5)]
		}
		got, order := slices.Clone(values), make([]int32, n)
		if s.Sort(got, order); !slices.Equal(got, slices.Sorted(slices.Values(values))) {
			t.Fatalf("%d values are out of order", n)
		}
		for rank, was := range order {
			if values[was] != got[rank] {
				t.Fatalf("of %d values, the one at %d did not come from %d", n, rank, was)
			}
		}
	}
}
