package derive

import (
	"cmp"
	"math"
	"slices"
)

// Box is a point, and a range around each of its coordinates.
type Box struct{ Lower, Point, Upper []float64 }

// Extremes returns the least and the greatest value of f in the box. It moves one coordinate at a time,
// which is exact if f is monotone in each. It passes over places where f is undefined.
func (b Box) Extremes(f func([]float64) float64) (least, greatest float64) {
	return -b.greatest(func(x []float64) float64 { return -f(x) }), b.greatest(f)
}

func (b Box) greatest(f func([]float64) float64) float64 {
	x := slices.Clone(b.Point)
	best := f(x)
	for k := range x {
		chosen := x[k]
		for _, x[k] = range b.stops(k) {
			if value := f(x); value > best {
				best, chosen = value, x[k]
			}
		}
		x[k] = chosen
	}
	return best
}

// stops returns the values of a coordinate to try: its ends, and 0 from either side, where a square
// turns, a root ends, and a reciprocal is unbounded.
func (b Box) stops(k int) []float64 {
	switch lower, upper := b.Lower[k], b.Upper[k]; {
	case lower == upper:
		return nil
	case lower < 0 && upper > 0:
		return []float64{lower, upper, 0, math.Copysign(0, -1)}
	default:
		return []float64{lower, upper}
	}
}

// ExtremesOfShares is as [Box.Extremes] where the coordinates are some of the shares of a whole. Between
// them they then exceed their lower ends by at least needed, and at most spare.
//
// It gives that excess to the shares that move f furthest for their size. That is exact for a sum, a difference or
// a ratio of sums, if any one share may take it all.
func (b Box) ExtremesOfShares(f func([]float64) float64, needed, spare float64) (least, greatest float64) {
	x := slices.Clone(b.Lower)
	base, slopes, order := f(x), make([]float64, len(x)), make([]int, len(x))
	for k := range x {
		x[k] = b.Upper[k]
		if order[k], slopes[k] = k, (f(x)-base)/(b.Upper[k]-b.Lower[k]); math.IsNaN(slopes[k]) {
			slopes[k] = 0
		}
		x[k] = b.Lower[k]
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(slopes[j], slopes[k]) })

	least, greatest = f(b.Point), f(b.Point)
	for range 2 { // from the share that lowers f most, and from the one that raises it most
		copy(x, b.Lower)
		given := 0.0
		for _, total := range []float64{needed, spare} {
			for _, k := range order {
				step := min(b.Upper[k]-x[k], total-given)
				if step < roundingOfShares {
					continue
				}
				x[k], given = min(x[k]+step, b.Upper[k]), given+step
				if given > needed-roundingOfShares {
					least, greatest = widened(least, greatest, f(x))
				}
			}
		}
		slices.Reverse(order)
	}
	if needed < roundingOfShares {
		least, greatest = widened(least, greatest, base)
	}
	return least, greatest
}

// roundingOfShares is how far a sum of some thousands of them may be off.
const roundingOfShares = 1e-12

// IsWhole reports whether a sum of shares is 1.
func IsWhole(sum float64) bool { return math.Abs(sum-1) < roundingOfShares }

// widened returns a range that also holds x, unless that is NaN.
func widened(least, greatest, x float64) (_, _ float64) {
	if math.IsNaN(x) {
		return least, greatest
	}
	return min(least, x), max(greatest, x)
}
