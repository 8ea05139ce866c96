package sparsereg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// collinear is the least share of a predictor's variance that the others in a model must leave.
const collinear = 1e-9

// factor is a least squares fit: the Cholesky factor L of X′X by rows, and L⁻¹X′y.
type factor struct {
	rows    [][]float64
	effects []float64
}

func (s *search) factorise(terms []int) (f factor, ok bool) {
	ok = true
	for i, j := range terms {
		row := make([]float64, i, i+1)
		for k, other := range terms[:i] {
			row[k] = s.products(other)[j]
		}
		f.forward(row)
		left := 1 - floats.Dot(row, row)
		ok = ok && left > collinear/100
		diagonal := math.Sqrt(max(left, collinear/100))
		f.effects = append(f.effects, (s.xy[j]-floats.Dot(row, f.effects))/diagonal)
		f.rows = append(f.rows, append(row, diagonal))
	}
	return f, ok
}

// forward turns v into L⁻¹v.
func (f factor) forward(v []float64) {
	for i, row := range f.rows {
		v[i] = (v[i] - floats.Dot(row[:i], v[:i])) / row[i]
	}
}

// backward turns v into L′⁻¹v, and returns it.
func (f factor) backward(v []float64) []float64 {
	for i := len(f.rows) - 1; i >= 0; i-- {
		v[i] /= f.rows[i][i]
		floats.AddScaled(v[:i], -v[i], f.rows[i][:i])
	}
	return v
}
