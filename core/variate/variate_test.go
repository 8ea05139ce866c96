package variate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// checkCDF fails if the draws' empirical distribution strays from cdf further
// than the Dvoretzky-Kiefer-Wolfowitz bound allows once in a million.
func checkCDF(t *testing.T, draw func() float64, cdf func(float64) float64) {
	t.Helper()
	const n = 200_000
	draws := make([]float64, n)
	for i := range draws {
		draws[i] = draw()
	}
	slices.Sort(draws)
	bound := math.Sqrt(math.Log(2e6) / (2 * n))
	for i := 0; i < n; i += 500 {
		x := draws[i]
		atMost, _ := slices.BinarySearch(draws, math.Nextafter(x, math.Inf(1)))
		if got, want := float64(atMost)/n, cdf(x); math.Abs(got-want) > bound {
			t.Fatalf("P(X ≤ %g) = %.4f, want %.4f", x, got, want)
		}
	}
}

func TestGamma(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, shape := range []float64{1, 2, 7.5, 30000} {
		t.Run(fmt.Sprint(shape), func(t *testing.T) {
			checkCDF(t, func() float64 { return Gamma(rng, shape) }, distuv.Gamma{Alpha: shape, Beta: 1}.CDF)
		})
	}
}

func TestBinomial(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ n, p float64 }{
		{1, 0.3}, {6, 0.01}, {19, 0.5}, {21, 0.5}, {40, 0.97}, {300, 0.05}, {1e4, 0.8}, {1e6, 1e-6}, {1e6, 0.002},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			checkCDF(t, func() float64 { return Binomial(rng, c.n, c.p) }, distuv.Binomial{N: c.n, P: c.p}.CDF)
		})
	}
	t.Run("a trillion trials", func(t *testing.T) {
		normal := distuv.Normal{Mu: 3e11, Sigma: math.Sqrt(1e12 * 0.3 * 0.7)}
		checkCDF(t, func() float64 { return Binomial(rng, 1e12, 0.3) }, normal.CDF)
	})
}
