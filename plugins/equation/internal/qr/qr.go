// Package qr orthogonalises a few long columns, with no allocation. It takes the place of package mat's
// QR in loops that run for every draw.
package qr

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Rounding is the share of a column's length below which what sets it apart from the others is only rounding.
const Rounding = 1e-13

// Basis is some orthonormal columns Q, and the triangle R for which QR is the columns that were added.
type Basis struct {
	rows, most int
	q, r       []float64
	shares     []float64 // as Add returned them
	count      int
}

// New returns one with room for so many columns.
func New(rows, most int) *Basis {
	room := most + 1
	return &Basis{rows: rows, most: most, q: make([]float64, rows*room), r: make([]float64, room*room), shares: make([]float64, room)}
}

// Keep forgets all but the first columns.
func (b *Basis) Keep(count int) { b.count = count }

// unit returns an orthonormal column.
func (b *Basis) unit(j int) []float64 { return b.q[j*b.rows:][:b.rows] }

// R returns a column of the triangle, down to the diagonal.
func (b *Basis) R(j int) []float64 { return b.r[j*(b.most+1):][:j+1] }

// Add appends a column times some weights, and returns the share of its length that the others lack.
func (b *Basis) Add(column, weights []float64) float64 {
	q, r := floats.MulTo(b.unit(b.count), column, weights), b.R(b.count)
	b.Project(q, r[:b.count])
	length := norm(q)
	if r[b.count], b.count = length, b.count+1; length > 0 {
		floats.Scale(1/length, q)
	}
	b.shares[b.count-1] = length / norm(r)
	return b.shares[b.count-1]
}

func norm(v []float64) float64 {
	if square := floats.Dot(v, v); square > 1e-280 && square < 1e280 {
		return math.Sqrt(square)
	}
	return floats.Norm(v, 2)
}

// Project takes from v its part along the first columns, and sets parts to how much that is of each.
func (b *Basis) Project(v, parts []float64) {
	for j := range parts {
		parts[j] = floats.Dot(b.unit(j), v)
		floats.AddScaled(v, -parts[j], b.unit(j))
	}
}

// Solve divides x by the leading triangle, in place.
func (b *Basis) Solve(x []float64) {
	for j := len(x) - 1; j >= 0; j-- {
		r := b.R(j)
		x[j] /= r[j]
		floats.AddScaled(x[:j], -x[j], r[:j])
	}
}

// LogVolume returns that of the columns.
func (b *Basis) LogVolume() (sum float64) {
	for j := range b.count {
		sum += math.Log(b.R(j)[j])
	}
	return sum
}

// LeastShare returns the least share of a column that those before it lack, or NaN if one is 0. A part of it along
// a direction that was itself a small share counts for more, since rounding blurs that direction.
func (b *Basis) LeastShare() float64 {
	least := 1.0
	for j := range b.count {
		r, blurred := b.R(j), 0.0
		for k, part := range r[:j] {
			blurred += math.Abs(part) / b.shares[k]
		}
		least = min(least, r[j]/(r[j]+blurred))
	}
	return least
}
