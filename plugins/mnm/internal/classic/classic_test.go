package classic

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/reference"
)

func TestReferenceFits(t *testing.T) {
	reference.Each(t, func(t *testing.T, c reference.Case) {
		terms := boundary.New(len(c.X)).Terms(c.X, slices.Repeat([]float64{1}, len(c.X)))
		means, b, err := Fit(t.Context(), terms, c.X)
		if err != nil {
			t.Fatal(err)
		}
		c.Classic.BMin.Check(t, "least B", b)
		c.Classic.Means.Check(t, "means", means)
		c.Classic.Estimates.Check(t, "estimates", Partial(c.X, means))
	})
}

func TestExactSumsEveryPermutation(t *testing.T) {
	x, means := []float64{-2, -0.3, -0.3, 0.4, 1.9, 3}, []float64{-1.5, -1.5, 0, 0.2, 2, 2.1}
	want, total := make([]float64, len(x)), 0.0
	for _, order := range combin.Permutations(len(x), len(x)) {
		weight := 1.0
		for i, k := range order {
			weight *= math.Exp(-(x[i] - means[k]) * (x[i] - means[k]) / 2)
		}
		total += weight
		for i, k := range order {
			want[i] += weight * means[k]
		}
	}
	floats.Scale(1/total, want)
	if got := Exact(x, means); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFarValueKeepsItsOwnMean(t *testing.T) {
	x, means := []float64{0, 0, 10_000}, []float64{-1, 1, 9_000}
	for _, got := range [][]float64{Exact(x, means), Partial(x, means)} {
		if want := []float64{0, 0, 9_000}; !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestSampledAgreesWithExact(t *testing.T) {
	rng := core.Seed{1}.Rand()
	x, means := make([]float64, 16), make([]float64, 16)
	for i := range x {
		means[i] = 2 * rng.NormFloat64()
		x[i] = means[i] + rng.NormFloat64()
	}
	slices.Sort(x)
	slices.Sort(means)
	got, stated, err := Sampled(t.Context(), rng, x, means, 100_000)
	if err != nil {
		t.Fatal(err)
	}
	if actual := floats.Distance(got, Exact(x, means), 2) / 4; actual > 3*stated || stated > 0.01 {
		t.Errorf("the error is %.4f, and is stated to be %.4f", actual, stated)
	}
}
