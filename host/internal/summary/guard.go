package summary

import (
	"math"
	"slices"
)

// Including returns the interval with limits that also hold some others.
func (v Interval) Including(lower, upper float64) Interval {
	v.Lower, v.Upper = min(v.Lower, lower), max(v.Upper, upper)
	v.LowerConservative, v.UpperConservative = min(v.LowerConservative, lower), max(v.UpperConservative, upper)
	return v
}

// Guarded returns the interval of some draws, with limits that do not rest on interpolation.
//
// Where the two bounds are close beside their own spread, any point between them serves. Where
// they are far apart the data have left a gap, and the point is only a guess. So each limit moves to
// the conservative one as the typical gap grows from a quarter of the conservative width to a half.
func (v Interval) Guarded(d Draws) Interval {
	return v.Including(v.guard(d, d.Lower, v.Lower, v.LowerConservative), v.guard(d, d.Upper, v.Upper, v.UpperConservative))
}

// guard moves one limit, given the draws of the bound on its side.
func (v Interval) guard(d Draws, bound []float64, limit, conservative float64) float64 {
	width := v.UpperConservative - v.LowerConservative
	if math.IsInf(width, 0) {
		width = 2 * math.Abs(conservative-v.Estimate)
	}
	if math.IsInf(width, 0) || math.IsInf(limit, 0) || !(width > 0) {
		return conservative
	}

	// A quantile's bounds jump from one inspection to another, so the draws that set a limit may
	// have a gap that the others lack.
	var all, setting []float64
	for i, x := range bound {
		gap := d.Upper[i] - d.Lower[i]
		if math.IsNaN(gap) {
			gap = 0
		}
		if all = append(all, gap); x == conservative {
			setting = append(setting, gap)
		}
	}
	Sort(all)
	Sort(setting)
	gap := Quantile(all, 0.5)
	if len(setting) > 1 {
		gap = max(gap, Quantile(setting, 0.5))
	}

	// After the last event the upper bound may spread widely, which says nothing of the lower one.
	// So the width is at most what it would be if both spread as this one does.
	sorted := slices.Clone(bound)
	Sort(sorted)
	if own := gap + 2*math.Abs(Quantile(sorted, 0.5)-conservative); own > 0 && own < width {
		width = own
	}
	share := 4*gap/width - 1
	if share >= 1 || len(setting) == len(all) { // a bound that never moves is the end of the range
		return conservative
	}
	return limit + max(share, 0)*(conservative-limit)
}

// KeepMonotone widens the limits and the band of a distribution function, or of its complement,
// until they too only rise or only fall.
func KeepMonotone(intervals []Interval, band Band) {
	first, last := intervals[0], intervals[len(intervals)-1]
	rising := first.Estimate+first.LowerConservative+first.UpperConservative <= last.Estimate+last.LowerConservative+last.UpperConservative
	place := func(i int) int {
		if rising {
			return i
		}
		return len(intervals) - 1 - i
	}
	for step := 1; step < len(intervals); step++ {
		i, before := place(step), place(step-1)
		intervals[i] = intervals[i].Including(intervals[i].Lower, intervals[before].Upper)
		intervals[i].UpperConservative = max(intervals[i].UpperConservative, intervals[before].UpperConservative)
		band.Upper[i] = max(band.Upper[i], band.Upper[before])

		i, after := place(len(intervals)-1-step), place(len(intervals)-step)
		intervals[i] = intervals[i].Including(intervals[after].Lower, intervals[i].Upper)
		intervals[i].LowerConservative = min(intervals[i].LowerConservative, intervals[after].LowerConservative)
		band.Lower[i] = min(band.Lower[i], band.Lower[after])
	}
}
