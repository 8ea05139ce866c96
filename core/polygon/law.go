package polygon

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Law is a distribution of errors with a log-concave density. It works in logarithms, since a
// stray row may lie far out in a tail.
type Law interface {
	LogPDF(z float64) float64

	// LogTail returns log P(Z ≤ z), or log P(Z > z) if upper. Quantile inverts it.
	LogTail(z float64, upper bool) float64
	Quantile(logTail float64, upper bool) float64
}

// The laws.
type (
	// Normal is the standard normal.
	Normal struct{}

	// Logistic has the distribution function 1/(1 + exp(-z)).
	Logistic struct{}

	// Extreme is the logarithm of a standard exponential.
	Extreme struct{}
)

func mirrored(z float64, upper bool) float64 {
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
	switch z = mirrored(z, upper); {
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
		return mirrored(-distuv.UnitNormal.Quantile(-math.Expm1(min(logTail, 0))), upper)
	case logTail > -600 || math.IsInf(logTail, -1):
		return mirrored(distuv.UnitNormal.Quantile(math.Exp(logTail)), upper)
	}
	z := -math.Sqrt(-2 * logTail)
	for range 4 { // Newton's method, where the slope is nearly -z
		z -= (n.LogTail(z, false) - logTail) / (-z - 1/z)
	}
	return mirrored(z, upper)
}

// LogPDF implements [Law].
func (Logistic) LogPDF(z float64) float64 { return -math.Abs(z) - 2*math.Log1p(math.Exp(-math.Abs(z))) }

// LogTail implements [Law].
func (Logistic) LogTail(z float64, upper bool) float64 {
	odds := math.Exp(-math.Abs(z))
	if odds > 0.01 { // where the quicker logarithm loses two digits at most
		return min(mirrored(z, upper), 0) - math.Log(1+odds)
	}
	return min(mirrored(z, upper), 0) - math.Log1p(odds)
}

// Quantile implements [Law].
func (Logistic) Quantile(logTail float64, upper bool) float64 {
	return mirrored(logTail-logRest(logTail), upper)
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

// window is a law between two bounds, of which one may be infinite.
type window struct {
	lo, hi, width float64
	upper         bool    // it is measured in the upper tail
	near, share   float64 // the log of the larger tail, and the share of that within the window
	logP          float64
}

// narrow is the width below which a density is flat to rounding, and two tails would cancel.
const narrow = 1e-6

func newWindow(law Law, lo, hi, width float64) window {
	w := window{lo: lo, hi: hi, width: width, upper: math.IsInf(hi, 1) || lo > 0}
	inner, outer := hi, lo
	if w.upper {
		inner, outer = lo, hi
	}
	if width < narrow {
		w.logP = law.LogPDF(lo+width/2) + math.Log(width)
		return w
	}
	if w.near, w.share = law.LogTail(inner, w.upper), 1; math.IsInf(outer, 0) {
		w.logP = w.near
	} else {
		w.share = -math.Expm1(law.LogTail(outer, w.upper) - w.near)
		w.logP = w.near + math.Log(w.share)
	}
	return w
}

// logRate returns the log of the density at an end, over the window's probability.
func (w *window) logRate(law Law, end float64) float64 {
	if _, ok := law.(Logistic); ok && math.IsInf(w.width, 1) { // the density is the product of the tails
		return w.logP - mirrored(end, w.upper)
	}
	return law.LogPDF(end) - w.logP
}

// LogBetween returns log P(lo < Z ≤ hi). One end may be infinite.
func LogBetween(law Law, lo, hi float64) float64 { return newWindow(law, lo, hi, hi-lo).logP }

// depth returns how far in from one end lies a share u of the window.
func (w window) depth(law Law, u float64, fromTop bool) float64 {
	if w.width < narrow {
		return u * w.width
	}
	if fromTop == w.upper {
		u = 1 - u
	}
	return w.from(fromTop, law.Quantile(w.near+math.Log1p(-u*w.share), w.upper))
}

// from returns how far z is from one end.
func (w window) from(top bool, z float64) float64 {
	if top {
		return max(w.hi-z, 0)
	}
	return max(z-w.lo, 0)
}
