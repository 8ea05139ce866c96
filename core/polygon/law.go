package polygon

import (
	"math"

	"github.com/fidhost/fidhost/internal/law"
)

// Law is a distribution of errors, whose density must here be log-concave. It works in logarithms,
// since a stray row may lie far out in a tail.
type Law interface {
	LogPDF(z float64) float64

	// LogTail returns log P(Z ≤ z), or log P(Z > z) if upper. Quantile inverts it.
	LogTail(z float64, upper bool) float64
	Quantile(logTail float64, upper bool) float64
}

// The laws.
type (
	// Normal is the standard normal.
	Normal struct{ law.Normal }
	// Logistic has the distribution function 1/(1 + exp(-z)).
	Logistic struct{ law.Logistic }
	// Extreme is the logarithm of a standard exponential.
	Extreme struct{ law.Extreme }
)

func mirrored(z float64, upper bool) float64 { return law.Mirrored(z, upper) }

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
