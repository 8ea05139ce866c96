package sparsereg

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// gibbs makes independent draws: a model, then σ, then β.
type gibbs struct {
	*search
	through []float64 // the models' cumulative probabilities

	places         map[int]int // of the reported predictors in a draw
	sdPlace, width int
}

func (g *gibbs) Start(_ context.Context, seed core.Seed, _ int) (core.Chain, error) {
	c := &chain{gibbs: g, rng: seed.Rand(), future: seed.Derive("prediction").Rand()}
	return core.EachSweep(g.width, func(_ context.Context, draw []float64) error {
		c.draw(draw)
		return nil
	}), nil
}

type chain struct {
	*gibbs
	rng, future *rand.Rand
	last        *model
	factor      factor // of the last
	beta        []float64
}

// draw picks a model, and gives its parameters and predictions in the data's own units.
func (c *chain) draw(dst []float64) {
	i, _ := slices.BinarySearch(c.through, c.rng.Float64()*c.through[len(c.through)-1])
	m, f := c.models[i], &c.factor
	if m != c.last {
		c.refactorise(f, m.terms) // a model that was recorded has a factor
		c.last = m
	}
	c.beta = append(c.beta[:0], f.effects...)
	sigma := c.drawGiven(m, f, c.beta, c.rng)
	clear(dst)
	sigma *= c.y.length
	level, predictions := c.y.centre+sigma*c.rng.NormFloat64()/math.Sqrt(c.units), dst[c.sdPlace+1:]
	dst[0], dst[c.sdPlace] = level, sigma
	for row := range predictions {
		predictions[row] = level + sigma*c.future.NormFloat64()
	}
	for k, j := range m.terms {
		x := c.predictors[c.predictor[j]]
		beta := c.beta[k] * c.y.length / x.length
		if place, reported := c.places[c.predictor[j]]; reported {
			dst[place] = beta
		}
		dst[0] -= beta * x.centre
		for row := range predictions {
			predictions[row] += beta * (x.values[len(c.freq)+row] - x.centre)
		}
	}
}
