package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/fidhost/fidhost/core/rtest"
)

// drawsOf fits, and returns the saved draws by name.
func drawsOf(t testing.TB, flags string, more ...string) map[string][]float64 {
	t.Helper()
	path := write(t, "")
	fit(t, flags, append(more, "--save-draws", path)...)
	return readColumns(t, path)
}

// staircaseChain is one of the papers' samplers of a pair of bounds.
type staircaseChain interface {
	Sweep()
	Bounds(at float64) (lower, upper float64)
}

// boundsOf returns a chain's draws at each point, named as fidhost names them.
func boundsOf(chain staircaseChain, warmup, sweeps int, at ...float64) map[string][]float64 {
	draws := map[string][]float64{}
	for range warmup {
		chain.Sweep()
	}
	for range sweeps {
		chain.Sweep()
		for _, x := range at {
			lower, upper := chain.Bounds(x)
			for name, value := range map[string]float64{fmt.Sprintf("cdf_lower[%g]", x): lower, fmt.Sprintf("cdf_upper[%g]", x): upper} {
				draws[name] = append(draws[name], value)
			}
		}
	}
	return draws
}

func TestPosteriorReadsTheDrawsAndAgrees(t *testing.T) {
	path := write(t, "")
	result := fit(t, "--model binomial --method staircase --at 0.5 --save-draws", path)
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
