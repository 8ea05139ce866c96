package multinomial

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConformance(t *testing.T) {
	conformtest.Run(t, Model{}, conform.Case{CSV: "category\nb\na\nb\n", Set: map[string]string{"order": "rows"}})
}

const counts = "category,count\na,2\nb,0\nc,3\nd,1\n"

// A vertex adds the spare count to one category in four, so each margin mixes two betas.
func TestUnorderedMargins(t *testing.T) {
	_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: counts}, 20_000)
	drawtest.Follows(t, "least", drawtest.Column(draws, 0), distuv.Beta{Alpha: 2, Beta: 5}.Quantile)
	drawtest.Follows(t, "greatest", drawtest.Column(draws, 2), distuv.Beta{Alpha: 3, Beta: 4}.Quantile)
	rng, oracle := core.Seed{2}.Rand(), make([]float64, 20_000)
	for i := range oracle {
		spare := float64(i % 4 / 3)
		oracle[i] = distuv.Beta{Alpha: 2 + spare, Beta: 5 - spare, Src: rng}.Rand()
	}
	drawtest.Same(t, "vertex", drawtest.Column(draws, 1), oracle)
}

// The oracle sorts six uniforms, and puts each cut at one end of the gap that it must lie in.
func TestOrderedAgainstSortedUniforms(t *testing.T) {
	_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: counts, Set: map[string]string{"order": "rows"}}, 20_000)
	var oracle [][]float64
	rng, u := core.Seed{2}.Rand(), make([]float64, 6)
	for len(oracle) < 20_000 {
		for i := range u {
			u[i] = rng.Float64()
		}
		slices.Sort(u)
		if q := []float64{u[1+rng.IntN(2)], u[1+rng.IntN(2)], u[4+rng.IntN(2)]}; q[0] <= q[1] {
			oracle = append(oracle, []float64{
				u[1], q[0], u[2], 0, q[1] - q[0], u[2] - u[1], u[4] - u[2], q[2] - q[1], u[5] - u[1], 1 - u[5], 1 - q[2], 1 - u[4],
			})
		}
	}
	drawtest.Compare(t, draws, oracle)
}
