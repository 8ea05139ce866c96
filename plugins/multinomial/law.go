package multinomial

import (
	"math/rand/v2"
	"slices"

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

// draw sets each category's least probability, that at a random vertex, and its greatest.
func (s *set) draw(rng *rand.Rand, dst []float64) {
	total := 0.0
	for k, spacings := range s.owned {
		own := 0.0
		if spacings > 0 {
			own = variate.Gamma(rng, spacings)
		}
		dst[3*k], dst[3*k+1], dst[3*k+2], total = own, own, own, total+own
	}
	for _, gap := range s.gaps {
		width, first, last := rng.ExpFloat64(), gap[0], gap[1]
		if total += width; first == last {
			dst[3*first] += width
		}
		dst[3*(first+rng.IntN(last-first+1))+1] += width
		for k := first; k <= last; k++ {
			dst[3*k+2] += width
		}
	}
	for i := range dst {
		dst[i] = min(dst[i]/total, 1)
	}
}
