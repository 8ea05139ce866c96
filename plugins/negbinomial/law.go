package negbinomial

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// law is that of x = -T, for r successes. T is at least t if t - 1 trials have fewer than r.
type law struct{ r float64 }

// CDF is G(x, p).
func (l law) CDF(x, p float64) float64 {
	if -x <= l.r {
		return 1
	}
	return special.BinomialCDF(l.r-1, -x-1, p)
}

// Inverse is G*(x, u), the 1-u quantile of Beta(r, t-r).
func (l law) Inverse(x, u float64) float64 {
	if -x <= l.r {
		return 1
	}
	return special.BetaUpperQuantile(l.r, -x-l.r, u)
}

// LogPMF is log g(x | p).
func (l law) LogPMF(x, p float64) float64 {
	return math.Log(l.r/-x) + special.BinomialLogPMF(l.r, -x, p)
}

// wait is the law of T itself, for simulation.
type wait struct{ law }

func (w wait) CDF(t, p float64) float64 { return 1 - w.law.CDF(-t-1, p) }
