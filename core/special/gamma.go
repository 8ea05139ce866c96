package special

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// GammaTails returns P(X ≤ x) and P(X > x) for X ~ Gamma(shape, 1): the
// regularised incomplete gamma functions. Each keeps its relative precision when
// small. A shape of 0 is a point mass at 0.
func GammaTails(shape, x float64) (lower, upper float64) {
	switch {
	case !(shape >= 0) || math.IsInf(shape, 1) || math.IsNaN(x):
		return math.NaN(), math.NaN()
	case x < 0 || x == 0 && shape > 0:
		return 0, 1
	case shape < negligible || math.IsInf(x, 1):
		return 1, 0
	case shape >= asymptotic:
		sd := math.Sqrt(shape)
		return uniformTails(deviance(shape, x, shape-x), (x-shape)/sd, 1/(3*sd))
	case x < shape:
		if lower = mathext.GammaIncReg(shape, x); lower < 0.9 {
			return lower, 1 - lower
		}
		return min(lower, 1), mathext.GammaIncRegComp(shape, x)
	default:
		upper = mathext.GammaIncRegComp(shape, x)
		return 1 - upper, upper
	}
}

// GammaQuantile returns the x with P(X ≤ x) = p for X ~ Gamma(shape, 1).
func GammaQuantile(shape, p float64) float64 { return gammaQuantile(shape, p, 1-p) }

// GammaUpperQuantile returns the x with P(X > x) = q for X ~ Gamma(shape, 1).
func GammaUpperQuantile(shape, q float64) float64 { return gammaQuantile(shape, 1-q, q) }

func gammaQuantile(shape, lower, upper float64) float64 {
	if shape == 0 && !math.IsNaN(lower) {
		return 0
	}
	// The search is in log(x/scale), which is near 0 and so finely spaced.
	scale := max(shape, 1)
	tails := func(z float64) (float64, float64) { return GammaTails(shape, scale*math.Exp(z)) }
	return scale * math.Exp(quantile(tails, lower, upper, 0, 1/math.Sqrt(scale)))
}
