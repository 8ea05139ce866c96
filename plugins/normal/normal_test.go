package normal

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConformance(t *testing.T) {
	conformtest.Run(t, Model{},
		conform.Case{CSV: example, Set: map[string]string{"norm": "2"}},
		conform.Case{CSV: example, Set: map[string]string{"resolution": "0.1"}},
		conform.Case{CSV: "left,right\n1,1\n2,2\n4,4\n3,Inf\n"},
	)
}

// The values have mean 3 and standard deviation 2. Fine rounding must change nothing.
func TestStudentsAndTheChiSquaredLimits(t *testing.T) {
	for _, resolution := range []string{"", "1e-4", "1e-9"} {
		_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "x\n1\n3\n5\n", Set: map[string]string{"resolution": resolution}}, 40_000)
		drawtest.Follows(t, "mean "+resolution, drawtest.Column(draws, 0), distuv.StudentsT{Mu: 3, Sigma: 2 / math.Sqrt(3), Nu: 2}.Quantile)
		drawtest.Follows(t, "sd "+resolution, drawtest.Column(draws, 1), func(p float64) float64 { return 2 / math.Sqrt(-math.Log(p)) })
	}
}

// The inverse set is a triangle: the two ends of the reading with no spread, and the fit that
// puts the least and the greatest error on those ends.
func TestEveryReadingTheSame(t *testing.T) {
	plan, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "x,freq\n5,6\n", Set: map[string]string{"resolution": "2"}}, 30_000)
	var oracle [][]float64
	rng := core.Seed{2}.Rand()
	for range 30_000 {
		least, greatest := math.Inf(1), math.Inf(-1)
		for range 6 {
			z := rng.NormFloat64()
			least, greatest = min(least, z), max(greatest, z)
		}
		sd := 2 / (greatest - least)
		oracle = append(oracle, [][]float64{{4, 0}, {6, 0}, {4 - sd*least, sd}}[rng.IntN(3)])
	}
	if drawtest.Compare(t, draws, oracle); len(plan.Warnings) != 1 {
		t.Errorf("got the warnings %q", plan.Warnings)
	}
}
