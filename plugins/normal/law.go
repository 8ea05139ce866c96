package normal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/core/polygon"
)

// unit is the law of Z. A θ is μ and then σ.
var unit polygon.Normal

// quantile is G(u, θ).
func quantile(theta []float64, _ int, u float64) float64 {
	return theta[0] + theta[1]*distuv.UnitNormal.Quantile(u)
}

func cdf(theta []float64, _ int, x float64) float64 {
	return distuv.UnitNormal.CDF((x - theta[0]) / theta[1])
}

// tails returns F(x) and 1 - F(x).
func tails(theta []float64, x float64) (lower, upper float64) {
	return cdf(theta, 0, x), distuv.UnitNormal.CDF((theta[0] - x) / theta[1])
}

func logPDF(theta []float64, _ int, x float64) float64 {
	return unit.LogPDF((x-theta[0])/theta[1]) - math.Log(theta[1])
}

// logJacobian returns log σJ, which is a constant: the columns of dG/dθ are 1 and (x - μ)/σ.
func logJacobian(x, freq []float64, norm core.Norm) float64 {
	return jacobian.NewOrdered(freq, norm, slices.Repeat([]float64{1}, len(x))).Log(x)
}

// inverse is Q, for two values. It returns σ and the first value's Z, so μ is x1 - σ·z1.
func inverse(x1, x2 float64, u []float64) (sd, z1 float64) {
	z1 = distuv.UnitNormal.Quantile(u[0])
	return (x2 - x1) / (distuv.UnitNormal.Quantile(u[1]) - z1), z1
}
