package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// nodes is how many points stand for a run of values. They keep the sum of any polynomial of degree 11.
const nodes = 6

// Rule is a few weighted points that give the same sums of smooth functions as many values do.
type Rule struct {
	X, Freq []float64 // ascending

	values []float64
	runs   []run
}

// run is some neighbouring values, and the points that stand for them.
type run struct{ first, end, firstNode, endNode int }

// Gauss replaces each run of ascending values by Gauss's rule for their own distribution. A run goes
// as far as reach says from its first value. The functions must be nearly polynomial over so long a stretch.
func Gauss(x, freq []float64, reach func(x float64) float64) Rule {
	r := Rule{values: x}
	for first, end := 0, 0; first < len(x); first = end {
		limit := reach(x[first])
		for end = first + 1; end < len(x) && x[end]-x[first] <= limit; {
			end++
		}
		points, weights := gauss(x[first:end], freq[first:end])
		r.runs = append(r.runs, run{first, end, len(r.X), len(r.X) + len(points)})
		r.X, r.Freq = append(r.X, points...), append(r.Freq, weights...)
	}
	return r
}

// gauss finds the recurrence of the values' orthogonal polynomials, whose matrix has the points as
// its eigenvalues (Golub and Welsch, 1969). It returns the values themselves if they are few, or in a few clumps.
func gauss(x, freq []float64) (points, weights []float64) {
	if len(x) <= 2*nodes {
		return x, freq
	}
	half, total := (x[len(x)-1]-x[0])/2, floats.Sum(freq)
	previous, current := make([]float64, len(x)), make([]float64, len(x))
	for i, f := range freq {
		current[i] = math.Sqrt(f / total)
	}
	recurrence, link := mat.NewSymDense(nodes, nil), 0.0
	for k := range nodes {
		for i := range x {
			previous[i] = ((x[i]-x[0])/half-1)*current[i] - link*previous[i]
		}
		recurrence.SetSym(k, k, floats.Dot(previous, current))
		floats.AddScaled(previous, -recurrence.At(k, k), current)
		if link = floats.Norm(previous, 2); !(link > 1e-4) {
			return x, freq
		} else if k+1 < nodes {
			recurrence.SetSym(k, k+1, link)
		}
		floats.Scale(1/link, previous)
		previous, current = current, previous
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(recurrence, true) {
		return x, freq
	}
	eigen.VectorsTo(&vectors)
	for k, t := range eigen.Values(nil) {
		points, weights = append(points, x[0]+(t+1)*half), append(weights, total*vectors.At(0, k)*vectors.At(0, k))
	}
	return points, weights
}

// Carry turns other weights of the values, which may have any sign, into weights of the points.
func (r Rule) Carry(weights []float64) []float64 {
	carried := make([]float64, len(r.X))
	for _, run := range r.runs {
		points, dst := r.X[run.firstNode:run.endNode], carried[run.firstNode:run.endNode]
		if len(points) == run.end-run.first {
			copy(dst, weights[run.first:run.end])
			continue
		}
		for i := run.first; i < run.end; i++ {
			for j, point := range points {
				share := weights[i] // times Lagrange's polynomial
				for k, other := range points {
					if k != j {
						share *= (r.values[i] - other) / (point - other)
					}
				}
				dst[j] += share
			}
		}
	}
	return carried
}
