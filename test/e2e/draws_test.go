package e2e

import (
	"fmt"
	"math"
	"testing"

	"github.com/fidhost/fidhost/core/rtest"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestPosteriorReadsTheDrawsAndAgrees(t *testing.T) {
	path := rig.Write(t, "")
	result := rig.Fit(t, "--model binomial --method staircase --at 0.5 --save-draws", path)
	want := rtest.Run(t, fmt.Sprintf(`
		d <- as_draws_df(read.csv(%q, check.names = FALSE))
		s <- summarise_draws(d, "rhat", "ess_bulk", "ess_tail")
		emit(c(max(s$rhat), min(s$ess_bulk, s$ess_tail), quantile(d[["cdf_lower[0.5]"]], 0.025)))`, path), nil, "posterior")
	for i, column := range []string{"rhat", "ess", "lower_conservative"} {
		if got := result.Number(t, "cdf", 0, column); math.Abs(got/want[i]-1) > 1e-9 {
			t.Errorf("%s is %v, and R makes it %v", column, got, want[i])
		}
	}
}
