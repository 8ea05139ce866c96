// Package summary turns the draws of a quantity into an estimate and limits.
package summary

import (
	"math"
	"slices"
)

// Interval is an estimate with its limits.
type Interval struct {
	Estimate, Lower, Upper float64

	// The conservative limits hold whichever point of the inverse set is chosen.
	// They are set by Bounds only.
	LowerConservative, UpperConservative float64
}

// Point returns the median and the equal-tailed limits. It sorts the draws.
func Point(draws []float64, level float64) Interval {
	slices.Sort(draws)
	tail := (1 - level) / 2
	return Interval{Estimate: Quantile(draws, 0.5), Lower: Quantile(draws, tail), Upper: Quantile(draws, 1-tail)}
}

// Bounds summarises the draws of a lower and an upper bound as in section 2.2 of
// Cui and Hannig's deconvolution paper: by their equal mixture, and conservatively
// by the outer quantile of each. It sorts the draws.
func Bounds(lower, upper []float64, level float64) Interval {
	slices.Sort(lower)
	slices.Sort(upper)
	interval, tail := Point(slices.Concat(lower, upper), level), (1-level)/2
	// Interpolation aside, the conservative limits are the wider by construction.
	interval.LowerConservative = min(Quantile(lower, tail), interval.Lower)
	interval.UpperConservative = max(Quantile(upper, 1-tail), interval.Upper)

	// Where the two bounds hardly overlap, any point of the gap between them is
	// nearly a median, and the sample's would jump with the seed. Take the middle.
	// As the gap closes, its middle and the median meet.
	const overlap = 0.025
	if from, to := Quantile(lower, 1-overlap), Quantile(upper, overlap); from < to {
		interval.Estimate = min(max(between(from, to, 0.5), interval.Lower), interval.Upper)
	}
	return interval
}

// Quantile returns the p-quantile of sorted values, by R's default definition.
func Quantile(sorted []float64, p float64) float64 {
	index, share := math.Modf(p * float64(len(sorted)-1))
	if share == 0 {
		return sorted[int(index)]
	}
	return between(sorted[int(index)], sorted[int(index)+1], share)
}

// between interpolates from a to b. If both are infinite it picks the nearer.
func between(a, b, share float64) float64 {
	if x := (1-share)*a + share*b; !math.IsNaN(x) {
		return min(max(x, a), b)
	}
	if share < 0.5 {
		return a
	}
	return b
}
