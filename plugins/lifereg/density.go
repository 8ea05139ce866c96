package lifereg

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/core/special"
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

// point sets γ and τ from z, and returns the log of their volume over its.
func (d *density) point(natural, z []float64) float64 {
	q, tau := d.basis.Width, 1.0
	logVolume := 0.0
	copy(natural, d.mode)
	if !d.fixed {
		logVolume = z[q] * d.axes.At(q, q) / d.mode[q]
		tau = d.mode[q] * math.Exp(logVolume)
	}
	for j := range q {
		for k := j; k < q; k++ {
			natural[j] += d.axes.At(j, k) * z[k]
		}
		if !d.fixed {
			natural[j] += d.axes.At(j, q) / d.axes.At(q, q) * (tau - d.mode[q])
		}
	}
	natural[q] = tau
	return logVolume
}

// block is how many rows are worked on together, so that their columns stay in the cache.
const block = 1024

func (d *density) evaluate(_ context.Context, points core.Points, dst []float64) error {
	q, width := d.basis.Width, 2+d.width
	buffer := d.buffers.Get().(*[2 * block]float64)
	defer d.buffers.Put(buffer)
	for i, out := 0, dst; i < len(points.At); i, out = i+d.dim(), out[width:] {
		natural := out[width-q-1 : width]
		out[1] = d.point(natural, points.At[i:]) - d.exactLeverage*math.Log(natural[q]) + d.logScale
		out[0] = d.exact*math.Log(natural[q]) - d.logTimes
		d.report(out[2:width])
	}
	for first := 0; first < len(d.rows); first += block {
		rows := d.rows[first:min(first+block, len(d.rows))]
		for out := range slices.Chunk(dst, width) {
			natural, eta := out[width-q-1:], buffer[:len(rows)]
			clear(eta)
			for j, column := range d.columns {
				floats.AddScaled(eta, natural[j], column[first:][:len(rows)])
			}
			logL, logJ := d.sum(rows, eta, buffer[block:][:len(rows)], natural[q])
			out[0], out[1] = out[0]+logL, out[1]+logJ
		}
	}
	for out := range slices.Chunk(dst, width) {
		if math.IsNaN(out[0] + out[1]) { // a tail has underflowed
			out[0] = math.Inf(-1)
		}
	}
	return nil
}

// sum adds up the terms of some rows. It has a short way with the commonest, whose terms are plain.
func (d *density) sum(rows []row, eta, hazards []float64, tau float64) (logL, logJ float64) {
	_, isWeibull := d.Law.(polygon.Extreme)
	if isWeibull {
		for i := range rows {
			hazards[i] = tau*rows[i].lo - eta[i]
		}
		special.ExpTo(hazards, hazards)
	}
	for i := range rows {
		r := &rows[i]
		switch z, plain := tau*r.lo-eta[i], isWeibull && r.entry < -math.MaxFloat64; {
		case plain && r.lo == r.hi:
			logL += r.freq * (z - hazards[i])
		case plain && r.hi > math.MaxFloat64 && !r.tied:
			logL, logJ = logL-r.freq*hazards[i], logJ+r.leverage*z/2
		default:
			l, j := d.terms(r, eta[i], tau)
			logL, logJ = logL+l, logJ+j
		}
	}
	return logL, logJ
}
