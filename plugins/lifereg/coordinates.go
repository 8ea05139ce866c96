package lifereg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/core/special"
)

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

// evaluate gives log L, log J and θ at each z.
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
