// Package drawtest lets a test compare a sampler with an oracle.
package drawtest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// Batch means give the standard errors, so either sample may be a chain. A t
// statistic on this many passes the limit about once in 400,000.
const batches, limit = 50, 5

var probabilities = []float64{0.025, 0.25, 0.5, 0.75, 0.975}

// Same checks that two samples of a quantity agree at five of the oracle's quantiles.
func Same(t testing.TB, name string, got, oracle []float64) {
	t.Helper()
	if min(len(got), len(oracle)) < batches {
		t.Fatalf("%s has %d draws, and the oracle %d", name, len(got), len(oracle))
	}
	sorted := slices.Sorted(slices.Values(oracle))
	for _, p := range probabilities {
		cut := sorted[int(p*float64(len(sorted)))]
		a, varianceA := share(got, cut)
		b, varianceB := share(oracle, cut)
		if math.Abs(a-b) > limit*math.Sqrt(varianceA+varianceB)+1e-9 {
			t.Errorf("%s: P(≤ %.4g) = %.4f, and the oracle has %.4f", name, cut, a, b)
		}
	}
}

// Compare calls [Same] for each value that the oracle's draws hold.
func Compare(t testing.TB, got, oracle [][]float64) {
	t.Helper()
	for value := range oracle[0] {
		Same(t, fmt.Sprint("value ", value), Column(got, value), Column(oracle, value))
	}
}

// Follows checks a sample against the quantile function of a continuous distribution.
func Follows(t testing.TB, name string, got []float64, quantile func(p float64) float64) {
	t.Helper()
	if len(got) < batches {
		t.Fatalf("%s has %d draws", name, len(got))
	}
	for _, p := range probabilities {
		if a, variance := share(got, quantile(p)); !(math.Abs(a-p) <= limit*math.Sqrt(variance)) {
			t.Errorf("%s: P(≤ %.6g) = %.4f, and should be %g", name, quantile(p), a, p)
		}
	}
}

// Column returns one value of each draw.
func Column(draws [][]float64, value int) []float64 {
	column := make([]float64, len(draws))
	for i, draw := range draws {
		column[i] = draw[value]
	}
	return column
}

// share estimates P(X ≤ cut), with the variance of the estimate.
func share(draws []float64, cut float64) (mean, variance float64) {
	means, sizes := make([]float64, batches), make([]float64, batches)
	for i, x := range draws {
		batch := i * batches / len(draws)
		if sizes[batch]++; x <= cut {
			means[batch]++
		}
	}
	for batch := range means {
		means[batch] /= sizes[batch]
	}
	mean, variance = stat.MeanVariance(means, nil)
	return mean, variance / batches
}
