package sparsereg

import "gonum.org/v1/gonum/floats"

// factor is a least squares fit: the Cholesky factor L of X′X by rows, and L⁻¹X′y.
type factor struct {
	rows    [][]float64
	effects []float64
	cells   []float64 // behind the rows
}

// rss returns the share of y's sum of squares that the fit leaves.
func (f factor) rss() float64 { return 1 - floats.Dot(f.effects, f.effects) }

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
