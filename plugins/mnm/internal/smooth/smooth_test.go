package smooth

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
)

// With many standard normal means, the posterior of a row with an error of 1 is N(x/2, 1/2).
func TestOnAverageThePosteriorIsTheOracles(t *testing.T) {
	rng, x, ones := core.Seed{1}.Rand(), make([]float64, 5000), slices.Repeat([]float64{1}, 5000)
	for i := range x {
		x[i] = math.Sqrt2 * rng.NormFloat64()
	}
	slices.Sort(x)
	pool, err := New(t.Context(), x, ones, ones, rng)
	if err != nil {
		t.Fatal(err)
	}
	var covered, length, miss float64
	for _, value := range x {
		posterior, truth := pool.Posterior(value, 1), distuv.Normal{Mu: value / 2, Sigma: math.Sqrt(0.5)}
		lower, upper := posterior.Limits(0.025)
		covered, length = covered+(truth.CDF(upper)-truth.CDF(lower))/5000, length+(upper-lower)/5000
		miss += math.Abs(posterior.Mean-truth.Mu) / 5000
	}
	if covered < 0.93 || length > 1.05*2*1.96*math.Sqrt(0.5) || miss > 0.05 {
		t.Errorf("the limits cover %.3f with a length of %.2f, and the estimates are %.3f from the oracle's", covered, length, miss)
	}
}

func TestANewMeanMayBeOfTheRareClass(t *testing.T) {
	rng, x, ones := core.Seed{1}.Rand(), make([]float64, 300), slices.Repeat([]float64{1}, 300)
	for i := range x {
		if x[i] = rng.NormFloat64(); i%10 == 0 {
			x[i] += 6
		}
	}
	slices.Sort(x)
	pool, err := New(t.Context(), x, ones, ones, rng)
	if err != nil {
		t.Fatal(err)
	}
	if lower, upper := pool.Next().Limits(0.025); lower > 0 || lower < -2.5 || upper < 6 || upper > 8.5 {
		t.Errorf("the means are 0 and 6, and a new one is put from %.2f to %.2f", lower, upper)
	}
}
