package summary

import (
	"math"
	"slices"
)

// Difference summarises a - b, where the two are independent and of one shape.
// It leaves the draws in their order.
//
// The difference of two infinities could be anything, so such a draw counts
// against both limits. If it could decide the median, the estimate is NaN.
func Difference(a, b Draws, tail float64) Interval {
	var low, high []float64
	for _, x := range a.choices() {
		for _, y := range b.choices() {
			low, high = subtract(low, x, y, math.Inf(-1)), subtract(high, x, y, math.Inf(1))
		}
	}
	Sort(low)
	Sort(high)
	v := Interval{Estimate: (Quantile(low, 0.5) + Quantile(high, 0.5)) / 2, Lower: Quantile(low, tail), Upper: Quantile(high, 1-tail)}
	if math.IsInf(v.Estimate, 0) && Quantile(low, 0.5) != Quantile(high, 0.5) {
		v.Estimate = math.NaN()
	}
	bounds := DifferenceBounds(a, b).Interval(tail)
	v.LowerConservative, v.UpperConservative = min(bounds.LowerConservative, v.Lower), max(bounds.UpperConservative, v.Upper)
	return v
}

// DifferenceBounds returns the draws of the least and greatest value of a - b.
func DifferenceBounds(a, b Draws) Draws {
	aLower, aUpper := a.bounds()
	bLower, bUpper := b.bounds()
	return Draws{Lower: subtract(nil, aLower, bUpper, math.Inf(-1)), Upper: subtract(nil, aUpper, bLower, math.Inf(1))}
}

// subtract appends a - b to dst, with a stand-in where that is undefined.
func subtract(dst, a, b []float64, undefined float64) []float64 {
	dst = slices.Grow(dst, len(a))
	for i := range a {
		x := a[i] - b[i]
		if math.IsNaN(x) {
			x = undefined
		}
		dst = append(dst, x)
	}
	return dst
}
