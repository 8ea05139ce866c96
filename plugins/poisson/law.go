package poisson

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// law is Poisson(exposure·rate). Its data-generating equation is X = G⁻¹(U, rate).
type law struct{ exposure float64 }

// CDF is G(x, rate).
func (l law) CDF(x, rate float64) float64 { return special.PoissonCDF(x, l.exposure*rate) }

// Inverse is G*(x, u), the 1-u quantile of Gamma(x+1, exposure): Remark 1 of the paper.
func (l law) Inverse(x, u float64) float64 { return special.GammaUpperQuantile(x+1, u) / l.exposure }

// LogPMF is log g(x | rate).
func (l law) LogPMF(x, rate float64) float64 { return special.PoissonLogPMF(x, l.exposure*rate) }

// basis and its slopes separate log g(x | rate) = c + x log(rate) - exposure·rate.
func basis(rate float64) (a, b float64)  { return math.Log(rate), -rate }
func slopes(rate float64) (a, b float64) { return 1 / rate, 1 }
