package wavelet

import (
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core/variate"
)

// The wavelet transform is orthonormal, so each coefficient w of the series is the curve's plus σZ.
// Equation (12) is the joint density of a tree, σ, and the curve's coefficients in that tree. It
// is their normal likelihood, times the tree's Jacobian, times a penalty for each that is kept.

// tree says which coefficients are kept. The first two always are, and at most half.
type tree struct {
	kept     []bool
	size     int
	rss      float64 // of the others
	jacobian float64 // their mean size
}

// measure finds a tree's size, and what it leaves to the noise.
func (s *series) measure(t *tree) {
	t.size, t.rss, t.jacobian = 0, 0, 0
	for k, w := range s.w {
		if t.kept[k] {
			t.size++
		} else {
			t.rss, t.jacobian = t.rss+w*w, t.jacobian+math.Abs(w)
		}
	}
	t.jacobian /= float64(max(len(s.w)-t.size, 1))
}

// logCost is the log of the factor that each kept coefficient brings to the density given σ, beside
// exp(w²/2σ²). It is the coefficient's normal integral, times the penalty 1/√n.
func (s *series) logCost(sigma float64) float64 {
	return math.Log(2*math.Pi/float64(len(s.w)))/2 + math.Log(sigma)
}

// drawSigma draws σ given a tree: σ² is the rss over a chi-squared.
func (s *series) drawSigma(t *tree, rng *rand.Rand) float64 {
	return math.Sqrt(t.rss / variate.ChiSquared(rng, float64(len(s.w)-t.size)))
}

// drawCoefficients draws the curve's, given both: one that is kept is normal about its w, and any other is 0.
func (s *series) drawCoefficients(dst []float64, t *tree, sigma float64, rng *rand.Rand) {
	for k, w := range s.w {
		if dst[k] = 0; t.kept[k] {
			dst[k] = w + sigma*rng.NormFloat64()
		}
	}
}
