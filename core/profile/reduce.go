package profile

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core/internal/nnls"
	"github.com/fidhost/fidhost/core/internal/subset"
)

// fewRows is the most rows that are taken as they are.
const fewRows = 1500

// reduce replaces the rows of each cell by a few of them, with other weights.
//
// Whatever F is, a row's log likelihood is a smooth function of its place in its cell. So the sum
// over a cell is kept by any weights that keep the sums of the first few polynomials of the place,
// as in Gauss's quadrature. By Carathéodory's theorem that needs one row for each polynomial.
func (p *Profile) reduce() error {
	cells, err := p.cells()
	if err != nil {
		return err
	}
	weights := make([][]float64, len(cells))
	_ = p.each(len(cells), func(k int) error {
		weights[k] = cells[k].weights(p.all.Freq)
		return nil
	})
	var freq []float64
	for k, c := range cells {
		for j, weight := range weights[k] {
			if weight > 0 {
				p.origin, freq = append(p.origin, c.rows[j]), append(freq, weight)
			}
		}
	}
	p.counts = subset.Of(p.all, p.origin)
	p.counts.Freq = freq
	return nil
}

// original returns the place of a row among all.
func (p *Profile) original(row int) int {
	if p.origin == nil {
		return row
	}
	return p.origin[row]
}

// weights returns a new frequency for each of the cell's rows. Most are 0.
func (c cell) weights(allFreq []float64) []float64 {
	freq := make([]float64, len(c.rows))
	for j, i := range c.rows {
		freq[j] = allFreq[i]
	}
	degrees := c.degrees(floats.Sum(freq))
	if len(c.rows) <= len(degrees) {
		return freq
	}
	problem, lengths := nnls.Problem{Y: make([]float64, len(degrees)), X: make([]float64, len(freq))}, make([]float64, len(freq))
	for j := range freq {
		column := c.polynomials(j, degrees)
		floats.AddScaled(problem.Y, freq[j], column)
		lengths[j] = floats.Norm(column, 2)
		floats.Scale(1/lengths[j], column)
		problem.Columns = append(problem.Columns, column)
	}
	units := problem.Y[0]
	floats.Scale(1/units, problem.Y)
	missed := append([]float64(nil), problem.Y...)
	problem.Solve()
	for j, x := range problem.X {
		if problem.X[j] = x / lengths[j] * units; x > 0 {
			floats.AddScaled(missed, -x/lengths[j], c.polynomials(j, degrees))
		}
	}
	if !(floats.Norm(missed, 2) < 1e-6) {
		return freq
	}
	return problem.X
}

// degrees lists the polynomials that matter in a cell of so many units, the constant first.
//
// Between two F that the data allow, a unit's log likelihood differs by about 1/√n. The term of
// degree k in the Chebyshev series of that difference is smaller by (reach/2)ᵏ/k!.
func (c cell) degrees(units float64) (degrees [][axes]int) {
	const negligible = 0.001
	var list func(axis int, degree [axes]int, size float64)
	list = func(axis int, degree [axes]int, size float64) {
		if axis == axes {
			degrees = append(degrees, degree)
			return
		}
		for size >= negligible {
			list(axis+1, degree, size)
			degree[axis]++
			size *= c.reach[axis] / 2 / float64(degree[axis])
		}
	}
	list(0, [axes]int{}, math.Sqrt(units))
	return degrees
}

// polynomials returns the products of Chebyshev's polynomials at the place of the cell's jth row.
func (c cell) polynomials(j int, degrees [][axes]int) []float64 {
	values := make([]float64, len(degrees))
	for k, degree := range degrees {
		values[k] = 1
		for a, n := range degree {
			x := c.places[a][j]
			value, next := 1.0, x
			for range n {
				value, next = next, 2*x*next-value
			}
			values[k] *= value
		}
	}
	return values
}
