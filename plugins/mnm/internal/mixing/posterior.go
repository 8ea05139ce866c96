package mixing

import (
	"math"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core/mixture"
)

// Side is the direction in which to push a limit.
type Side float64

// The sides.
const (
	Lower Side = -1
	Upper Side = 1
)

// meanTick is the precision of an extreme posterior mean.
const meanTick = 4e-4

// Mean returns the most extreme posterior mean, given x, of any G in the region: (3.15).
func (r *Region) Mean(x float64, side Side) float64 {
	grid := r.grid.Points
	reach := func() float64 { // the witness's posterior mean, as a distance from x
		mean := 0.0
		for _, a := range r.posterior(x) {
			mean += a.Mass * float64(side) * (grid[a.Index] - x)
		}
		return mean
	}
	ticks := func(distance float64) int { return int(math.Floor(distance / meanTick)) }
	edge := max(float64(side)*(grid[0]-x), float64(side)*(grid[len(grid)-1]-x))

	// A witness near the maximum makes this Dinkelbach's method, which needs few rounds.
	nearMaximum := func(b mixture.Bounds) bool { return b.Upper <= 0 || b.Upper <= 1.5*b.Lower }
	last := climb(ticks(reach()), ticks(edge)+1, func(tick int) (int, bool) {
		exceeds := r.canExceed(x, func(k int) float64 { return float64(side)*(grid[k]-x) - float64(tick)*meanTick }, nearMaximum)
		return ticks(reach()), exceeds
	})
	return x + float64(side)*(float64(last)+0.5)*meanTick
}

// End returns the most extreme end, over the region, of a posterior interval that leaves
// out tail on that side: (3.19) to (3.21). It stops at the edge of the grid.
func (r *Region) End(x, tail float64, side Side) float64 {
	grid := r.grid
	rank := r.ranking(side)
	last := climb(r.reach(x, tail, side), len(grid.Points), func(from int) (int, bool) {
		exceeds := r.tailCanExceed(x, tail, side, from)
		return r.reach(x, tail, side), exceeds
	})
	end := grid.Points[rank(last)] + float64(side)*grid.Step
	return min(max(end, grid.Points[0]), grid.Points[len(grid.Points)-1])
}

// Covers reports whether a mean lies between the two [Region.End]s, for less work than
// finding them.
func (r *Region) Covers(x, tail, mean float64) bool {
	grid := r.grid
	if mean < grid.Points[0] || mean > grid.Points[len(grid.Points)-1] {
		return false
	}
	return !slices.ContainsFunc([]Side{Lower, Upper}, func(side Side) bool {
		rank := r.ranking(side)
		from := sort.Search(len(grid.Points), func(i int) bool { return float64(side)*(grid.Points[rank(i)]-mean) >= -grid.Step })
		return !r.tailCanExceed(x, tail, side, from)
	})
}

// ranking numbers the grid's points towards a side. It is its own inverse.
func (r *Region) ranking(side Side) func(int) int {
	if last := len(r.c) - 1; side == Lower {
		return func(k int) int { return last - k }
	}
	return func(k int) int { return k }
}

// reach returns the last rank from which the witness's posterior has more than tail.
func (r *Region) reach(x, tail float64, side Side) int {
	posterior := r.posterior(x)
	if side == Upper {
		slices.Reverse(posterior)
	}
	for len(posterior) > 1 && posterior[0].Mass <= tail {
		tail, posterior = tail-posterior[0].Mass, posterior[1:]
	}
	return r.ranking(side)(posterior[0].Index)
}

// tailCanExceed reports whether some posterior has more than tail from a rank onwards.
func (r *Region) tailCanExceed(x, tail float64, side Side, from int) bool {
	rank := r.ranking(side)
	return r.canExceed(x, func(k int) float64 {
		if rank(k) >= from {
			return 1 - tail
		}
		return -tail
	}, func(b mixture.Bounds) bool { return b.Upper <= 0 || b.Lower > 0 })
}

// canExceed reports whether some G in the region gives f a positive posterior mean. If
// that stays in doubt it says yes, which widens a limit.
func (r *Region) canExceed(x float64, f func(k int) float64, enough func(mixture.Bounds) bool) bool {
	grid, nearest := r.grid.Points, math.Inf(1)
	for k, mean := range grid {
		if r.c[k] = f(k); r.c[k] > 0 {
			nearest = min(nearest, math.Abs(x-mean))
		}
	}
	if math.IsInf(nearest, 1) {
		return false
	}
	greatest := 0.0
	for k, mean := range grid {
		r.c[k] *= likelihoodRatio(x-mean, nearest)
		greatest = max(greatest, r.c[k])
	}
	for k := range r.c {
		r.c[k] /= greatest
	}
	return r.Maximise(r.c, enough).Upper > 0
}

// posterior returns the witness's posterior, given x.
func (r *Region) posterior(x float64) mixture.Masses {
	grid, nearest := r.grid.Points, math.Inf(1)
	for _, a := range r.Witness() {
		nearest = min(nearest, math.Abs(x-grid[a.Index]))
	}
	posterior, sum := slices.Clone(r.Witness()), 0.0
	for i, a := range posterior {
		posterior[i].Mass *= likelihoodRatio(x-grid[a.Index], nearest)
		sum += posterior[i].Mass
	}
	for i := range posterior {
		posterior[i].Mass *= 1 / sum
	}
	return slices.DeleteFunc(posterior, func(a mixture.Atom) bool { return a.Mass == 0 })
}

// likelihoodRatio returns φ(z)/φ(base), held where sums and products stay in range.
func likelihoodRatio(z, base float64) float64 {
	exponent := (base - z) * (base + z) / 2
	if exponent < -300 {
		return 0
	}
	return math.Exp(min(exponent, 200))
}

// climb returns the last integer that passes a monotone test, given one that does and one
// that does not. A test may report a later one that it saw pass. The steps grow from 1,
// since the answer is often near.
func climb(passes, fails int, test func(int) (seen int, ok bool)) int {
	for step := 1; fails-passes > 1; {
		next := passes + min(step, (fails-passes)/2)
		seen, ok := test(next)
		if ok {
			passes, step = next, 2*step
		} else {
			fails = next
		}
		passes = min(max(passes, seen), fails-1)
	}
	return passes
}
