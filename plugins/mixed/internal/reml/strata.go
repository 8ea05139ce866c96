package reml

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// vast is a λ at which an effect is as good as fixed.
const vast = 1e9

// stratum is what an effect adds to the fixed terms and the coarser effects.
//
// Let u be the contrast there on which the effect bears most. Its variance must be positive, and is
// σ²(1 + bearing·λ + what the finer effects add). That says how negative λ may be. The density can have
// a narrow peak close to that bound, so the coordinates are logarithms of the distance from it.
type stratum struct {
	bearing float64
	finer   []float64 // what each value of all the blocks λ adds

	explained, freedom float64 // its sum of squares, and its degrees of freedom if it is balanced
}

// floor returns how far below 0 the effect's λ may go, given those of the finer ones.
func (e *effect) floor(lambda []float64) float64 {
	return (1 + floats.Dot(e.finer, lambda)) / e.bearing
}

// stratify finds the strata, and returns the error's sum of squares.
func (m *Model) stratify(ctx context.Context) (float64, error) {
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	clear(s.lambda)
	s.factor(true)
	for k, e := range m.coarse {
		if err := core.Working(ctx); err != nil {
			return 0, err
		}
		if !s.findContrast(e, m.coarse[k+1:]) {
			return 0, core.Refuse("the design cannot be identified: the fixed terms or the other effects already account for %s; leave one out", e.Parts()[0])
		}
		residual, logDet := s.residual, s.logDet
		s.setDiagonal(e, vast)
		s.factor(true)
		e.explained, e.freedom = residual-s.residual, math.Round((s.logDet-logDet)/math.Log(vast*e.bearing))
	}
	residual := s.residual
	floats.Scale(0.01, s.lambda)
	if s.factor(true); !(residual > 0.05*s.residual) { // it goes on falling as λ grows
		return 0, core.Refuse("the terms and the effects fit y exactly, so nothing is left from which to estimate the error; a level needs more rows than it has effects, so leave out the finest effect or a slope")
	}
	return residual, nil
}

func (s *solver) setDiagonal(e *effect, value float64) {
	for a := range e.basis.Width {
		e.block(s.lambda)[a*e.basis.Width+a] = value
	}
}

// findContrast is the power method, with the coarser effects projected off by the factors.
// It reports whether the effect has any contrast of its own.
func (s *solver) findContrast(e *effect, finer []*effect) bool {
	const steps = 40
	n, d, rng := s.pattern.N, e.basis.Width, core.Seed{}.Derive("contrast").Rand()
	own, scores := make([]float64, n), make([]float64, n)
	for j := range scores {
		scores[j] = rng.NormFloat64()
	}
	for step := 0; ; step++ {
		clear(own)
		for _, first := range e.first {
			copy(own[first:][:d], scores[first:])
		}
		length := floats.Norm(own, 2)
		if e.bearing = length; step > 0 && !(length > 1e-5*s.units/float64(e.Known)) {
			return false
		} else if step == steps {
			break
		}
		floats.Scale(1/length, own)

		s.multiply(s.x, own) // the contrast is Z·own, less its fit
		s.pattern.Forward(s.factors, s.x)
		for j := range s.last() {
			s.x[j] /= s.pivot(j)
		}
		s.x[s.last()] = 0
		s.pattern.Backward(s.factors, s.x)
		floats.Sub(own, s.x)
		s.multiply(scores, own)
	}
	e.finer = make([]float64, s.squares)
	for _, other := range finer { // the contrast's square is the bearing
		block, d := other.block(e.finer), other.basis.Width
		for _, first := range other.first {
			for i := range block {
				block[i] += scores[first+i/d] * scores[first+i%d] / e.bearing
			}
		}
	}
	return true
}
