package boundary

import (
	"math"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/plugins/mnm/internal/reference"
)

func TestReferenceValues(t *testing.T) {
	reference.Each(t, func(t *testing.T, c reference.Case) {
		f := New(len(c.X))
		c.BLeast.Check(t, "least B", f.Least())
		null := f.Simulate(core.Seed{1}.Rand(), 1_000_000)
		for _, q := range c.Quantiles {
			q.Check(t, "quantile of B(U)", null.Quantile(q.P))
		}
	})
}

func TestBlocksOfRanksKeepTheDistribution(t *testing.T) {
	const n, draws = 400, 20_000
	f, rng := New(n), core.Seed{1}.Rand()
	u := make([]float64, n)
	terms := f.Terms(u, slices.Repeat([]float64{1}, n))
	plain := make([]float64, draws)
	for d := range plain {
		for i := range u {
			u[i] = rng.Float64()
		}
		slices.Sort(u)
		for i, term := range terms {
			plain[d] += term.At(u[i], 1-u[i])
		}
	}
	null := f.Simulate(rng, draws)
	rng.Shuffle(draws, func(i, j int) { null[i], null[j] = null[j], null[i] })
	drawtest.Same(t, "B(U)", null, plain)
}

func TestTiesAddTheirWeights(t *testing.T) {
	f, means, mass := New(5), []float64{-1, 2}, []float64{0.3, 0.7}
	tied := Mixture(f.Terms([]float64{0, 1}, []float64{2, 3}), means, mass)
	if apart := Mixture(f.Terms([]float64{0, 0, 1, 1, 1}, []float64{1, 1, 1, 1, 1}), means, mass); math.Abs(tied-apart) > 1e-12 {
		t.Errorf("B is %v with frequencies and %v without", tied, apart)
	}
}

func TestASmallSampleOfBErrsOnTheSafeSide(t *testing.T) {
	null := Null{1, 2, 3}
	if got := []float64{null.Quantile(0.5), null.Quantile(0.8), null.Plausibility(0), null.Plausibility(9)}; !slices.Equal(got, []float64{2, math.Inf(1), 1, 0.25}) {
		t.Errorf("got %v", got)
	}
}
