package engine

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// mesh is Freudenthal's triangulation of boxes with the given sides. A box is cut by
// the order of a point's fractional coordinates, into simplexes of equal volume.
type mesh []float64

// simplex returns the vertices of the simplex that holds z, and z's weight on each.
func (m mesh) simplex(z []float64) (vertices [][]float64, weights []float64) {
	vertex, fractions, order := make([]float64, len(z)), make([]float64, len(z)), make([]int, len(z))
	for i, side := range m {
		whole := math.Floor(z[i] / side)
		vertex[i], fractions[i] = whole*side, z[i]/side-whole
	}
	floats.Argsort(fractions, order)
	above := 1.0
	for rank, i := range slices.Backward(order) {
		vertices, weights = append(vertices, slices.Clone(vertex)), append(weights, above-fractions[rank])
		vertex[i], above = vertex[i]+m[i], fractions[rank]
	}
	return append(vertices, vertex), append(weights, above)
}

// cross sets z to the like point of a simplex that shares a random face with from's.
// That simplex differs in one vertex, which is reflected between its two neighbours.
func (m mesh) cross(rng *rand.Rand, z, from []float64) {
	vertices, weights := m.simplex(from)
	n := len(vertices)
	j := rng.IntN(n)
	for i := range z {
		z[i] = from[i] + weights[j]*(vertices[(j+n-1)%n][i]+vertices[(j+1)%n][i]-2*vertices[j][i])
	}
}
