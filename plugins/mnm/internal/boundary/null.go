package boundary

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core/variate"
)

// Null is a sorted sample of B(U), for sorted uniforms U.
type Null []float64

// Simulate draws B(U). Neighbouring order statistics move together, so away from the
// two ends one rank stands for a block of them, and a draw costs O(log n).
func (f Function) Simulate(rng *rand.Rand, draws int) Null {
	blocks, least := f.blocks(), f.Least()
	null, sums := make(Null, draws), make([]float64, len(blocks)+1)
	for d := range null {
		// U₍ᵢ₎ is the sum of the first i of n+1 exponentials, over the sum of all.
		total, rank := 0.0, 0
		for j := range sums {
			next := f.n + 1
			if j < len(blocks) {
				next = blocks[j].rank
			}
			if next == rank+1 {
				total += rng.ExpFloat64()
			} else {
				total += variate.Gamma(rng, float64(next-rank))
			}
			sums[j], rank = total, next
		}
		excess := 0.0
		for j, b := range blocks {
			excess += b.At(sums[j]/total, 1-sums[j]/total) - b.least
		}
		null[d] = least + excess
	}
	slices.Sort(null)
	return null
}

// block is the term of one rank, scaled up to the weight of its neighbours.
type block struct {
	Term
	rank  int
	least float64
}

// blocks cuts the ranks into blocks about a tenth as wide as they are far from the
// nearer end. Up to 40 ranks, each is its own block.
func (f Function) blocks() []block {
	var blocks []block
	for first := 1; first <= f.n; {
		half := min(first, f.n+1-first) / 21
		b := block{rank: first + half}
		all, one := f.ranks(first, b.rank+half+1), f.ranks(b.rank, b.rank+1)
		share := (all.A + all.B) / (one.A + one.B)
		b.Term = Term{A: share * one.A, B: share * one.B}
		b.least = b.Term.least()
		blocks, first = append(blocks, b), b.rank+half+1
	}
	return blocks
}

// Quantile returns a value that a new draw of B(U) stays within with probability at
// least p. It is infinite if the sample is too small for that.
func (n Null) Quantile(p float64) float64 {
	if rank := int(math.Ceil(p * float64(len(n)+1))); rank <= len(n) {
		return n[max(rank, 1)-1]
	}
	return math.Inf(1)
}

// Plausibility returns the probability that B(U) is at least b. It is never 0, which a
// sample cannot show.
func (n Null) Plausibility(b float64) float64 {
	return float64(len(n)-sort.SearchFloat64s(n, b)+1) / float64(len(n)+1)
}
