package sampler

import (
	"math"
	"sort"
)

// Flat is [Bounds] as numbers: how many corners Fᴸ has, their times and their heights, and then
// the times and heights of Fᵁ as the walk down sees it.
type Flat []float64

type corners struct{ times, heights []float64 }

func (f Flat) bounds() (lower, upper corners) {
	halves := func(v []float64) corners { return corners{v[:len(v)/2], v[len(v)/2:]} }
	end := 1 + 2*int(f[0])
	return halves(f[1:end]), halves(f[end:])
}

// At returns Fᴸ(t) and Fᵁ(t).
func (f Flat) At(t float64) (lower, upper float64) {
	below, above := f.bounds()
	lower = below.heightAt(t)
	return lower, max(lower, 1-above.heightAt(-t)) // the two can meet, and 1 - (1 - u) be below u
}

func (c corners) heightAt(t float64) float64 {
	return c.heights[sort.Search(len(c.times), func(k int) bool { return c.times[k] > t })-1]
}

// Quantile returns the least and greatest p-quantile of a distribution between the
// bounds: the ends of a row, or infinite where no row bounds it.
func (f Flat) Quantile(p float64) (least, greatest float64) {
	lower, upper := f.bounds()
	return -upper.timeAt(1 - p), lower.timeAt(p)
}

func (c corners) timeAt(height float64) float64 {
	if k := sort.SearchFloat64s(c.heights, height); k < len(c.times) {
		return c.times[k]
	}
	return math.Inf(1)
}

// Areas returns the integrals of Fᴸ and Fᵁ from 0 to a time.
func (f Flat) Areas(horizon float64) (lower, upper float64) {
	below, above := f.bounds()
	return below.area(0, horizon), horizon - above.area(-horizon, 0)
}

func (c corners) area(from, to float64) float64 {
	sum := c.heights[0] * (to - from)
	for k := 1; k < len(c.times) && c.times[k] < to; k++ {
		sum += (c.heights[k] - c.heights[k-1]) * (to - max(c.times[k], from))
	}
	return sum
}
