package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/internal/staircase"
)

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

	var points []float64
	switch crowded := (hi - lo) / 5; {
	case counts.Min == 0 && pooled-lo < crowded && lo < hi/5:
		typical := min(pooled, finiteQuantile(upper, counts.Freq, 0.25, pooled))
		points = grid.Ladder(max(lo, typical/20), hi)
	case counts.Max == 1 && hi-pooled < crowded && 1-hi < (1-lo)/5:
		typical := max(pooled, finiteQuantile(lower, counts.Freq, 0.75, pooled))
		for _, gap := range slices.Backward(grid.Ladder(max(1-hi, (1-typical)/20), 1-lo)) {
			points = append(points, grid.Tidy(1-gap))
		}
	case lo < hi:
		points = grid.Round(lo, hi)
	}
	points = slices.DeleteFunc(slices.Compact(points), func(theta float64) bool { return theta <= counts.Min || theta >= counts.Max })
	if len(points) == 0 {
		points = []float64{pooled}
	}
	return points, nil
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
