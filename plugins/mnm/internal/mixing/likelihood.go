package mixing

import (
	"math"

	"github.com/fidhost/fidhost/core/mixture"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

const (
	// exactTerms is the most terms that are fitted as they are. More are condensed.
	exactTerms = 100
	blockWidth = 0.2
)

// row is a row of A, before the grid is applied.
type row struct{ x, weight float64 }

// likelihood returns the columns of A, one for each grid point, and the weights of its rows.
func likelihood(terms []boundary.Term, grid Grid) (columns [][]float64, weights []float64) {
	below, above := make([]row, len(terms)), make([]row, len(terms))
	for i, t := range terms {
		below[i], above[i] = row{t.X, t.A}, row{t.X, t.B}
	}
	if len(terms) > exactTerms {
		below, above = condense(below), condense(above)
	}
	for _, r := range append(below, above...) {
		weights = append(weights, r.weight)
	}
	for _, mean := range grid.Points {
		column := make([]float64, 0, len(weights))
		for _, r := range below {
			column = append(column, normalCDF(r.x-mean))
		}
		for _, r := range above {
			column = append(column, normalCDF(mean-r.x))
		}
		columns = append(columns, column)
	}
	return columns, weights
}

func normalCDF(z float64) float64 {
	if p, _ := boundary.Tails(z); p >= mixture.Negligible {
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
