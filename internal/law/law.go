// Package law has the distributions of a model's errors, each in its standard form.
package law

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Law is a distribution of errors. It works in logarithms, since a stray row
// may lie far out in a tail.
type Law interface {
	LogPDF(z float64) float64

	// LogTail returns log P(Z ≤ z), or log P(Z > z) if upper. Quantile inverts it.
	LogTail(z float64, upper bool) float64
	Quantile(logTail float64, upper bool) float64
}

// Tails returns P(Z ≤ z) and P(Z > z).
func Tails(l Law, z float64) (lower, upper float64) {
	return math.Exp(l.LogTail(z, false)), math.Exp(l.LogTail(z, true))
}

// At returns the p-quantile.
func At(l Law, p float64) float64 { return l.Quantile(math.Log(p), false) }

// The laws whose densities are smooth and log-concave.
type (
	// Normal is the standard normal.
	Normal struct{}

	// Logistic has the distribution function 1/(1 + exp(-z)).
	Logistic struct{}

	// Extreme is the logarithm of a standard exponential.
	Extreme struct{}
)

// Mirrored returns z, or -z for the upper tail.
func Mirrored(z float64, upper bool) float64 {
	if upper {
		return -z
	}
	return z
}

// logRest returns log(1 - p) from log p.
func logRest(log float64) float64 {
	if log > -math.Ln2 {
		return math.Log(-math.Expm1(log))
	}
	return math.Log1p(-math.Exp(log))
}

// LogPDF implements [Law].
func (Normal) LogPDF(z float64) float64 { return -z*z/2 - math.Log(2*math.Pi)/2 }

// LogTail implements [Law].
func (n Normal) LogTail(z float64, upper bool) float64 {
	switch z = Mirrored(z, upper); {
	case z > 0:
		return math.Log1p(-math.Erfc(z/math.Sqrt2) / 2)
	case z > -35:
		return math.Log(math.Erfc(-z/math.Sqrt2) / 2)
	}
	s := 1 / (z * z) // the asymptotic series of Mills's ratio
	return n.LogPDF(z) - math.Log(-z) + math.Log1p(-s*(1-3*s*(1-5*s*(1-7*s))))
}

// Quantile implements [Law].
func (n Normal) Quantile(logTail float64, upper bool) float64 {
	switch {
	case logTail > -math.Ln2:
		return Mirrored(-distuv.UnitNormal.Quantile(-math.Expm1(min(logTail, 0))), upper)
	case logTail > -600 || math.IsInf(logTail, -1):
		return Mirrored(distuv.UnitNormal.Quantile(math.Exp(logTail)), upper)
	}
	z := -math.Sqrt(-2 * logTail)
	for range 4 { // Newton's method, where the slope is nearly -z
		z -= (n.LogTail(z, false) - logTail) / (-z - 1/z)
	}
	return Mirrored(z, upper)
}

// LogPDF implements [Law].
func (Logistic) LogPDF(z float64) float64 { return -math.Abs(z) - 2*math.Log1p(math.Exp(-math.Abs(z))) }

// LogTail implements [Law].
func (Logistic) LogTail(z float64, upper bool) float64 {
	odds := math.Exp(-math.Abs(z))
	if odds > 0.01 { // where the quicker logarithm loses two digits at most
		return min(Mirrored(z, upper), 0) - math.Log(1+odds)
	}
	return min(Mirrored(z, upper), 0) - math.Log1p(odds)
}

// Quantile implements [Law].
func (Logistic) Quantile(logTail float64, upper bool) float64 {
	return Mirrored(logTail-logRest(logTail), upper)
}

// LogPDF implements [Law].
func (Extreme) LogPDF(z float64) float64 { return z - math.Exp(z) }

// LogTail implements [Law].
func (Extreme) LogTail(z float64, upper bool) float64 {
	switch {
	case upper:
		return -math.Exp(z)
	case z < -40:
		return z
	}
	return logRest(-math.Exp(z))
}

// Quantile implements [Law].
func (Extreme) Quantile(logTail float64, upper bool) float64 {
	switch {
	case upper:
		return math.Log(-logTail)
	case logTail < -40:
		return logTail
	}
	return math.Log(-logRest(logTail))
}
