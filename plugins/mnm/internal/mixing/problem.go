package mixing

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

const (
	// exactTerms is the most terms that are fitted as they are. More are condensed.
	exactTerms = 100
	blockWidth = 0.2

	// negligible is the least entry of A that is kept. Products of smaller ones would be
	// subnormal, which is slow.
	negligible = 1e-150
)

// problem is B as a function of the masses on a grid. It is not changed once made.
type problem struct {
	grid    Grid
	columns [][]float64 // of A, one for each grid point
	weights []float64   // w, which adds up to 1
	total   float64     // W
}

// row is a row of A, before the grid is applied.
type row struct{ x, weight float64 }

func newProblem(terms []boundary.Term, grid Grid) *problem {
	below, above := make([]row, len(terms)), make([]row, len(terms))
	for i, t := range terms {
		below[i], above[i] = row{t.X, t.A}, row{t.X, t.B}
	}
	if len(terms) > exactTerms {
		below, above = condense(below), condense(above)
	}
	p := &problem{grid: grid, columns: make([][]float64, len(grid.Points))}
	for _, r := range append(below, above...) {
		p.weights = append(p.weights, r.weight)
	}
	p.total = floats.Sum(p.weights)
	floats.Scale(1/p.total, p.weights)

	for k, mean := range grid.Points {
		column := make([]float64, 0, len(p.weights))
		for _, r := range below {
			column = append(column, normalCDF(r.x-mean))
		}
		for _, r := range above {
			column = append(column, normalCDF(mean-r.x))
		}
		p.columns[k] = column
	}
	return p
}

func normalCDF(z float64) float64 {
	if p, _ := boundary.Tails(z); p >= negligible {
		return p
	}
	return 0
}

// condense replaces the rows in each short block of x by two that have the same first
// four moments. That is Gauss's rule, so its error in B is of the fourth order in the width.
func condense(rows []row) []row {
	var kept []row
	for len(rows) > 0 {
		end := 1
		for end < len(rows) && rows[end].x-rows[0].x <= blockWidth {
			end++
		}
		kept, rows = append(kept, gaussPair(rows[:end])...), rows[end:]
	}
	return kept
}

func gaussPair(block []row) []row {
	if len(block) <= 2 {
		return block
	}
	var weight, mean, second, third float64
	for _, r := range block {
		weight += r.weight
		mean += (r.x - mean) * r.weight / weight
	}
	for _, r := range block {
		d := r.x - mean
		second, third = second+d*d*r.weight/weight, third+d*d*d*r.weight/weight
	}
	if second < 1e-20 {
		return []row{{mean, weight}}
	}
	centre := third / (2 * second)
	reach := math.Sqrt(centre*centre + second)
	left, right := centre-reach, centre+reach
	return []row{{mean + left, weight * right / (2 * reach)}, {mean + right, weight * -left / (2 * reach)}}
}

// apply sets z to Aγ.
func (p *problem) apply(g masses, z []float64) {
	clear(z)
	for _, a := range g {
		floats.AddScaled(z, a.mass, p.columns[a.index])
	}
}

// value returns B at z = Aγ.
func (p *problem) value(z []float64) float64 {
	sum := 0.0
	for j, w := range p.weights {
		sum += w * math.Log(z[j])
	}
	return -p.total * sum
}

// tolerance is the least duality gap that rounding lets the solver reach.
func (p *problem) tolerance() float64 { return max(1e-10, 1e-13*p.total) }
