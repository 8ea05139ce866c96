package summary

import (
	"math"
	"slices"
)

// Band returns limits that hold a curve's whole inverse set, at all of its points
// at once, in a share level of the draws. The function gives the draws at a point.
// The limits stop at the ends of the curve's range.
//
// Each pointwise conservative limit is moved out from its bound's median by one
// common factor: the scaled quantile envelope of Myllymäki, Grabarnik, Seijo and
// Stoyan (Spatial Statistics 11, 2015). Unlike an envelope of ranks, it needs no
// more draws than the pointwise limits do.
func Band(points int, at func(i int) Draws, level, least, greatest float64) (lower, upper []float64) {
	tail := (1 - level) / 2
	below, above := make([]reach, points), make([]reach, points)
	var excursions, sorted []float64 // each draw's furthest, in units of the pointwise limit
	var last Draws
	rising, falling := true, true
	for i := range points {
		lo, hi := at(i).bounds()
		if i == 0 {
			excursions = make([]float64, len(lo))
		}
		sorted = append(sorted[:0], lo...)
		Sort(sorted)
		below[i] = reach{Quantile(sorted, 0.5), Quantile(sorted, tail), least}
		copy(sorted, hi)
		Sort(sorted)
		above[i] = reach{Quantile(sorted, 0.5), Quantile(sorted, 1-tail), greatest}
		for j := range excursions {
			excursions[j] = max(excursions[j], below[i].factor(min(lo[j], below[i].median)), above[i].factor(max(hi[j], above[i].median)))
			if i > 0 {
				rising = rising && lo[j] >= last.Lower[j] && hi[j] >= last.Upper[j]
				falling = falling && lo[j] <= last.Lower[j] && hi[j] <= last.Upper[j]
			}
		}
		last = Draws{Lower: lo, Upper: hi}
	}

	Sort(excursions)
	factor := max(1, Quantile(excursions, level))
	for i := range points {
		lower, upper = append(lower, below[i].limit(factor)), append(upper, above[i].limit(factor))
	}
	if rising || falling {
		tighten(lower, upper, falling)
	}
	return lower, upper
}

// reach is two quantiles of a bound's draws, and the end of its range beyond them.
type reach struct{ median, pointwise, extreme float64 }

// factor returns how far out a draw is, where the pointwise limit is at 1.
func (r reach) factor(x float64) float64 {
	f := math.Abs((x - r.median) / (r.pointwise - r.median))
	if math.IsNaN(f) { // at the median, or at an infinite limit
		return 0
	}
	return f
}

func (r reach) limit(factor float64) float64 {
	x := r.median + factor*(r.pointwise-r.median)
	if r.pointwise == r.median && !math.IsInf(factor, 0) {
		return r.median
	} else if math.IsNaN(x) {
		return r.extreme
	}
	return min(max(x, min(r.pointwise, r.extreme)), max(r.pointwise, r.extreme))
}

// tighten makes the band of a monotone curve monotone, which loses no draw.
func tighten(lower, upper []float64, falling bool) {
	if falling {
		slices.Reverse(lower)
		slices.Reverse(upper)
		defer slices.Reverse(lower)
		defer slices.Reverse(upper)
	}
	for i := 1; i < len(lower); i++ {
		j := len(upper) - 1 - i
		lower[i], upper[j] = max(lower[i], lower[i-1]), min(upper[j], upper[j+1])
	}
}
