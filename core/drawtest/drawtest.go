// Package drawtest lets a test compare a sampler with an oracle. Either may be a
// chain. A comparison is at five quantiles, and allows five standard errors.
package drawtest

import (
	"fmt"
	"testing"

	"github.com/fidhost/fidhost/core/internal/agree"
)

// Same checks that two samples of a quantity agree.
func Same(t testing.TB, name string, got, oracle []float64) {
	t.Helper()
	if err := agree.Samples(name, got, oracle); err != nil {
		t.Error(err)
	}
}

// Follows checks a sample against the quantile function of a continuous distribution.
func Follows(t testing.TB, name string, got []float64, quantile func(p float64) float64) {
	t.Helper()
	if err := agree.Quantiles(name, got, quantile); err != nil {
		t.Error(err)
	}
}

// Compare calls [Same] for each value that the oracle's draws hold.
func Compare(t testing.TB, got, oracle [][]float64) {
	t.Helper()
	for value := range oracle[0] {
		Same(t, fmt.Sprint("value ", value), Column(got, value), Column(oracle, value))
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
