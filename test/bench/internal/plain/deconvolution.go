package plain

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
)

// Count is an observed count x, with its G and G*.
type Count struct {
	X        float64
	G, GStar func(x, at float64) float64
}

// Binomial returns x successes out of m trials.
func Binomial(x, m float64) Count {
	return Count{X: x,
		G: func(x, p float64) float64 {
			if x < 0 || x >= m {
				return step(x >= m)
			}
			return 1 - mathext.RegIncBeta(x+1, m-x, min(max(p, 0), 1))
		},
		GStar: func(x, u float64) float64 {
			if x < 0 || x >= m {
				return math.Inf(int(x))
			}
			return mathext.InvRegIncBeta(x+1, m-x, 1-u)
		},
	}
}

// Poisson returns a count of x that was recorded because it is from least to most.
func Poisson(x, exposure, least, most float64) Count {
	g := func(x, rate float64) float64 {
		if x < least || x >= most {
			return step(x >= most)
		}
		if math.IsInf(rate, 0) {
			return step(rate < 0)
		}
		var atMost, all float64
		for j, term := least, 1.0; j <= most; j++ {
			atMost, all = atMost+term*step(j <= x), all+term
			term *= exposure * rate / (j + 1)
		}
		return atMost / all
	}
	return Count{X: x, G: g, GStar: func(x, u float64) float64 {
		if x < least || x >= most {
			return math.Inf(int(x - least))
		}
		lo, hi := 1e-12, 1e6
		for range 45 {
			if mid := math.Sqrt(lo * hi); g(x, mid) >= u {
				lo = mid
			} else {
				hi = mid
			}
		}
		return lo
	}}
}

func step(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// Deconvolution is the state of Algorithm 1 in Cui and Hannig, "A fiducial approach
// to nonparametric deconvolution problem: discrete case". Its comments give the
// paper's line numbers.
type Deconvolution struct {
	counts          []Count
	rng             *rand.Rand
	w, lower, upper []float64
}

// NewDeconvolution starts from independent u, with w ranked to meet condition (4).
func NewDeconvolution(counts []Count, rng *rand.Rand) *Deconvolution {
	n := len(counts)
	d := &Deconvolution{counts, rng, make([]float64, n), make([]float64, n), make([]float64, n)}
	for i := range counts {
		d.setU(i, rng.Float64())
	}
	redeal(d.w, d.upper, rng)
	return d
}

func (d *Deconvolution) setU(i int, u float64) {
	c := d.counts[i]
	d.lower[i], d.upper[i] = c.GStar(c.X-1, u), c.GStar(c.X, u)
}

// Sweep is lines 6 to 25.
func (d *Deconvolution) Sweep() {
	for i := range d.counts {
		d.update(i)
	}
	redeal(d.w, d.w, d.rng)
}

// update draws (uᵢ, wᵢ) uniformly from the rectangles that the other units allow.
func (d *Deconvolution) update(i int) {
	// From its u up an edge caps w, and from its u down it holds w up.
	type edge struct{ u, ceiling, floor float64 }

	c, edges := d.counts[i], []edge{{0, 1, 0}, {1, 1, 0}}
	for j, w := range d.w { // 7-13
		if j != i {
			edges = append(edges, edge{c.G(c.X, d.lower[j]), w, 0}, edge{c.G(c.X-1, d.upper[j]), 1, w})
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.u, b.u) })
	last := len(edges) - 1
	for k := range last { // 14
		edges[k+1].ceiling = min(edges[k+1].ceiling, edges[k].ceiling)
		edges[last-k-1].floor = max(edges[last-k-1].floor, edges[last-k].floor)
	}
	areas := make([]float64, last)
	for k := range areas { // 15-18
		areas[k] = (edges[k+1].u - edges[k].u) * max(0, edges[k].ceiling-edges[k+1].floor)
	}
	floats.CumSum(areas, areas)
	k, _ := slices.BinarySearch(areas, d.rng.Float64()*areas[last-1]) // 19
	left, right := edges[k], edges[k+1]
	d.setU(i, left.u+d.rng.Float64()*(right.u-left.u)) // 20-23
	d.w[i] = left.ceiling - d.rng.Float64()*(left.ceiling-right.floor)
}

// Bounds returns Fᴸ and Fᵁ at θ: lines 29 and 30.
func (d *Deconvolution) Bounds(theta float64) (lower, upper float64) {
	return bounds(d.lower, d.upper, d.w, theta)
}
