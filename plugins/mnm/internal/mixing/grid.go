package mixing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// Margin is how far the paper's grid reaches beyond the data: Φ⁻¹(0.9999).
	Margin = 3.7190164854556804

	paperPoints = 1000
	mostPoints  = 3000
	widestStep  = 0.03
)

// Grid holds the ascending points on which G has its mass. Neighbours are Step apart,
// except across a gap in the data.
type Grid struct {
	Points []float64
	Step   float64
}

// NewGrid returns the paper's grid for ascending values x: 1,000 even points, to a margin
// beyond them. If a far value would make that coarse, it covers only what is within the
// margin of some value.
func NewGrid(x []float64, margin float64) Grid {
	first, last := x[0]-margin, x[len(x)-1]+margin
	if step := (last - first) / (paperPoints - 1); step <= widestStep {
		return Grid{floats.Span(make([]float64, paperPoints), first, last), step}
	}
	clusters, length := Clusters(x, margin), 0.0
	for _, c := range clusters {
		length += c[len(c)-1] - c[0] + 2*margin
	}
	g := Grid{Step: max(min(length/paperPoints, widestStep), length/mostPoints)}
	for _, c := range clusters {
		// Each window is centred on its cluster, so that mirrored data get a mirrored grid.
		steps := math.Floor((c[len(c)-1] - c[0] + 2*margin) / g.Step)
		for k := 0.0; k <= steps; k++ {
			g.Points = append(g.Points, (c[0]+c[len(c)-1])/2+(k-steps/2)*g.Step)
		}
	}
	return g
}

// Surrounds reports whether the grid has a point within a step or so on both sides of x.
func (g Grid) Surrounds(x float64) bool {
	k, _ := slices.BinarySearch(g.Points, x-g.Step/2)
	return k > 0 && k+1 < len(g.Points) && g.Points[k+1]-g.Points[k-1] < 2.5*g.Step
}

// Reach returns the range of means that a point of the grid stands for. The data cannot tell one at the
// end of a window from any beyond it, up to the next window.
func (g Grid) Reach(point float64) (from, to float64) {
	k, _ := slices.BinarySearch(g.Points, point)
	from, to = math.Inf(-1), math.Inf(1)
	if k > 0 {
		from = g.Points[k-1]
	}
	if k+1 < len(g.Points) {
		to = g.Points[k+1]
	}
	const gap = 1.5 // steps
	if point-from < gap*g.Step {
		from = point
	}
	if to-point < gap*g.Step {
		to = point
	}
	return from, to
}

// Clusters cuts ascending values wherever neighbours are more than two margins apart.
func Clusters(x []float64, margin float64) [][]float64 {
	var clusters [][]float64
	first := 0
	for i := range x {
		if i+1 == len(x) || x[i+1]-x[i] > 2*margin {
			clusters, first = append(clusters, x[first:i+1]), i+1
		}
	}
	return clusters
}
