// Package grid makes lists of points at which to report or compute a curve.
package grid

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// MaxPoints is the most points in a grid.
	MaxPoints = 10_000

	// ScreenPoints is about the most in a default grid, which has to fit a screen.
	ScreenPoints = 20
)

// Parse reads FROM:TO:COUNT, and returns that many evenly spaced points.
func Parse(text string) ([]float64, error) {
	parts := strings.Split(text, ":")
	if len(parts) != 3 {
		return nil, errors.New("write a range as FROM:TO:COUNT, as in 0:1:11")
	}
	var numbers [3]float64
	for i, part := range parts {
		var err error
		if numbers[i], err = strconv.ParseFloat(strings.TrimSpace(part), 64); err != nil {
			numbers[i] = math.NaN()
		}
	}
	from, to, count := numbers[0], numbers[1], numbers[2]
	if !(from < to && count >= 2 && count <= MaxPoints) || count != math.Floor(count) || math.IsInf((to-from)*count, 0) {
		return nil, fmt.Errorf("in FROM:TO:COUNT, FROM must be a number below TO, and COUNT a whole number from 2 to %d", MaxPoints)
	}
	return Even(from, to, int(count)), nil
}

// Even returns count ≥ 2 evenly spaced points, with both ends.
func Even(from, to float64, count int) []float64 {
	// Rounding to 15 digits of the larger end lands the points on the decimals
	// that were meant: 0.3, and not 0.30000000000000004.
	places := max(0, 14-int(math.Floor(math.Log10(max(math.Abs(from), math.Abs(to))))))
	points := make([]float64, count)
	for k := range points {
		x := from + (to-from)*float64(k)/float64(count-1)
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', places, 64), 64) // its own output parses
		points[k] = min(max(x, from), to)
	}
	points[0], points[count-1] = from, to
	return points
}

// Round returns the multiples between lo < hi of the finest step, 1, 2 or 5 times
// a power of ten, that fits a screen.
func Round(lo, hi float64) []float64 {
	unit := math.Pow(10, math.Floor(math.Log10((hi-lo)/ScreenPoints)))
	var points []float64
	for _, step := range []float64{unit, 2 * unit, 5 * unit, 10 * unit} {
		if first := math.Ceil(lo / step); (hi-lo)/step <= ScreenPoints+1e-9 {
			for k := range int(math.Floor(hi/step)-first) + 1 {
				points = append(points, Tidy((first+float64(k))*step))
			}
			break
		}
	}
	return slices.Compact(points)
}

// Ladder returns round values in nearly equal ratios between lo > 0 and hi, few
// enough to fit a screen.
func Ladder(lo, hi float64) []float64 {
	var points []float64
	for _, rungs := range [][]float64{{1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}} {
		points = points[:0]
		for power := math.Floor(math.Log10(lo)); power <= math.Log10(hi); power++ {
			for _, rung := range rungs {
				if x := Tidy(rung * math.Pow(10, power)); lo <= x && x <= hi {
					points = append(points, x)
				}
			}
		}
		if len(points) <= ScreenPoints {
			return points
		}
	}
	var sparse []float64
	for decades := range slices.Chunk(points, (len(points)+ScreenPoints-1)/ScreenPoints) {
		sparse = append(sparse, decades[0])
	}
	return sparse
}

// Tidy removes rounding error from what is meant to be a short decimal.
func Tidy(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64) // its own output parses
	return x
}

// Nearest returns the multiple of step that is nearest to x, as an instrument of that resolution
// would show it. A step of 0 leaves x as it is.
func Nearest(x, step float64) float64 {
	if step == 0 {
		return x
	}
	return Tidy(step * math.Round(x/step))
}
