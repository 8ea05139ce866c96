package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"

	"github.com/fidhost/fidhost/core/grid"
)

// roundTicks marks up to about seven multiples of 1, 2 or 5 times a power of ten.
func roundTicks(lo, hi float64) []plot.Tick {
	values := slices.DeleteFunc(grid.Round(lo, lo+3*(hi-lo)), func(x float64) bool { return x > hi+1e-9*(hi-lo) })
	return ticksAt(values)
}

func logTicks(lo, hi float64) []plot.Tick {
	const most = 8
	values := grid.Ladder(lo, hi)
	for _, leading := range []string{"125", "13", "1"} {
		if len(values) > most {
			values = slices.DeleteFunc(values, func(x float64) bool {
				digits := strconv.FormatFloat(x, 'e', 1, 64)
				return digits[2] != '0' || !slices.Contains([]byte(leading), digits[0])
			})
		}
	}
	if len(values) < 2 {
		return roundTicks(lo, hi)
	}
	var kept []float64
	for part := range slices.Chunk(values, (len(values)+most-1)/most) {
		kept = append(kept, part[0])
	}
	return ticksAt(kept)
}

func ticksAt(values []float64) []plot.Tick {
	ticks := make([]plot.Tick, len(values))
	for i, x := range values {
		format := byte('f')
		if size := math.Abs(x); size >= 1e7 || size < 1e-4 && size > 0 {
			format = 'g'
		}
		ticks[i] = plot.Tick{Value: x, Label: strconv.FormatFloat(x+0, format, -1, 64)}
	}
	return ticks
}

func isLog(axis plot.Axis) bool { return axis.Scale == plot.LogScale{} }

func setLog(axis *plot.Axis) {
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
}

// fit makes an axis span the finite values, and a margin as a share of that.
func fit(axis *plot.Axis, margin float64, values ...[]float64) {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, x := range slices.Concat(values...) {
		if isFinite(x) {
			lo, hi = min(lo, x), max(hi, x)
		}
	}
	switch {
	case lo > hi:
		lo, hi = 1, 2
	case hi-lo <= 1e-12*math.Abs(lo):
		lo, hi = lo-max(math.Abs(lo), 1e-9)/2, hi+max(math.Abs(lo), 1e-9)/2
	case isLog(*axis):
		lo, hi = lo*math.Pow(lo/hi, margin), hi*math.Pow(hi/lo, margin)
	default:
		lo, hi = lo-margin*(hi-lo), hi+margin*(hi-lo)
	}
	const widest = 1e150 // beyond which the arithmetic of drawing overflows
	if axis.Min, axis.Max = max(min(lo, widest/2), -widest), min(max(hi, -widest/2), widest); isLog(*axis) {
		axis.Min, axis.Max = max(axis.Min, 1/widest), max(axis.Max, 2/widest)
	}
}

func isFinite(x float64) bool { return x-x == 0 }

// isLadder reports whether points are spaced by ratios, and not by steps.
func isLadder(points []float64) bool {
	sorted := slices.Compact(slices.Sorted(slices.Values(points)))
	n := len(sorted)
	return n > 3 && sorted[0] > 0 && sorted[n-1]-sorted[n-2] > 8*(sorted[1]-sorted[0])
}

// refine returns a fine grid over some points, spaced as they are. Even steps mostly stop one
// short of an origin, so the grid goes on to nearly there.
func refine(points []float64) []float64 {
	sorted := slices.Compact(slices.Sorted(slices.Values(points)))
	lo, hi, byRatios := sorted[0], sorted[len(sorted)-1], isLadder(points)
	if len(sorted) > 1 && !byRatios && sorted[1] == 2*lo {
		lo /= 10
	}
	return span(lo, hi, byRatios)
}

func span(lo, hi float64, byRatios bool) []float64 {
	switch {
	case !(lo < hi) || !isFinite(hi-lo):
		return nil
	case byRatios:
		return floats.LogSpan(make([]float64, curvePoints), lo, hi)
	}
	return grid.Even(lo, hi, curvePoints)
}
