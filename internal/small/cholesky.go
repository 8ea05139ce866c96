package small

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Cholesky is the lower triangular L with LL′ = A. It is built a row of A at a time, so that its
// user can judge each pivot. The zero value has no rows.
type Cholesky struct {
	cells []float64 // the rows, end to end
	rows  int
}

// Reset removes all the rows, and keeps their storage.
func (c *Cholesky) Reset() { c.cells, c.rows = c.cells[:0], 0 }

// Len returns the number of rows.
func (c *Cholesky) Len() int { return c.rows }

// Row returns one of L, up to its diagonal.
func (c *Cholesky) Row(i int) []float64 { return c.cells[i*(i+1)/2:][:i+1] }

// Add takes the next row of A, up to its diagonal. It returns the pivot: what the earlier rows
// leave of that diagonal. A is positive definite if every pivot is above 0.
func (c *Cholesky) Add(a []float64) (pivot float64) {
	i := c.rows
	c.cells = append(c.cells, a[:i+1]...)
	row := c.Row(i)
	c.Forward(row[:i])
	pivot = row[i] - floats.Dot(row[:i], row[:i])
	row[i] = math.Sqrt(pivot)
	c.rows++
	return pivot
}

// Forward turns v into L⁻¹v, with as many of L's first rows as v has values.
func (c *Cholesky) Forward(v []float64) {
	for i := range v {
		row := c.Row(i)
		v[i] = (v[i] - floats.Dot(row[:i], v[:i])) / row[i]
	}
}

// Backward likewise turns v into L′⁻¹v.
func (c *Cholesky) Backward(v []float64) {
	for i := len(v) - 1; i >= 0; i-- {
		row := c.Row(i)
		v[i] /= row[i]
		floats.AddScaled(v[:i], -v[i], row[:i])
	}
}
