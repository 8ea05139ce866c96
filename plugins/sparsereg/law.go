package sparsereg

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core/variate"
)

// model is a set of the screened predictors.
type model struct {
	terms    []int   // ascending
	rss      float64 // as a share of y's own sum of squares
	log      float64 // of its weight
	expanded bool
}

// weightOf is equation (13), with the intercept counted in the model's size. That changes with the
// unit of y, so y is put in units of the noise. Until the noise is estimated, the extended BIC
// stands in, which needs no unit.
func (s *search) weightOf(terms int) weight {
	size, half := float64(terms), s.freedom(terms)/2
	penalty := size/2*math.Log(s.units) + s.gamma*s.multiplicity(size)
	if s.noise == 0 {
		return weight{-penalty, half}
	}
	logGamma, _ := math.Lgamma(half)
	return weight{logGamma - (half-0.5)*math.Log(math.Pi/s.noise) - penalty, half - 0.5}
}

// multiplicity is the log of the number of models of a size, which is the price of searching among them.
//
// Past half of the predictors that number falls, so that as published one more is rewarded, though it
// be noise. In the default each multiplies it by at least √(2π), and so costs no less than under BIC.
func (s *search) multiplicity(size float64) float64 {
	p, counted, least := float64(len(s.predictors)), size, math.Sqrt(2*math.Pi)
	if s.guarded {
		counted = min(size, math.Floor((p+1)/(least+1))) // the last k with (p - k + 1)/k ≥ least
	}
	return combin.LogGeneralizedBinomial(p, counted) + (size-counted)*math.Log(least)
}

// weight is that of the models of one size: exp(constant) over a power of rss.
type weight struct{ constant, power float64 }

func (w weight) log(rss float64) float64 { return w.constant - w.power*math.Log(rss) }
func (w weight) rss(log float64) float64 { return math.Exp((w.constant - log) / w.power) }

// drawGiven is equations (8) to (10). Given a model, σ² is its rss over a chi-squared, and given
// σ the coefficients are normal about those of least squares. It returns σ, and turns beta from
// the effects of the model's factor into the coefficients.
func (d *design) drawGiven(m *model, f *factor, beta []float64, rng *rand.Rand) (sigma float64) {
	sigma = math.Sqrt(m.rss / variate.ChiSquared(rng, d.freedom(len(m.terms))))
	for k := range beta {
		beta[k] += sigma * rng.NormFloat64()
	}
	f.Backward(beta)
	return sigma
}

// freedom is that of the errors, in a model of so many terms and the intercept.
func (d *design) freedom(terms int) float64 { return d.units - float64(terms) - 1 }
