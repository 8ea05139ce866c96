package reml

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Levels tie when they agree exactly, as two operators' totals of whole numbers may. The model gives that
// no probability, and the Jacobian is then 0 at every λ. A tie comes of rounding, which hides a small
// difference, so one is put in its place. These are shares of the mean square that chance alone would give.
const (
	tied = 1e-6 // the most that is a tie

	// hidden is about what rounding to one standard deviation adds. Finer rounding seldom makes a tie.
	hidden = 0.1
)

// untie returns a model whose y has no tie, and the groups that had one. It takes the suspect
// group to be tied, whatever its scatter.
func (m *Model) untie(variance float64, suspect string) (untied *Model, groups []string) {
	s := m.solvers.Get().(*solver)
	defer m.solvers.Put(s)
	s.start(variance)
	lambda, rng := slices.Clone(s.lambda), core.Seed{}.Derive("ties").Rand()
	y, scores := make([]float64, s.pattern.N), make([]float64, s.pattern.N)
	y[s.last()] = 1
	spread := newEigen(s.squares)
	for k, e := range s.coarse {
		d := e.basis.Width
		if e.freedom < float64(d*d) { // then the scatter is singular whatever y is
			continue
		}
		chance := variance * e.floor(lambda) * e.bearing * e.freedom / float64(d) // a sum of squares, in each direction
		spread.of(e.scatter, d)
		for direction := range d {
			if spread.value(direction)/e.bearing > tied*chance && e.Group != suspect {
				continue
			}
			contrast := make([]float64, len(y))
			for _, first := range e.first {
				size := rng.NormFloat64()
				for a := range d {
					contrast[first+a] = size * spread.vectors[a*d+direction]
				}
			}
			s.fix(s.coarse[:k])
			s.project(contrast, scores)
			if square := floats.Dot(contrast, scores); square > s.negligible(e) {
				floats.AddScaled(y, math.Sqrt(hidden*chance/square), contrast)
				groups = append(groups, e.Group)
			}
		}
	}
	if groups == nil {
		return m, nil
	}
	return m.withResponse(y), slices.Compact(groups)
}

// withResponse returns the model with a sum of its columns for y. That must be orthogonal to the fixed terms, as y is.
func (m *Model) withResponse(coefficients []float64) *Model {
	column := make([]float64, len(coefficients))
	m.multiply(column, coefficients)
	column[m.last()] = floats.Dot(column, coefficients)
	other := *m
	other.products = slices.Clone(m.products)
	for k, p := range other.products {
		if int(p.i) == m.last() {
			other.products[k].value = column[p.j]
		}
	}
	other.solvers = other.newSolvers()
	return &other
}
