package reml

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// The edge is where Σ stops being positive definite. In a balanced or a one-way design the floors keep
// λ from it, and the density dies away towards them. In others the density has ridges along the edge, as
// narrow as some contrast of y is small, where chains would stick. A margin along the edge is then left out.

// nearEdge reports whether λ is in that margin: whether its negative variances would reach the edge by
// going a little further. It spoils λ.
func (s *solver) nearEdge() bool {
	const further = 0.25
	moved := false
	for _, e := range s.effects {
		s.eigen.of(e.block(s.lambda), e.basis.Width)
		s.eigen.apply(e.block(s.lambda), func(x float64) float64 {
			moved = moved || x < 0
			return x + further*min(x, 0)
		})
	}
	if moved {
		s.factor(false)
	}
	return moved && !s.onContrasts
}

// needsMargin reports whether the floors fail to keep chains from the edge. The start has a density.
func (s *solver) needsMargin(start []float64) bool {
	return slices.ContainsFunc(s.coarse, func(e *effect) bool { return e.spanned || s.clings(e, start) }) || s.reachesEdge(start)
}

// reachesEdge reports whether the floors allow a λ beyond the edge. It tries the corners of what they
// allow, with each variance either large or close to its floor.
func (s *solver) reachesEdge(start []float64) bool {
	const tries, large, near = 24, 10, 1e-3
	rng, z := core.Seed{}.Derive("corners").Rand(), slices.Clone(start)
	for try := range tries {
		for _, e := range slices.Backward(s.coarse) {
			s.place(z)
			for _, j := range s.diagonal(e) {
				share := near
				if try > 0 && rng.IntN(2) == 0 {
					share = large
				}
				z[j] = math.Log(share * e.floor(s.lambda))
			}
		}
		s.place(z)
		if s.factor(false); !s.onContrasts {
			return true
		}
	}
	return false
}

// clings reports whether the density fails to die away towards an effect's floor. That is so when the
// contrasts that set the floor are all 0, as when the largest levels of a lopsided design agree.
func (s *solver) clings(e *effect, start []float64) bool {
	const near, nearer, fall = 1e-7, 1e-8, 0.5 // the fall is of the log density, and is over 1 for one contrast
	at := func(share float64) float64 {
		z := slices.Clone(start)
		s.place(z)
		for _, j := range s.diagonal(e) {
			z[j] = math.Log(share * e.floor(s.lambda))
		}
		return s.logWhole(z)
	}
	return at(nearer) > at(near)-fall
}

// tighten moves each floor to where it touches the edge at the start. The strata's own floors may lie
// far beyond it, and move with finer effects that do not move the edge, which bends the density.
func (s *solver) tighten(start []float64) {
	s.place(start)
	for k, e := range s.coarse {
		clear(e.block(s.lambda))
		if loose := e.stratum; !e.spanned {
			if s.factor(true); !s.findContrast(e, s.coarse[k+1:]) { // the finer effects swamp it
				e.stratum = loose
			}
		}
		s.setDiagonal(e, vast)
	}
}
