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
	factor, size := m.gram[:(k+1)*(k+1)], k+1
	clear(factor)
	for level, t := range e.firstRows[:levels] {
		for a, j := range e.coarser {
			m.row[a] = m.entry(p.z, t, j)
		}
		m.row[k] = p.z[e.offset+level]
		for a, x := range m.row[:size] {
			for b, y := range m.row[:a+1] {
				factor[a*size+b] += x * y
			}
		}
	}
	for a := range size {
		for b := range a + 1 {
			rest := factor[a*size+b]
			for c := range b {
				rest -= factor[a*size+c] * factor[b*size+c]
			}
			if factor[a*size+b] = rest / factor[b*size+b]; a == b {
				if factor[a*size+a] = math.Sqrt(rest); !(rest > 1e-12) {
					return // too near singular to move safely
				}
			}
		}
	}
	stretch, shift := math.Sqrt(variate.ChiSquared(m.rng, float64(levels-k)))/factor[k*size+k], m.centre[:k]
	for a := k - 1; a >= 0; a-- {
		shift[a] = m.rng.NormFloat64() - stretch*factor[k*size+a]
		for b := a + 1; b < k; b++ {
			shift[a] -= factor[b*size+a] * shift[b]
		}
		shift[a] /= factor[a*size+a]
	}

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
