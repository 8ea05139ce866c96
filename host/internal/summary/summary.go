// Package summary turns the draws of a quantity into an estimate and limits.
package summary

import (
	"math"
	"slices"
)

// Draws holds the draws of a quantity: of its least and greatest value over the
// inverse set, of one point that stands for the set, or of all three.
type Draws struct{ Lower, Point, Upper []float64 }

// bounds returns the draws of the two bounds. A point is both of its own.
func (d Draws) bounds() (lower, upper []float64) {
	if d.Lower == nil {
		return d.Point, d.Point
	}
	return d.Lower, d.Upper
}

// choices returns the series whose equal mixture stands for the quantity. With no
// point that is the two bounds, as in section 2.2 of Cui and Hannig's
// deconvolution paper.
func (d Draws) choices() [][]float64 {
	if d.Point == nil {
		return [][]float64{d.Lower, d.Upper}
	}
	return [][]float64{d.Point}
}

// Interval is an estimate with its limits.
type Interval struct {
	Estimate, Lower, Upper float64

	// The conservative limits hold whichever point of the inverse set is chosen.
	LowerConservative, UpperConservative float64

	// Reach is how many times further from the median the draws' 2.5% or 97.5% point is
	// than the quartile on its side. It is 2.9 for a normal, and 12.7 for a Cauchy.
	Reach float64
}

// Interval returns the median, and the limits that leave a share of the draws in
// each tail. It reorders the draws.
func (d Draws) Interval(tail float64) Interval {
	points := d.Point
	if points == nil {
		points = slices.Concat(d.Lower, d.Upper)
	}
	Sort(points)
	v := Interval{Estimate: Quantile(points, 0.5), Lower: Quantile(points, tail), Upper: Quantile(points, 1-tail)}
	for _, side := range [][2]float64{{0.25, 0.025}, {0.75, 0.975}} {
		if reach := (Quantile(points, side[1]) - v.Estimate) / (Quantile(points, side[0]) - v.Estimate); reach > v.Reach {
			v.Reach = reach
		}
	}
	if v.LowerConservative, v.UpperConservative = v.Lower, v.Upper; d.Lower == nil {
		return v
	}

	// Interpolation aside, the conservative limits are the wider by construction.
	Sort(d.Lower)
	Sort(d.Upper)
	v.LowerConservative, v.UpperConservative = min(Quantile(d.Lower, tail), v.Lower), max(Quantile(d.Upper, 1-tail), v.Upper)

	// Where the two bounds hardly overlap, any point of the gap between them is
	// nearly a median of their mixture, and the sample's would jump with the seed.
	// Take the middle. As the gap closes, its middle and the median meet.
	const overlap = 0.025
	if from, to := Quantile(d.Lower, 1-overlap), Quantile(d.Upper, overlap); d.Point == nil && from < to {
		v.Estimate = min(max(between(from, to, 0.5), v.Lower), v.Upper)
	}
	return v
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
