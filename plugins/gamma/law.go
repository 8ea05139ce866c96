package gamma

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// quantile is G(u, θ): the quantile of Gamma(α, 1), over λ.
func quantile(theta []float64, _ int, u float64) float64 {
	return math.Exp(special.LogGammaQuantile(theta[shapeAt], u) - theta[logRateAt])
}

// tails returns F(x) and 1 - F(x).
func tails(theta []float64, x float64) (lower, upper float64) {
	return special.LogGammaTails(theta[shapeAt], math.Log(max(x, 0))+theta[logRateAt])
}

func cdf(theta []float64, _ int, x float64) float64 {
	lower, _ := tails(theta, x)
	return lower
}

func logPDF(theta []float64, _ int, x float64) float64 {
	return special.LogGammaPDF(theta[shapeAt], math.Log(x)+theta[logRateAt]) - math.Log(x)
}

// logLikelihood is that of the exact values. Here and below, logScaled is log(λx̄).
func (f *family) logLikelihood(shape, logScaled float64) float64 {
	return f.n * (special.LogGammaPDF(shape, logScaled) - (shape-1)*f.deficit - f.logMean)
}

// logJacobian is log D(dG/dθ), in log α and log λ. The column dG/d log λ is -x, and the norm has it
// already. The other is x times the shift, plus x, which D ignores. The shift falls with x, so every
// pair's determinant has one sign.
func (f *family) logJacobian(shape, logScaled float64, s *scratch) float64 {
	s.shift.Reset(shape)
	scaled := math.Exp(logScaled)
	for i, ratio := range f.ratios {
		s.column[i] = ratio * s.shift.At(scaled*ratio, logScaled+f.logs[i])
	}
	return f.norm.Log(s.column) + 2*f.logMean
}

// inverse is Q, for two rows. The ratio of two quantiles does not depend on the rate, and falls as
// the shape rises. So the ratio of the values gives the shape, and then either gives the rate.
func (f *family) inverse(rows []int, u, z []float64) bool {
	gap := f.logs[rows[1]] - f.logs[rows[0]]
	if gap*(u[1]-u[0]) <= 0 {
		return false
	}
	logShape := f.searchShape(func(shape float64) float64 {
		return (special.LogGammaQuantile(shape, u[1]) - special.LogGammaQuantile(shape, u[0])) / gap
	})
	f.place(z, logShape, rows[0], u[0])
	return true
}
