package weibull

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
)

// With y = x - location, the cumulative hazard is H = (y/scale)^shape, and is a standard exponential.
// Distances are in spans of the data, and coordinates.go goes between x and log H without loss.

// quantile is G(u, θ): the x at which H is -log(1-u).
func (f *family) quantile(theta []float64, _ int, u float64) float64 {
	return f.valueAt(theta, math.Log(-math.Log1p(-u)))
}

// tails returns F(x) = 1 - exp(-H), and 1 - F(x).
func (f *family) tails(theta []float64, x float64) (lower, upper float64) {
	hazard := math.Exp(f.logHazard(theta, x))
	return -math.Expm1(-hazard), math.Exp(-hazard)
}

func (f *family) cdf(theta []float64, _ int, x float64) float64 {
	lower, _ := f.tails(theta, x)
	return lower
}

// logPDF is the log of shape·H·exp(-H)/y.
func (f *family) logPDF(theta []float64, _ int, x float64) float64 {
	logH := f.logHazard(theta, x)
	return math.Log(theta[shapeAt]/f.span) + logH - math.Exp(logH) - logDistance(theta, logH)
}

// newNorm prepares the Jacobian. The columns of dG/dθ span 1, y and y log y, or with a known
// location only the last two. All but y log y span the same at any θ, so the norm keeps them.
func (f *family) newNorm(norm core.Norm) *jacobian.Ordered {
	if !f.known {
		return jacobian.NewOrdered(f.Freq, norm, slices.Repeat([]float64{1}, len(f.spans)), f.spans)
	}
	y := slices.Clone(f.spans)
	floats.AddConst((f.least-f.location)/f.span, y)
	return jacobian.NewOrdered(f.Freq, norm, y)
}

// logJacobian is log D(dG/dθ) in the location, log shape and log scale, for a location that is
// d spans below the least value. It overwrites the levels, which are log y.
func (f *family) logJacobian(levels []float64, d float64) float64 {
	return f.norm.Log(f.yLogY(levels, d)) + float64(f.dim())*math.Log(f.span)
}
