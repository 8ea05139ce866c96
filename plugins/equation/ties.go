package equation

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// capTies limits the density of equal values at an end of a sample with no covariates. A distribution with an edge and a free
// shape can put a spike on those, and the fiducial density then has no finite integral. They must have been rounded, to
// no more than the least gap between the values, so their density is at most 1 over that.
func (s *sample) capTies() {
	const many = 0.09 // repeats, as a share of the values, past which the cap can matter
	hasEdge := slices.ContainsFunc(s.edges[:], func(edge tape.Node) bool { return s.Uses(edge) != 0 })
	hasShape := slices.ContainsFunc(s.gradient, func(slope tape.Node) bool { return s.Uses(slope)&^(1<<noiseVariable) != 0 })
	y := s.y[:s.exact]
	values := slices.Compact(slices.Sorted(slices.Values(y)))
	if len(s.columns) > 0 || len(values) < 2 || !hasEdge || !hasShape {
		return
	}
	s.logCap = -math.Log(floats.Min(floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])))
	units, most := floats.Sum(s.freq[:s.exact]), 0
	for _, end := range []int{floats.MinIdx(y), floats.MaxIdx(y)} {
		if s.freq[end] > 1 {
			if s.capped = append(s.capped, end); len(s.capped) == 1 || s.freq[end] > s.freq[most] {
				most = end
			}
		}
	}
	if s.capped != nil && s.freq[most]-1 > many*units {
		s.warnings = append(s.warnings, fmt.Sprintf("%g of the %g values are exactly %g, which this equation can explain by a spike at its edge, "+
			"so the limits are rough; if the values were rounded, say how with --set resolution", s.freq[most], units, s.response[most]))
	}
}
