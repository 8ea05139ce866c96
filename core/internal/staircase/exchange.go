package staircase

import (
	"math"

	"github.com/fidhost/fidhost/core/variate"
)

// exchangesPerAtom brings the autocorrelation time to about two sweeps, past
// which other steps limit it.
const exchangesPerAtom = 6

// exchange holds the buffers of exchangeMasses.
type exchange struct {
	free, marginal, reciprocal []float64 // for each listed row
	byAtom                     []float64 // the table, transposed
	spans                      []span    // for each atom
}

// span is the listed rows outside which an atom's likelihoods are all 0.
type span struct{ first, end int }

// exchangePays reports whether the exchanges save more sweeps than they cost.
//
// Redrawing the masses given the allocation moves F by 1/√n, while its fiducial
// spread is about 1/√K, so without exchanges a chain needs about n/K sweeps to
// forget. With them it needs a few, but each one tabulates every row at every atom.
func (c *Chain) exchangePays() bool {
	atoms := float64(len(c.atoms))
	entries := float64(len(c.rows)) * atoms
	return entries <= tableSize && (c.laws == nil || c.slopes != nil || entries <= c.units*c.units/atoms)
}

// exchangeMasses makes Metropolis moves on the masses with the allocation summed
// out, where their density is the mixture likelihood of the free units. A move
// splits the mass of two atoms afresh. An atom holds about 1/K, which shifts that
// likelihood by about n/K² whatever n is, so even distant atoms often trade.
func (c *Chain) exchangeMasses(bands []band) {
	e, atoms := &c.exchange, c.atoms
	if len(atoms) < 2 {
		return
	}
	e.reset(atoms, bands, c.allocation.free)
	for range exchangesPerAtom * len(atoms) {
		// The square favours neighbours, since how far a trade can reach varies.
		r := c.rng.Float64()
		distance := 1 + int(r*r*float64(len(atoms))/3)
		k := c.rng.IntN(len(atoms) - distance)
		to, from := &atoms[k], &atoms[k+distance]
		sum, share := to.mass+from.mass, variate.Uniform(c.rng)
		if e.trade(k, k+distance, sum*share-to.mass, -c.rng.ExpFloat64()) {
			to.mass, from.mass = sum*share, sum*(1-share)
		}
	}
}

func (e *exchange) reset(atoms []atom, bands []band, free []float64) {
	rows := len(bands)
	e.free, e.marginal, e.reciprocal = resize(e.free, rows), resize(e.marginal, rows), resize(e.reciprocal, rows)
	e.byAtom, e.spans = resize(e.byAtom, rows*len(atoms)), resize(e.spans, len(atoms))
	clear(e.byAtom)
	for k := range e.spans {
		e.spans[k] = span{first: rows}
	}
	for j, b := range bands {
		marginal, atoms, spans := 0.0, atoms[b.first:][:len(b.g)], e.spans[b.first:][:len(b.g)]
		for k, g := range b.g {
			marginal += atoms[k].mass * g
			e.byAtom[(b.first+k)*rows+j] = g
			spans[k] = span{min(spans[k].first, j), j + 1}
		}
		e.free[j], e.marginal[j], e.reciprocal[j] = free[b.row], marginal, 1/marginal
	}
}

// trade moves some mass from one atom to another if that changes the log likelihood
// by more than threshold, and reports whether it did.
func (e *exchange) trade(gainer, loser int, mass, threshold float64) bool {
	end := max(e.spans[gainer].end, e.spans[loser].end)
	first := min(e.spans[gainer].first, e.spans[loser].first, end)
	to, from := e.byAtom[gainer*len(e.free):][first:end], e.byAtom[loser*len(e.free):][first:end]
	free, marginal, reciprocal := e.free[first:end], e.marginal[first:end], e.reciprocal[first:end]

	// The series of log(1+z) to z³ is above it, by under z⁴/2 when |z| ≤ ½. That
	// settles nearly every move without a logarithm.
	series, quartic := sumSeries(mass, to, from, reciprocal, free)
	if !(series > threshold) {
		return false
	}
	if quartic > 1.0/16 || series-quartic/2 <= threshold {
		exact := 0.0
		for j := range to {
			exact += free[j] * math.Log1p(mass*(to[j]-from[j])*reciprocal[j])
		}
		if !(exact > threshold) {
			return false
		}
	}
	shift(mass, to, from, reciprocal, marginal)
	return true
}
