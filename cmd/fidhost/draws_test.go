package main

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core/rtest"
	"github.com/fidhost/fidhost/host/diagnose"
)

// drawsOf fits, and returns the saved draws by name.
func drawsOf(t testing.TB, flags string, more ...string) map[string][]float64 {
	t.Helper()
	path := write(t, "")
	fit(t, flags, append(more, "--save-draws", path)...)
	return readColumns(t, path)
}

// sameDistribution compares the draws of fidhost's four chains with those of an
// oracle's one, at five quantiles. The limit is 4.5 standard errors.
func sameDistribution(t *testing.T, name string, got, want []float64) {
	t.Helper()
	share := func(draws []float64, chains int, cut float64) (mean, variance float64) {
		below := make([]float64, len(draws))
		for i, x := range draws {
			if x <= cut {
				below[i] = 1
			}
		}
		if mean, variance = stat.MeanVariance(below, nil); variance > 0 {
			variance /= new(diagnose.Workspace).Diagnose(below, chains).BulkESS
		}
		return mean, variance
	}
	if len(got) == 0 {
		t.Fatalf("%s has no draws", name)
	}
	sorted := slices.Sorted(slices.Values(want))
	for _, p := range []float64{0.025, 0.25, 0.5, 0.75, 0.975} {
		cut := stat.Quantile(p, stat.Empirical, sorted, nil)
		a, varianceA := share(got, 4, cut)
		b, varianceB := share(want, 1, cut)
		if !(math.Abs(a-b) <= 4.5*math.Sqrt(varianceA+varianceB)) {
			t.Errorf("%s: P(≤ %.4g) = %.4f, and the oracle has %.4f", name, cut, a, b)
		}
	}
}

func TestPosteriorReadsTheDrawsAndAgrees(t *testing.T) {
	path := write(t, "")
	result := fit(t, "--model binomial --at 0.5 --save-draws", path)
	want := rtest.Run(t, fmt.Sprintf(`
		d <- as_draws_df(read.csv(%q, check.names = FALSE))
		s <- summarise_draws(d, "rhat", "ess_bulk", "ess_tail")
		emit(c(max(s$rhat), min(s$ess_bulk, s$ess_tail), quantile(d[["cdf_lower[0.5]"]], 0.025)))`, path), nil, "posterior")
	for i, column := range []string{"rhat", "ess", "lower_conservative"} {
		if got := result.number(t, "cdf", 0, column); math.Abs(got/want[i]-1) > 1e-9 {
			t.Errorf("%s is %v, and R makes it %v", column, got, want[i])
		}
	}
}
