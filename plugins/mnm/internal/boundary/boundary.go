// Package boundary is the function that says how far sorted probabilities are from a
// typical sample of sorted uniforms,
//
//	B(u) = -Σ aᵢ ln u₍ᵢ₎ + bᵢ ln(1 - u₍ᵢ₎),
//
// with the weights (3.7) and (3.8) of the paper, and the distribution of B(U).
package boundary

import "math"

// offset is the paper's c. It puts each term's minimum near the median of U₍ᵢ₎.
const offset = 2.0 / 3

// Function is B for one sample size.
type Function struct {
	n     int
	scale float64 // makes the weights wᵢ add up to 1
}

// New returns B for n ≥ 1 values.
func New(n int) Function {
	harmonic := 0.0
	for i := n; i >= 1; i-- {
		harmonic += 1 / float64(i)
	}
	return Function{n: n, scale: float64(n+1) / (2 * harmonic)}
}

// Term is the part of B that belongs to one value X, with the weights of all the ranks
// that tie at it.
type Term struct{ X, A, B float64 }

// At returns the term's value, given the probabilities below and above X.
func (t Term) At(below, above float64) float64 { return -t.A*math.Log(below) - t.B*math.Log(above) }

// Terms returns a term for each of the ascending values x, of which there are freq each.
func (f Function) Terms(x, freq []float64) []Term {
	terms, rank := make([]Term, len(x)), 1
	for j := range terms {
		terms[j] = f.ranks(rank, rank+int(freq[j]))
		terms[j].X, rank = x[j], rank+int(freq[j])
	}
	return terms
}

// ranks adds up the weights of the ranks from first to just before end.
func (f Function) ranks(first, end int) Term {
	var sum Term
	for i := first; i < end; i++ {
		w := f.scale / (float64(i) * float64(f.n-i+1))
		sum.A += w * (float64(i-1) + offset)
		sum.B += w * (float64(f.n-i) + offset)
	}
	return sum
}

// Least returns the least value of B over all u.
func (f Function) Least() float64 {
	least := 0.0
	for i := 1; i <= f.n; i++ {
		least += f.ranks(i, i+1).least()
	}
	return least
}

func (t Term) least() float64 { return t.At(t.A/(t.A+t.B), t.B/(t.A+t.B)) }

// Mixture returns B at the distribution function Σ mass[k]·Φ(x - means[k]).
func Mixture(terms []Term, means, mass []float64) float64 {
	b := 0.0
	for _, t := range terms {
		var below, above float64
		for k, mean := range means {
			lower, upper := Tails(t.X - mean)
			below, above = below+mass[k]*lower, above+mass[k]*upper
		}
		b += t.At(below, above)
	}
	return b
}

// Tails returns Φ(z) and 1 - Φ(z), each to full relative precision.
func Tails(z float64) (below, above float64) {
	small := math.Erfc(math.Abs(z)/math.Sqrt2) / 2
	if z < 0 {
		return small, 1 - small
	}
	return 1 - small, small
}
