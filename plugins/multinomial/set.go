package multinomial

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

// set is the inverse set. The n + 1 spacings of n sorted uniforms are shared out: each category
// owns some, and each gap may go to any of a range of categories. A vertex gives every gap
// wholly to one of them.
type set struct {
	names []string
	owned []float64
	gaps  [][2]int // the first and the last category that may take each
}

// newSet gives unordered categories a spacing for each count, and one gap among them all. For
// ordered ones the spacing between two categories' uniforms is a gap, open to both and to
// any empty ones between.
func newSet(names []string, counts []float64, ordered bool) *set {
	s := &set{names: names, owned: slices.Clone(counts)}
	from := 0
	for k, count := range counts {
		if ordered && count > 0 {
			s.gaps, s.owned[k], from = append(s.gaps, [2]int{from, k}), count-1, k
		}
	}
	s.gaps = append(s.gaps, [2]int{from, len(counts) - 1})
	return s
}

// Plan implements [core.Solver].
func (s *set) Plan(context.Context, core.Request) (core.Plan, error) {
	return core.Plan{Method: "direct", Gibbs: s, Tables: []core.Table{{
		Name: "parameters", Title: "The probability of each category", Axes: [2]string{1: "probability"},
		Key: core.Column{Name: "name", Texts: s.names}, Shape: core.Within, Probability: true,
	}}}, nil
}

// Start implements [core.Gibbs].
func (s *set) Start(_ context.Context, seed core.Seed, _ int) (core.Chain, error) {
	return chain{s, seed.Rand()}, nil
}

// chain makes independent draws.
type chain struct {
	*set
	rng *rand.Rand
}

func (c chain) Advance(ctx context.Context, thin int, dst []float64) error {
	for draw := range slices.Chunk(dst, 3*len(c.names)) {
		for range thin {
			c.draw(draw)
		}
	}
	return core.Working(ctx)
}

// draw sets each category's least probability, that at a random vertex, and its greatest.
func (c chain) draw(dst []float64) {
	total := 0.0
	for k, spacings := range c.owned {
		own := 0.0
		if spacings > 0 {
			own = variate.Gamma(c.rng, spacings)
		}
		dst[3*k], dst[3*k+1], dst[3*k+2], total = own, own, own, total+own
	}
	for _, gap := range c.gaps {
		width, first, last := c.rng.ExpFloat64(), gap[0], gap[1]
		if total += width; first == last {
			dst[3*first] += width
		}
		dst[3*(first+c.rng.IntN(last-first+1))+1] += width
		for k := first; k <= last; k++ {
			dst[3*k+2] += width
		}
	}
	for i := range dst {
		dst[i] = min(dst[i]/total, 1)
	}
}
