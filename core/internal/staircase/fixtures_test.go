package staircase

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
)

// The test laws take G* from gonum, so the oracle shares no code with the sampler.

type binomial float64 // its trials

func (m binomial) CDF(x, p float64) float64    { return special.BinomialCDF(x, float64(m), p) }
func (m binomial) LogPMF(x, p float64) float64 { return special.BinomialLogPMF(x, float64(m), p) }

func (m binomial) Inverse(x, u float64) float64 {
	switch {
	case x < 0:
		return 0
	case x >= float64(m):
		return 1
	case x == 0:
		return -math.Expm1(math.Log(u) / float64(m))
	case x == float64(m)-1:
		return math.Pow(1-u, 1/float64(m))
	}
	return mathext.InvRegIncBeta(x+1, float64(m)-x, 1-u)
}

type poisson float64 // its exposure

func (e poisson) CDF(x, rate float64) float64    { return special.PoissonCDF(x, float64(e)*rate) }
func (e poisson) LogPMF(x, rate float64) float64 { return special.PoissonLogPMF(x, float64(e)*rate) }

func (e poisson) Inverse(x, u float64) float64 {
	switch {
	case x < 0:
		return 0
	case x == 0:
		return -math.Log(u) / float64(e)
	}
	return mathext.GammaIncRegCompInv(x+1, u) / float64(e)
}

// binomialCounts takes rows of successes, trials and frequency.
func binomialCounts(rows ...[3]float64) *core.Counts {
	c := &core.Counts{Min: 0, Max: 1, Pooled: 0.4, Separable: &core.Separable{
		Basis:  func(p float64) (a, b float64) { return math.Log(p), math.Log1p(-p) },
		Slopes: func(p float64) (a, b float64) { return 1 / p, 1 / (1 - p) },
	}}
	var laws core.Laws
	for _, r := range rows {
		c.X, c.Freq, laws = append(c.X, r[0]), append(c.Freq, r[2]), append(laws, binomial(r[1]))
		c.Separable.Weights = append(c.Separable.Weights, [2]float64{r[0], r[1] - r[0]})
	}
	c.Monotone = laws
	return c
}

// poissonCounts takes rows of count, exposure and frequency.
func poissonCounts(rows ...[3]float64) *core.Counts {
	c := &core.Counts{Min: 0, Max: math.Inf(1), Pooled: 0.7, Separable: &core.Separable{
		Basis:  func(rate float64) (a, b float64) { return math.Log(rate), -rate },
		Slopes: func(rate float64) (a, b float64) { return 1 / rate, 1 },
	}}
	var laws core.Laws
	for _, r := range rows {
		c.X, c.Freq, laws = append(c.X, r[0]), append(c.Freq, r[2]), append(laws, poisson(r[1]))
		c.Separable.Weights = append(c.Separable.Weights, [2]float64{r[0], r[1]})
	}
	c.Monotone = laws
	return c
}

// batchOnly hides that a model could be asked one question at a time, as the
// plugin boundary does.
type batchOnly struct{ core.Monotone }
