package sparsereg

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// θ is in the data's own units. It holds the response at the predictors' centres, then σ, and then
// for each predictor of the model its index and its coefficient.
const levelAt, sigmaAt, termsAt = 0, 1, 2

// sampler makes independent draws: a model, then σ, then β.
func (s *search) sampler(probability []float64) func(context.Context) (core.Sampler, error) {
	through := floats.CumSum(make([]float64, len(probability)), probability)
	return core.Ready(func(_ context.Context, seed core.Seed, _ int) (core.Path, error) {
		c := &chain{search: s, through: through, rng: seed.Rand()}
		return core.EachTheta(c.draw), nil
	})
}

type chain struct {
	*search
	through []float64 // the models' cumulative probabilities
	rng     *rand.Rand
	last    *model
	factor  factor // of the last
	beta    []float64
}

func (c *chain) draw(_ context.Context, dst []float64, _ bool) ([]float64, error) {
	i, _ := slices.BinarySearch(c.through, c.rng.Float64()*c.through[len(c.through)-1])
	m, f := c.models[i], &c.factor
	if m != c.last {
		c.refactorise(f, m.terms) // a model that was recorded has a factor
		c.last = m
	}
	c.beta = append(c.beta[:0], f.effects...)
	sigma := c.drawGiven(m, f, c.beta, c.rng) * c.y.length
	dst = append(dst, c.y.centre+sigma*c.rng.NormFloat64()/math.Sqrt(c.units), sigma)
	for k, j := range m.terms {
		dst = append(dst, float64(c.predictor[j]), c.beta[k]*c.y.length/c.predictors[c.predictor[j]].length)
	}
	return dst, nil
}

// parameters reads the intercept, the coefficients of some ascending predictors, and σ.
func (d *design) parameters(reported []int) core.Reader {
	return core.EachDraw(func(theta []float64, _ *rand.Rand, dst []float64) {
		clear(dst)
		dst[0], dst[len(dst)-1] = theta[levelAt], theta[sigmaAt]
		for term := theta[termsAt:]; len(term) > 0; term = term[2:] {
			j, beta := int(term[0]), term[1]
			if place, found := slices.BinarySearch(reported, j); found {
				dst[1+place] = beta
			}
			dst[0] -= beta * d.predictors[j].centre
		}
	})
}

// predict draws a new observation in each new row.
func (d *design) predict(theta []float64, rng *rand.Rand, dst []float64) {
	for row := range dst {
		dst[row] = theta[levelAt] + theta[sigmaAt]*rng.NormFloat64()
		for term := theta[termsAt:]; len(term) > 0; term = term[2:] {
			x := d.predictors[int(term[0])]
			dst[row] += term[1] * (x.values[len(d.freq)+row] - x.centre)
		}
	}
}
