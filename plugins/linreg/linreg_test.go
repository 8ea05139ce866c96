package linreg

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConformance(t *testing.T) {
	conformtest.Run(t, Model{}, conform.Case{CSV: example, Set: map[string]string{"df": "4"}})
}

// Least squares gives y = 0.5 + 1.4x, with residuals ±0.1 and ±0.3, and Σ(x - x̄)² = 5.
func TestTheLimitsAreThoseOfLeastSquares(t *testing.T) {
	slope, sd := distuv.StudentsT{Mu: 1.4, Sigma: math.Sqrt(0.1 / 5), Nu: 2}.Quantile, func(p float64) float64 { return math.Sqrt(0.1 / -math.Log(p)) }
	for edition, method := range map[core.Edition]string{core.PublishedEdition: "adaptive", core.LatestEdition: "exact"} {
		plan, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "x,y\n1,2\n2,3\n3,5\n4,6\n", Edition: edition}, 40_000)
		drawtest.Follows(t, "slope", drawtest.Column(draws, 1), slope)
		drawtest.Follows(t, "sd", drawtest.Column(draws, 2), sd)
		if known := plan.Tables[0].Known; plan.Method != method || method == "exact" && !floats.EqualApprox(known[2].Numbers[1:], []float64{slope(0.975), sd(0.975)}, 1e-9) {
			t.Errorf("method %s has the limits %v", plan.Method, known)
		}
	}
}
