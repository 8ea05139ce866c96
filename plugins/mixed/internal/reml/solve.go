package reml

import (
	"math"
	"sync"

	"github.com/fidhost/fidhost/internal/small"
)

// nearZero stands for an eigenvalue of λ that is 0, since the equations take its reciprocal.
const nearZero = 1e-12

// solver holds the mixed-model equations at one λ: the cross-products, with λ⁻¹ added for each level.
type solver struct {
	*Model
	eigen           eigen
	lambda, inverse []float64
	factors, x      []float64

	// logDet is log|W| + log|XᵀW⁻¹X|, for W = Σ/σ². Residual is yᵀPy in the same unit.
	logDet, residual float64

	// onContrasts says that W is positive definite on the error contrasts, and whole that it is on all rows.
	onContrasts, whole bool

	scores, moved []float64
	gram          []float64
	root          small.Cholesky // of gram
}

func (m *Model) newSolver() *solver {
	n, dim := m.pattern.N, m.squares
	return &solver{
		Model: m, eigen: newEigen(m.squares), lambda: make([]float64, m.squares), inverse: make([]float64, m.squares),
		factors: make([]float64, m.pattern.Size()), x: make([]float64, n), scores: make([]float64, n), moved: make([]float64, 2*dim*n), gram: make([]float64, (dim+1)*(dim+1)),
	}
}

func (m *Model) newSolvers() *sync.Pool {
	return &sync.Pool{New: func() any { return m.newSolver() }}
}

func (s *solver) pivot(j int) float64 { return s.factors[s.pattern.Index(j, j)] }

// factor is at s.lambda, or with truncate at the nearest λ that has no negative variance.
func (s *solver) factor(truncate bool) {
	clear(s.factors)
	for _, p := range s.products {
		s.factors[p.at] = p.value
	}
	s.logDet = 0
	negative := 0
	for _, e := range s.effects {
		d, inverse := e.basis.Width, e.block(s.inverse)
		s.eigen.of(e.block(s.lambda), d)
		s.eigen.apply(inverse, func(x float64) float64 {
			if math.Abs(x) < nearZero || truncate && x < 0 {
				x = nearZero
			}
			if s.logDet += float64(e.Known) * math.Log(math.Abs(x)); x < 0 {
				negative += e.Known
			}
			return 1 / x
		})
		for _, first := range e.first {
			for a := range d {
				for b := range a + 1 {
					s.factors[s.pattern.Index(first+a, first+b)] += inverse[a*d+b]
				}
			}
		}
	}
	s.pattern.Factor(s.factors, s.x)

	// By Sylvester's law, W is positive definite just if the pivots have as many negative signs as λ.
	s.whole = true
	product := 1.0
	for j := range s.last() {
		pivot := s.pivot(j)
		if pivot < 0 {
			negative, s.whole = negative-1, s.whole && j < s.firstFixed()
		}
		if product *= math.Abs(pivot); product > 1e100 || product < 1e-100 { // which saves most of the logarithms
			s.logDet, product = s.logDet+math.Log(product), 1
		}
	}
	s.logDet, s.residual = s.logDet+math.Log(product), s.pivot(s.last())
	s.onContrasts = negative == 0 && s.residual > 0 && !math.IsNaN(s.logDet-s.logDet)
}

// solve sets x to the best prediction of each level's effects, and to the fixed effects. It adds
// L⁻ᵀ of what x had.
func (s *solver) solve() {
	s.x[s.last()] = -1
	s.pattern.Backward(s.factors, s.x)
	s.x[s.last()] = 0
}
