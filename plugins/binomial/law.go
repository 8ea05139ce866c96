package binomial

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// law is Binomial(m, p), for a row with m trials. Its data-generating equation is
// X = G⁻¹(U, p).
type law struct{ m float64 }

// CDF is G(x, p).
func (l law) CDF(x, p float64) float64 { return special.BinomialCDF(x, l.m, p) }

// Inverse is G*(x, u), the 1-u quantile of Beta(x+1, m-x): Remark 1 of the paper.
func (l law) Inverse(x, u float64) float64 { return special.BetaUpperQuantile(x+1, l.m-x, u) }

// LogPMF is log g(x | p).
func (l law) LogPMF(x, p float64) float64 { return special.BinomialLogPMF(x, l.m, p) }

// basis, its slopes and the weights separate log g(x | p) = c + x log p + (m-x) log(1-p).
func basis(p float64) (a, b float64)       { return math.Log(p), math.Log1p(-p) }
func slopes(p float64) (a, b float64)      { return 1 / p, 1 / (1 - p) }
func (l law) weights(x float64) [2]float64 { return [2]float64{x, l.m - x} }
