// Package jacobian computes the function D of Theorem 2.1 in Hannig, Iyer, Lai and
// Lee (2016), which makes the Jacobian J from the n by p matrix A = dG/dθ.
//
// Under the l∞ norm D(A) is the sum of |det| over all tuples of p rows. Under l2 it
// is √det(AᵀA). Neither changes when a multiple of one column is added to another,
// which a model can use to avoid cancellation.
package jacobian

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/small"
)

// Enough is the size of a sample of tuples that does nearly as well as all of them.
const Enough = 1000

// Matrix computes D of any matrix with a given shape.
type Matrix struct {
	freq   []float64
	p      int
	norm   core.Norm
	tuples Tuples
}

// NewMatrix is for p columns, and rows that stand for freq units each. Under l∞ it
// sums over all tuples if there are no more than most, and otherwise over a fixed
// random sample of so many, as section 5.1 of the paper advises.
func NewMatrix(freq []float64, p int, norm core.Norm, most int) *Matrix {
	m := &Matrix{freq: freq, p: p, norm: norm}
	if norm == core.LInfinity && p > 1 {
		m.tuples = Choose(freq, p, most, core.Seed{}.Derive("tuples").Rand())
	}
	return m
}

// Log returns log D(a), where a is stored by rows.
func (m *Matrix) Log(a []float64) float64 {
	p, sum := m.p, 0.0
	switch {
	case m.norm == core.L2:
		columns := make([][]float64, p)
		for i, x := range a {
			columns[i%p] = append(columns[i%p], x)
		}
		return orthonormalise(columns, m.freq)
	case p == 1:
		for i, x := range a {
			sum += m.freq[i] * math.Abs(x)
		}
	default:
		square := make([]float64, p*p)
		for k, rows := range m.tuples.Rows {
			for j, row := range rows {
				copy(square[j*p:], a[row*p:][:p])
			}
			sum += m.tuples.Weights[k] * small.Solve(square, nil, p)
		}
	}
	return math.Log(sum) + m.tuples.LogScale
}

// orthonormalise makes columns orthonormal in place, and returns the log of the
// volume that they spanned.
func orthonormalise(columns [][]float64, freq []float64) (logVolume float64) {
	for j, column := range columns {
		length := residual(column, columns[:j], freq)
		floats.Scale(1/length, column)
		if logVolume += math.Log(length); length == 0 {
			break
		}
	}
	return logVolume
}

// residual takes from v its projection on orthonormal columns, and returns the
// length of what is left.
func residual(v []float64, columns [][]float64, freq []float64) float64 {
	dot := func(a, b []float64) (sum float64) {
		for i, f := range freq {
			sum += f * a[i] * b[i]
		}
		return sum
	}
	for _, column := range columns {
		floats.AddScaled(v, -dot(v, column), column)
	}
	return math.Sqrt(dot(v, v))
}
