package metropolis

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// Integral returns the logarithm of the target's integral, by importance sampling from the
// fitted mixture, and its standard error.
func (s *Sampler) Integral(ctx context.Context, seed core.Seed, draws int) (log, standardError float64, err error) {
	m, rng, sample := newMixture(s.components), seed.Rand(), points{Target: s.target}
	sample.reset(block)
	var weights []float64
	for len(weights) < draws {
		for i := range block {
			m.draw(rng, sample.at(i))
		}
		if err := sample.evaluate(ctx); err != nil {
			return 0, 0, err
		}
		for i := range block {
			weights = append(weights, sample.log(i)-m.log(sample.at(i)))
		}
	}
	log = floats.LogSumExp(weights) - math.Log(float64(len(weights)))
	for i := range weights {
		weights[i] = math.Exp(weights[i] - log)
	}
	return log, stat.StdDev(weights, nil) / math.Sqrt(float64(len(weights))), nil
}
