package reml

import (
	"context"
	"math"
	"slices"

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

	explained, freedom float64   // its sum of squares, and its degrees of freedom if it is balanced
	scatter            []float64 // the sum over the levels of the products of their scores, as a block

	// An effect is spanned if the coarser ones leave it no contrast, as the last of (1|id) + (0 + cond||id).
	// They can make up for any negative λ of its own, so it has no floor.
	spanned bool
}

// floor returns how far below 0 the effect's λ may go, given those of the finer ones.
func (e *effect) floor(lambda []float64) float64 {
	return (1 + floats.Dot(e.finer, lambda)) / e.bearing
}

// stratify finds the strata, and returns the error's sum of squares.
func (m *Model) stratify(ctx context.Context) (float64, error) {
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	s.fix(nil)
	for k, e := range m.coarse {
		if err := core.Working(ctx); err != nil {
			return 0, err
		}
		residual, logDet := s.residual, s.logDet
		e.scatter = s.scatter(e)
		if e.spanned = !s.findContrast(e, m.coarse[k+1:]); e.spanned {
			if s.fix(nil); !s.findContrast(e, nil) {
				return 0, core.Refuse("the design cannot be identified: the fixed terms already account for %s; leave one out", e.Parts()[0])
			}
		}
		if s.fix(m.coarse[:k+1]); !e.spanned {
			e.explained, e.freedom = residual-s.residual, math.Round((s.logDet-logDet)/math.Log(vast*e.bearing))
		}
	}
	residual := s.residual
	floats.Scale(0.01, s.lambda)
	if s.factor(true); !(residual > 0.05*s.residual) { // it goes on falling as λ grows
		return 0, m.exactFit()
	}
	return residual, nil
}

// errorFreedom returns the degrees of freedom that the strata leave.
func (m *Model) errorFreedom() float64 {
	freedom := m.units - float64(m.fixed.Width)
	for _, e := range m.coarse {
		freedom -= e.freedom
	}
	return freedom
}

// exactFit says why the effects leave no error.
func (m *Model) exactFit() error {
	if m.errorFreedom() < 1 {
		return core.Refuse("the terms and the effects fit y exactly, so nothing is left from which to estimate the error; " +
			"a level needs more rows than it has effects, so leave out the finest effect or a slope")
	}
	return core.Refuse("the terms and the effects fit y exactly, or to about 1 part in 10,000 of its spread, as when all the repeats agree, " +
		"so the error is too small to estimate; give y to more digits, or for random intercepts say how it was rounded, with --set resolution")
}

// fix factors the equations with some effects as good as fixed, and the others absent.
func (s *solver) fix(effects []*effect) {
	clear(s.lambda)
	for _, e := range effects {
		s.setDiagonal(e, vast)
	}
	s.factor(true)
}

func (s *solver) setDiagonal(e *effect, value float64) {
	for a := range e.basis.Width {
		e.block(s.lambda)[a*e.basis.Width+a] = value
	}
}

// project takes the coefficients of a sum of columns, and subtracts those of its fit by the factors.
// That leaves a contrast, whose products with the columns it puts in scores.
func (s *solver) project(coefficients, scores []float64) {
	s.multiply(s.x, coefficients)
	s.pattern.Forward(s.factors, s.x)
	for j := range s.last() {
		s.x[j] /= s.pivot(j)
	}
	s.x[s.last()] = 0
	s.pattern.Backward(s.factors, s.x)
	floats.Sub(coefficients, s.x)
	s.multiply(scores, coefficients)
}

// scatter returns that of an effect's scores on what the factors leave of y.
func (s *solver) scatter(e *effect) []float64 {
	y, scores := make([]float64, s.pattern.N), make([]float64, s.pattern.N)
	y[s.last()] = 1
	s.project(y, scores)
	return e.outer(scores)
}

// outer returns the sum over an effect's levels of the products of their scores, as a block.
func (e *effect) outer(scores []float64) []float64 {
	d := e.basis.Width
	block := make([]float64, d*d)
	for _, first := range e.first {
		for i := range block {
			block[i] += scores[first+i/d] * scores[first+i%d]
		}
	}
	return block
}

// negligible is a bearing that only rounding gives.
func (m *Model) negligible(e *effect) float64 { return 1e-5 * m.units / float64(e.Known) }

// findContrast is the power method. The factors project the coarser effects off, and weigh by any finer ones.
// It reports whether the effect has any contrast of its own.
func (s *solver) findContrast(e *effect, finer []*effect) bool {
	const steps = 40
	n, d, rng := s.pattern.N, e.basis.Width, core.Seed{}.Derive("contrast").Rand()
	own, scores := make([]float64, n), make([]float64, n)
	for j := range scores {
		scores[j] = rng.NormFloat64()
	}
	square := 0.0 // of the contrast
	for step := 0; ; step++ {
		clear(own)
		for _, first := range e.first {
			copy(own[first:][:d], scores[first:])
		}
		length := floats.Norm(own, 2)
		if e.bearing = length; step > 0 && !(length > s.negligible(e)) {
			return false
		} else if step == steps {
			break
		}
		floats.Scale(1/length, own)
		s.project(own, scores)
		square = floats.Dot(own, scores)
	}
	e.bearing, e.finer = e.bearing*e.bearing/square, make([]float64, s.squares)
	for _, other := range finer {
		floats.ScaleTo(other.block(e.finer), 1/square, other.outer(scores))
	}
	return true
}

// start returns the coordinates that the mean squares suggest, moved to where no variance is negative.
// It leaves λ there.
func (s *solver) start(variance float64) (z []float64) {
	for _, e := range s.coarse {
		lambda := min(max(e.explained/max(e.freedom, 1)/variance, 2)/e.bearing, vast)
		z = append(z, make([]float64, e.dim())...)
		for _, j := range s.diagonal(e) {
			z[j] = math.Log(lambda)
		}
	}
	for _, e := range slices.Backward(s.coarse) {
		s.place(z)
		for _, j := range s.diagonal(e) {
			z[j] = max(z[j], math.Log(1.5*e.floor(s.lambda)))
		}
	}
	s.place(z)
	return z
}

// diagonal returns which coordinates are an effect's logarithms of distances from its floor.
func (m *Model) diagonal(e *effect) (places []int) {
	if e.spanned {
		return nil
	}
	first := 0
	for _, coarser := range m.coarse[:slices.Index(m.coarse, e)] {
		first += coarser.dim()
	}
	for a := range e.basis.Width {
		places = append(places, first+a*(a+3)/2)
	}
	return places
}
