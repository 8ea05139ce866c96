// Package ldl factors a sparse symmetric matrix as L·D·Lᵀ, many times over with one pattern. D may
// have negative entries, as it must for a negative variance, so this is not Cholesky's method.
//
// The columns are put in an order of least degree. The last of them fill in almost wholly, and are
// held as a dense triangle: the tail. It ends with a border of columns that meet all the others.
package ldl

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Pattern says where the values of a matrix lie in one slice, which its factors then take over.
type Pattern struct {
	N     int   // columns
	First []int // of each node's columns

	sparse, border int     // columns
	starts         []int   // of each sparse column's values: its diagonal, then its rows
	rows           []int32 // of those values
	tails          []int   // where each sparse column's rows in the tail start
	left           [][]use // for each sparse column, the earlier ones that have it as a row
}

// use is a column, and where one of its values is.
type use struct{ column, at int32 }

// Analyse orders a graph's nodes, which it uses up, and puts a border after them.
func Analyse(g *Graph, border int) *Pattern {
	order, below := g.eliminate()
	p := &Pattern{First: make([]int, len(order)), border: border, starts: []int{0}}
	for i, node := range order {
		if p.First[node], p.N = p.N, p.N+g.sizes[node]; i < len(below) {
			p.sparse = p.N
		}
	}
	p.N += border
	p.left = make([][]use, p.sparse)
	for i, neighbours := range below {
		var rows []int32
		for _, node := range append(neighbours, order[i]) {
			for j := range g.sizes[node] {
				rows = append(rows, int32(p.First[node]+j))
			}
		}
		for j := p.N - border; j < p.N; j++ {
			rows = append(rows, int32(j))
		}
		slices.Sort(rows)
		for j := range g.sizes[order[i]] {
			p.addColumn(rows[j:])
		}
	}
	return p
}

func (p *Pattern) addColumn(rows []int32) {
	inner, _ := slices.BinarySearch(rows, int32(p.sparse))
	for k, row := range rows[1:inner] {
		p.left[row] = append(p.left[row], use{rows[0], int32(len(p.rows) + 1 + k)})
	}
	p.tails, p.rows = append(p.tails, len(p.rows)+inner), append(p.rows, rows...)
	p.starts = append(p.starts, len(p.rows))
}

func triangle(n int) int { return n * (n + 1) / 2 }

// Size returns the number of values.
func (p *Pattern) Size() int { return len(p.rows) + triangle(p.N-p.sparse) }

// Work returns about how many multiplications of a dense matrix take as long as a factoring.
func (p *Pattern) Work() float64 {
	const scattered = 3
	tail := float64(p.N - p.sparse)
	work := tail * tail * tail / 6
	for j := range p.sparse {
		work += scattered * float64(triangle(p.starts[j+1]-p.starts[j])+20)
	}
	return work
}

// Index returns where the value is of a row and a column that meet.
func (p *Pattern) Index(i, j int) int {
	if i, j = max(i, j), min(i, j); j >= p.sparse {
		return len(p.rows) + triangle(i-p.sparse) + j - p.sparse
	} else if i == j {
		return p.starts[j]
	} else if i >= p.N-p.border {
		return p.starts[j+1] - (p.N - i)
	}
	at, _ := slices.BinarySearch(p.rows[p.starts[j]:p.starts[j+1]], int32(i))
	return p.starts[j] + at
}

// Row returns the values of a row of the tail, from its first column to the diagonal.
func (p *Pattern) Row(values []float64, i int) []float64 {
	return values[len(p.rows)+triangle(i-p.sparse):][:i-p.sparse+1]
}

// Factor replaces a matrix by L below the diagonal, and D on it. The scratch has N values.
func (p *Pattern) Factor(values, scratch []float64) {
	for j := range p.sparse {
		rows, column := p.rows[p.starts[j]:p.starts[j+1]], values[p.starts[j]:p.starts[j+1]]
		if p.left[j] != nil {
			p.update(j, values, scratch)
		}
		pivot := column[0]
		floats.Scale(1/pivot, column[1:])

		// The tail takes this column's part at once. Its border is contiguous.
		rows, column = rows[p.tails[j]-p.starts[j]:], column[p.tails[j]-p.starts[j]:]
		inner := len(rows) - p.border
		for a, i := range rows {
			row, factor := p.Row(values, int(i)), column[a]*pivot
			for b, k := range rows[:min(a+1, inner)] {
				row[int(k)-p.sparse] -= factor * column[b]
			}
			if a >= inner {
				floats.AddScaled(row[len(row)-1-(a-inner):], -factor, column[inner:a+1])
			}
		}
	}
	for i := p.sparse; i < p.N; i++ { // Crout's order, in which each step is a dot product
		row, scaled := p.Row(values, i), scratch[:i-p.sparse]
		for j := range scaled {
			other := p.Row(values, p.sparse+j)
			scaled[j] = row[j] - floats.Dot(scaled[:j], other[:j])
			row[j] = scaled[j] / other[j]
		}
		row[len(scaled)] -= floats.Dot(scaled, row[:len(scaled)])
	}
}

// update takes the earlier columns' parts from a sparse one.
func (p *Pattern) update(j int, values, scratch []float64) {
	rows, column := p.rows[p.starts[j]:p.starts[j+1]], values[p.starts[j]:p.starts[j+1]]
	for k, row := range rows {
		scratch[row] = column[k]
	}
	for _, u := range p.left[j] {
		end := p.starts[u.column+1]
		factor, earlier := values[u.at]*values[p.starts[u.column]], values[u.at:end]
		for k, row := range p.rows[u.at:end] {
			scratch[row] -= factor * earlier[k]
		}
	}
	for k, row := range rows {
		column[k] = scratch[row]
	}
}

// Forward replaces x by L⁻¹x.
func (p *Pattern) Forward(factors, x []float64) {
	for j := range p.sparse {
		for k := p.starts[j] + 1; k < p.starts[j+1]; k++ {
			x[p.rows[k]] -= factors[k] * x[j]
		}
	}
	for i := p.sparse; i < p.N; i++ {
		x[i] -= floats.Dot(p.Row(factors, i)[:i-p.sparse], x[p.sparse:i])
	}
}

// Backward replaces x by L⁻ᵀx.
func (p *Pattern) Backward(factors, x []float64) {
	for i := p.N - 1; i >= p.sparse; i-- {
		floats.AddScaled(x[p.sparse:i], -x[i], p.Row(factors, i)[:i-p.sparse])
	}
	for j := p.sparse - 1; j >= 0; j-- {
		sum, column := x[j], factors[p.starts[j]+1:p.starts[j+1]]
		for k, row := range p.rows[p.starts[j]+1 : p.starts[j+1]] {
			sum -= column[k] * x[row]
		}
		x[j] = sum
	}
}
