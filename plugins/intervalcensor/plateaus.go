package intervalcensor

import (
	"math"

	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/plateau"
)

// plateauEdges is at how many of the rows' ends a plateau is tried. Each try passes over the rows some fifty times.
const plateauEdges = 24

// plateauLimits returns the limits of F(t) that allow for a plateau, or NaN where none is called for.
//
// The plateau may begin or end at t, or t may lie within it. Its other possible edges follow from the data
// alone, so the limits do not depend on which other times are asked for.
func (s *sample) plateauLimits(limits *plateau.Limits, ends []float64, tail float64) func(t float64) (lower, upper float64) {
	type edge struct{ time, lower, upper float64 }
	edgeAt := func(t float64) edge {
		lower, upper := limits.CDF(t)
		least, greatest := s.certain(t, tail)
		return edge{t, max(lower, least), min(upper, greatest)} // NaN stays so
	}
	edges := make([]edge, min(plateauEdges, len(ends)))
	for k := range edges {
		edges[k] = edgeAt(ends[k*(len(ends)-1)/max(len(edges)-1, 1)])
	}
	return func(t float64) (lower, upper float64) {
		if s.isBeforeAnyEvent(t) {
			return 0, 0
		}
		own := edgeAt(t)
		for _, e := range edges {
			if e.time > t && (math.IsNaN(own.lower) || e.lower < own.lower) {
				own.lower = e.lower
			}
			if e.time < t && (math.IsNaN(own.upper) || e.upper > own.upper) {
				own.upper = e.upper
			}
		}
		return own.lower, own.upper
	}
}

// certain returns limits of F(t) that hold whatever its shape, so no plateau need go beyond them. They are Clopper
// and Pearson's, from the units that surely have had the event by then, and from those that surely have not.
func (s *sample) certain(t, tail float64) (lower, upper float64) {
	var had, hadNot float64
	for _, r := range s.rows {
		if r.Right <= t {
			had += r.Freq
		} else if r.Left >= t {
			hadNot += r.Freq
		}
	}
	leastShare := func(count float64) float64 {
		if count == 0 {
			return 0
		}
		return special.BetaQuantile(count, s.units-count+1, tail)
	}
	return leastShare(had), 1 - leastShare(hadNot)
}
