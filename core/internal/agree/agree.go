// Package agree tests whether draws have the distribution that they should.
package agree

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Batch means give the standard errors, so a sample may be a chain. A t statistic
// on this many passes the limit about once in 400,000.
const batches, limit = 50, 5

var probabilities = []float64{0.025, 0.25, 0.5, 0.75, 0.975}

// Samples compares two samples of a quantity at five of the oracle's quantiles.
func Samples(name string, got, oracle []float64) error {
	if min(len(got), len(oracle)) < batches {
		return fmt.Errorf("%s has %d draws, and the oracle %d", name, len(got), len(oracle))
	}
	sorted := slices.Sorted(slices.Values(oracle))
	for _, p := range probabilities {
		cut := sorted[int(p*float64(len(sorted)))]
		a, varianceA := share(got, cut)
		b, varianceB := share(oracle, cut)
		if math.Abs(a-b) > limit*math.Sqrt(varianceA+varianceB)+1e-9 {
			return fmt.Errorf("%s: P(≤ %.4g) = %.4f, and the oracle has %.4f", name, cut, a, b)
		}
	}
	return nil
}

// Quantiles compares a sample with the quantile function of a continuous distribution.
func Quantiles(name string, got []float64, quantile func(p float64) float64) error {
	if len(got) < batches {
		return fmt.Errorf("%s has %d draws", name, len(got))
	}
	for _, p := range probabilities {
		if a, variance := share(got, quantile(p)); !(math.Abs(a-p) <= limit*math.Sqrt(variance)) {
			return fmt.Errorf("%s: P(≤ %.6g) = %.4f, and should be %g", name, quantile(p), a, p)
		}
	}
	return nil
}

// Column returns one value of each draw, where draws of a width lie end to end.
func Column(draws []float64, width, value int) (column []float64) {
	for i := value; i < len(draws); i += width {
		column = append(column, draws[i])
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
