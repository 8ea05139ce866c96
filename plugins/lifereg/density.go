package lifereg

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core/polygon"
)

// density is the fiducial density in τ = 1/σ and γ = β/σ, where a row's error is τy - xγ.
//
// The inverse set is a polytope in those, and its vertices have the density L·Σ Π hᵢ |det|, summed over
// tuples of the rows' ends, where hᵢ is the rate at which an error lies on an end. For an exact row
// that rate is 1/τ, which gives the usual Jacobian. A row with one end is in half the vertices that it
// could be, which gives the half-correction. The sum has too many terms, so each row's rate enters once,
// to the power of its leverage: the share of the tuples that it is in. The density is then
//
//	L(γ, τ) · Π rᵢ^leverageᵢ,  with rᵢ = 1/τ, √(h(lo)·h(hi)) or √h.
//
// It is exact for complete samples, and for tests that stop at a failure. With delayed entry each rate
// is that of the row's conditional distribution. In few rows the change that this makes leaves σ too
// small, so it counts for half a parameter less.
type density struct {
	*sample
	exactLeverage float64
	tempering     float64 // of the part of a rate that is due to entry
	logTimes      float64 // the sum over the exact units, which a density of log time lacks
	width         int     // of θ

	// The coordinates z are about standard normal. The last gives log τ, if σ is unknown, and γ follows τ.
	mode     []float64 // γ and then τ
	axes     *mat.TriDense
	logScale float64 // makes J the model's own at the mode

	columns [][]float64 // of the basis, over the rows
	buffers sync.Pool
}

// terms returns what a row adds to log L and to log J, where xγ is eta. The density's own power of τ is left out.
func (d *density) terms(r *row, eta, tau float64) (logL, logJ float64) {
	lo, hi := tau*r.lo-eta, tau*r.hi-eta
	switch {
	case r.isExact():
		logL = d.LogPDF(lo)
	case math.IsInf(hi, 1):
		logL = d.LogTail(lo, true)
	default:
		logL = polygon.LogBetween(d.Law, lo, hi)
	}
	late := !math.IsInf(r.entry, -1)
	if !late && (r.isExact() || r.tied) {
		return r.freq * logL, 0
	}

	lasted, entryHazard := 0.0, math.Inf(-1)
	if late {
		entry := tau*r.entry - eta
		lasted = d.LogTail(entry, true)
		entryHazard = d.LogPDF(entry) - lasted
	}
	for _, end := range [...]float64{r.lo, r.hi} {
		if end <= r.entry || math.IsInf(end, 1) {
			continue
		}
		z := tau*end - eta
		rate := d.LogPDF(z)
		if late { // the entry moves with the end, and so slows it
			logJ += d.tempering * math.Log(-math.Expm1(min(entryHazard-rate+d.LogTail(z, true), 0)))
		}
		if r.tied {
			logJ *= 2
		} else if !r.isExact() {
			logJ += rate - logL
		}
	}
	return r.freq * (logL - lasted), r.leverage * logJ / 2
}
