package smc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// start draws Z for the first d rows, which always fit, and returns the log weight.
func (m *mover) start(p *particle) float64 {
	d := m.d
	p.z = slices.Grow(p.z[:0], m.size)[:m.size]
	for _, e := range m.effects {
		for level := 0; level < len(e.firstRows) && e.firstRows[level] < d; level++ {
			p.z[e.offset+level] = m.rng.NormFloat64()
		}
	}
	edges := m.invert(p.z)
	clear(m.centre)
	for t := range d {
		floats.AddScaled(m.centre, m.lower[t], edges[t*d:][:d])
		floats.Scale(m.upper[t]-m.lower[t], edges[t*d:][:d])
	}
	if sum := floats.Sum(m.centre); sum-sum != 0 {
		return dead
	}
	p.setBox(m.centre, edges)

	// The error's σ must not be negative. If it is throughout, the opposite errors do, and so the
	// particles that need no cut come twice as often.
	m.excess = m.excess[:0]
	for v := range p.vertices() {
		m.excess = append(m.excess, -p.point(v)[d-1])
	}
	switch {
	case slices.Min(m.excess) >= 0:
		floats.Scale(-1, p.z[m.effects[len(m.effects)-1].offset:][:d])
		for v := range p.vertices() {
			p.point(v)[d-1] *= -1
		}
	case slices.Max(m.excess) > 0 && m.cut(&p.polytope, m.excess, -1):
		return math.Ln2
	case slices.Max(m.excess) > 0:
		return dead
	}
	return 0
}

// invert returns the columns of the inverse of the first d rows, end to end, by Gauss and Jordan.
func (m *mover) invert(z []float64) []float64 {
	d := m.d
	a, inverse := m.gram[:d*d], m.gram[d*d:]
	clear(inverse)
	for j := range d { // a is the transpose
		inverse[j*d+j] = 1
		for t := range d {
			a[j*d+t] = m.entry(z, t, j)
		}
	}
	for j := range d {
		pivot := j
		for i := j; i < d; i++ {
			if math.Abs(a[i*d+j]) > math.Abs(a[pivot*d+j]) {
				pivot = i
			}
		}
		scale := 1 / a[pivot*d+j]
		for _, side := range [][]float64{a, inverse} {
			for k := range d {
				side[pivot*d+k], side[j*d+k] = side[j*d+k], side[pivot*d+k]*scale
			}
		}
		for i := range d {
			for k, factor := 0, a[i*d+j]; i != j && k < d; k++ {
				a[i*d+k] -= factor * a[j*d+k]
				inverse[i*d+k] -= factor * inverse[j*d+k]
			}
		}
	}
	return inverse
}
