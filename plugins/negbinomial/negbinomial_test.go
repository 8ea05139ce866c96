package negbinomial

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
	const edges = "trials,successes\n3,3\n1,1\n400,2\n"
	conformtest.Run(t, Model{}, conform.Case{CSV: edges}, conform.Case{CSV: edges, Set: map[string]string{"mixing": "none"}})
}

func TestOnePIsAMixtureOfTwoBetas(t *testing.T) {
	_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "trials,successes\n9,2\n5,1\n", Set: map[string]string{"mixing": "none"}}, 20_000)
	rng, oracle := core.Seed{2}.Rand(), make([]float64, 20_000)
	for i := range oracle {
		oracle[i] = distuv.Beta{Alpha: 3, Beta: float64(11 + i%2), Src: rng}.Rand()
	}
	drawtest.Same(t, "p", drawtest.Column(draws, 0), oracle)
}

// With one success, T = t if p lies in (1 - u^(1/t), 1 - u^(1/(t-1))]. Two units are rejected if
// their intervals and their heights are in opposite orders.
func TestDeconvolutionAgainstRejectionSampling(t *testing.T) {
	plan, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "trials,successes\n1,1\n6,1\n"}, 30_000)
	point := plan.Tables[0].Key.Len() / 3
	at, rng := plan.Tables[0].Key.Numbers[point], core.Seed{2}.Rand()
	var lower, upper []float64
	for len(lower) < 30_000 {
		u, v, w := rng.Float64(), rng.Float64(), [2]float64{rng.Float64(), rng.Float64()}
		left, right := [2]float64{1 - u, 1 - math.Pow(v, 1.0/6)}, [2]float64{1, 1 - math.Pow(v, 1.0/5)}
		if right[1] <= left[0] && w[1] > w[0] {
			continue
		}
		lo, hi := 0.0, 1.0
		for i := range 2 {
			if right[i] <= at {
				lo = max(lo, w[i])
			} else if left[i] > at {
				hi = min(hi, w[i])
			}
		}
		lower, upper = append(lower, lo), append(upper, hi)
	}
	drawtest.Same(t, "lower bound", drawtest.Column(draws, 2*point), lower)
	drawtest.Same(t, "upper bound", drawtest.Column(draws, 2*point+1), upper)
}
