package linreg

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/core/special"
)

// normal is the standard normal distribution.
type normal struct{}

func (normal) LogPDF(u float64) float64   { return -u*u/2 - math.Log(2*math.Pi)/2 }
func (normal) CDF(u float64) float64      { return distuv.UnitNormal.CDF(u) }
func (normal) Quantile(p float64) float64 { return distuv.UnitNormal.Quantile(p) }
func (normal) Tail() float64              { return math.Inf(1) }

// student is the t distribution, for which ν/(ν + U²) is Beta(ν/2, ½).
type student struct{ nu, logPeak float64 }

func (s student) LogPDF(u float64) float64 { return s.logPeak - (s.nu+1)/2*math.Log1p(u*u/s.nu) }
func (s student) Tail() float64            { return s.nu }

func (s student) CDF(u float64) float64 {
	both, _ := special.BetaTails(s.nu/2, 0.5, s.nu/(s.nu+u*u))
	if u > 0 {
		return 1 - both/2
	}
	return both / 2
}

func (s student) Quantile(p float64) float64 { return regress.StudentQuantile(s.nu, p) }
