package regress

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
	"github.com/fidhost/fidhost/internal/law"
)

// exact returns the closed form for normal errors: σ² is the residual sum of squares over a
// chi-squared, and given σ the coefficients are normal about those of least squares.
func (m *model) exact() *core.Exact {
	freedom, squares := m.units-float64(m.Width), m.units*meanProduct(m.centre.residuals, m.centre.residuals, m.freq)
	student := func(p, centre, variance float64) float64 {
		return centre + StudentQuantile(freedom, p)*math.Sqrt(variance*squares/freedom)
	}
	return &core.Exact{
		Draw: func(rng *rand.Rand, theta []float64) {
			sigma, distances := math.Sqrt(squares/variate.ChiSquared(rng, freedom)), theta[m.Width+1:]
			for j := range distances {
				distances[j] = sigma * rng.NormFloat64() / math.Sqrt(m.units)
			}
			theta[m.Width] = sigma
			m.coefficients(theta[:m.Width], distances)
		},
		Parameter: func(j int, p float64) float64 {
			if j == m.Width {
				return math.Sqrt(squares / (2 * special.GammaUpperQuantile(freedom/2, p)))
			}
			var centre, variance float64
			for k, back := range m.Back {
				centre, variance = centre+m.centre.coefficients[k]*back[j], variance+back[j]*back[j]/m.units
			}
			if j == 0 {
				centre += m.offset
			}
			return student(p, centre, variance)
		},
		Prediction: func(row int, p float64) float64 {
			return student(p, m.shift(row)+floats.Dot(m.Row(row), m.centre.coefficients), 1+floats.Dot(m.Row(row), m.Row(row))/m.units)
		},
	}
}

// StudentQuantile returns that of the t distribution.
func StudentQuantile(nu, p float64) float64 { return law.StudentQuantile(nu, p) }
