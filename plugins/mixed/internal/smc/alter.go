package smc

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

// alter redraws the part of an effect's Z that lies along coarser columns, and the length of
// the rest. Other parameters can make up for either, so the polytope is only transformed.
func (m *mover) alter(p *particle, i, rows int) {
	e := m.effects[i]
	levels, _ := slices.BinarySearch(e.firstRows, rows)
	k := len(e.coarser)

	// The Cholesky factor of the columns, with Z as the last, holds Z's projection and the rest's length.
	gram, size := m.gram[:(k+1)*(k+1)], k+1
	clear(gram)
	for level, t := range e.firstRows[:levels] {
		for a, j := range e.coarser {
			m.row[a] = m.entry(p.z, t, j)
		}
		m.row[k] = p.z[e.offset+level]
		for a, x := range m.row[:size] {
			for b, y := range m.row[:a+1] {
				gram[a*size+b] += x * y
			}
		}
	}
	m.root.Reset()
	for a := range size {
		if pivot := m.root.Add(gram[a*size:]); !(pivot > 1e-12) {
			return // too near singular to move safely
		}
	}
	last := m.root.Row(k)
	stretch, shift := math.Sqrt(variate.ChiSquared(m.rng, float64(levels-k)))/last[k], m.centre[:k]
	for a := k - 1; a >= 0; a-- {
		shift[a] = m.rng.NormFloat64() - stretch*last[a]
	}
	m.root.Backward(shift)

	for level, t := range e.firstRows[:levels] {
		p.z[e.offset+level] *= stretch
		for a, j := range e.coarser {
			p.z[e.offset+level] += shift[a] * m.entry(p.z, t, j)
		}
	}
	for points := p.points; len(points) > 0; points = points[m.d:] {
		points[m.fixed+i] /= stretch
		for a, j := range e.coarser {
			points[j] -= points[m.fixed+i] * shift[a]
		}
	}
}
