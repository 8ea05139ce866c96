package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/staircase"
)

// gridSize is the most points in a default grid, which has to fit a screen.
const gridSize = 20

// defaultGrid returns round values of θ over the range that the counts suggest.
// They are evenly spaced, unless the units crowd against 0, or against 1 for a
// probability; then they close in on that end by ratios.
func defaultGrid(ctx context.Context, counts *core.Counts) ([]float64, error) {
	lower, upper, err := staircase.Intervals(ctx, counts, 0.9, 0.1)
	if err != nil {
		return nil, err
	}
	pooled := counts.Pooled
	ends, freq := slices.Concat(lower, upper), slices.Concat(counts.Freq, counts.Freq)
	lo := min(finiteQuantile(ends, freq, 0.005, pooled), pooled)
	hi := max(finiteQuantile(ends, freq, 0.995, pooled), pooled)

	var grid []float64
	switch crowded := (hi - lo) / 5; {
	case counts.Min == 0 && pooled-lo < crowded && lo < hi/5:
		typical := min(pooled, finiteQuantile(upper, counts.Freq, 0.25, pooled))
		grid = ladder(max(lo, typical/20), hi)
	case counts.Max == 1 && hi-pooled < crowded && 1-hi < (1-lo)/5:
		typical := max(pooled, finiteQuantile(lower, counts.Freq, 0.75, pooled))
		for _, gap := range slices.Backward(ladder(max(1-hi, (1-typical)/20), 1-lo)) {
			grid = append(grid, tidy(1-gap))
		}
	case lo < hi:
		grid = evenSteps(lo, hi)
	}
	grid = slices.DeleteFunc(slices.Compact(grid), func(theta float64) bool { return theta <= counts.Min || theta >= counts.Max })
	if len(grid) == 0 {
		grid = []float64{pooled}
	}
	return grid, nil
}

// finiteQuantile returns the weighted p-quantile of the values that are finite,
// or otherwise if none is.
func finiteQuantile(values, weights []float64, p, otherwise float64) float64 {
	var order []int
	rest := 0.0
	for i, v := range values {
		if !math.IsInf(v, 0) {
			order = append(order, i)
			rest += p * weights[i]
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	for _, i := range order {
		if rest -= weights[i]; rest <= 0 {
			return values[i]
		}
	}
	return otherwise
}

// evenSteps returns the multiples between lo and hi of the finest step, 1, 2 or 5
// times a power of ten, that gives few enough.
func evenSteps(lo, hi float64) []float64 {
	unit := math.Pow(10, math.Floor(math.Log10((hi-lo)/gridSize)))
	var grid []float64
	for _, step := range []float64{unit, 2 * unit, 5 * unit, 10 * unit} {
		if first := math.Ceil(lo / step); (hi-lo)/step <= gridSize+1e-9 {
			for k := range int(math.Floor(hi/step)-first) + 1 {
				grid = append(grid, tidy((first+float64(k))*step))
			}
			break
		}
	}
	return grid
}

// ladder returns round values in nearly equal ratios between lo > 0 and hi.
func ladder(lo, hi float64) []float64 {
	var grid []float64
	for _, rungs := range [][]float64{{1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}} {
		grid = grid[:0]
		for power := math.Floor(math.Log10(lo)); power <= math.Log10(hi); power++ {
			for _, rung := range rungs {
				if theta := tidy(rung * math.Pow(10, power)); lo <= theta && theta <= hi {
					grid = append(grid, theta)
				}
			}
		}
		if len(grid) <= gridSize {
			return grid
		}
	}
	var sparse []float64
	for decades := range slices.Chunk(grid, (len(grid)+gridSize-1)/gridSize) {
		sparse = append(sparse, decades[0])
	}
	return sparse
}

// tidy removes rounding error from what is meant to be a short decimal.
func tidy(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return x
}
