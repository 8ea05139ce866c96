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
}

// exchangePays reports whether the exchanges save more sweeps than they cost.
//
// Redrawing the masses given the allocation moves F by 1/√n, while its fiducial
// spread is about 1/√K, so without exchanges a chain needs about n/K sweeps to
// forget. With them it needs a few, but each one tabulates every row at every atom.
func (c *Chain) exchangePays() bool {
	atoms := float64(len(c.atoms))
	entries := float64(len(c.rows)) * atoms
	return entries <= tableSize && (c.laws == nil || entries <= c.units*c.units/atoms)
}

// exchangeMasses makes Metropolis moves on the masses with the allocation summed
// out, where their density is the mixture likelihood of the free units. A move
// splits the mass of two atoms afresh. An atom holds about 1/K, which shifts that
// likelihood by about n/K² whatever n is, so even distant atoms often trade.
func (c *Chain) exchangeMasses(rows []int, table []float64) {
	e, atoms := &c.exchange, c.atoms
	if len(atoms) < 2 {
		return
	}
	e.free, e.marginal, e.reciprocal = resize(e.free, len(rows)), resize(e.marginal, len(rows)), resize(e.reciprocal, len(rows))
	e.byAtom = resize(e.byAtom, len(table))
	for j, i := range rows {
		marginal := 0.0
		for k, g := range table[j*len(atoms):][:len(atoms)] {
			marginal += atoms[k].mass * g
			e.byAtom[k*len(rows)+j] = g
		}
		e.free[j], e.marginal[j], e.reciprocal[j] = c.allocation.free[i], marginal, 1/marginal
	}
	likelihoods := func(k int) []float64 { return e.byAtom[k*len(rows):][:len(rows)] }

	for range exchangesPerAtom * len(atoms) {
		// The square favours neighbours, since how far a trade can reach varies.
		r := c.rng.Float64()
		distance := 1 + int(r*r*float64(len(atoms))/3)
		k := c.rng.IntN(len(atoms) - distance)
		to, from := &atoms[k], &atoms[k+distance]
		sum, share := to.mass+from.mass, variate.Uniform(c.rng)
		if e.trade(likelihoods(k), likelihoods(k+distance), sum*share-to.mass, -c.rng.ExpFloat64()) {
			to.mass, from.mass = sum*share, sum*(1-share)
		}
	}
}

// trade moves some mass between atoms with the given likelihoods if that changes
// the log likelihood by more than threshold, and reports whether it did.
func (e *exchange) trade(to, from []float64, mass, threshold float64) bool {
	free, marginal, reciprocal, from := e.free[:len(to)], e.marginal[:len(to)], e.reciprocal[:len(to)], from[:len(to)]

	// The series of log(1+z) to z³ is above it, by under z⁴/2 when |z| ≤ ½. That
	// settles nearly every move without a logarithm.
	var series, quartic float64
	for j := range to {
		z := mass * (to[j] - from[j]) * reciprocal[j]
		square := z * z
		series += free[j] * (z + square*(z*(1.0/3)-0.5))
		quartic += free[j] * square * square
	}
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
	for j := range to {
		marginal[j] += mass * (to[j] - from[j])
		reciprocal[j] = 1 / marginal[j]
	}
	return true
}
