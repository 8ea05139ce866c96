package sampler

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/fidhost/fidhost/core/variate"
)

// walk redraws a side's units in order of their far ends, under the last staircase,
// and leaves the new one in floor.
func (c *Chain) walk(s *side) {
	c.floor, c.ceiling = c.ceiling, c.floor
	c.floor.reset(s.skipped)
	w := walker{side: s, rng: c.rng, floor: &c.floor, ceiling: &c.ceiling, roof: len(c.ceiling.marks) - 1}

	filled := 0 // the nears that are before the last corner, and so have their floorAt
	for i := range s.closed {
		r := &s.closed[i]
		if w.met < r.openBefore {
			w.passOpen(r.openBefore)
		}
		marks, heights := c.floor.marks, c.floor.heights
		for k := c.lastFloor(filled); filled <= int(r.near); filled++ {
			for k+1 < len(marks) && marks[k+1].time <= s.nears[filled] {
				k++
			}
			c.floorAt[filled] = int32(k)
		}
		for w.roof > 0 && c.ceiling.marks[w.roof].time > -r.time {
			w.roof--
		}

		floor, v := c.floorAt[r.near], variate.Uniform(c.rng)
		if r.freq > 1 {
			v = math.Exp(math.Log(v) / r.freq)
		}
		drawn := span{top: heights[floor] + v*(c.ceiling.tails[w.roof]-heights[floor]), floor: floor}
		if drawn.top > heights[len(heights)-1] {
			drawn.corner = int32(len(heights))
			c.floor.push(r.mark, drawn.top)
		}
		c.spans[i] = drawn
	}
	w.passOpen(math.Inf(1))
}

func (c *Chain) lastFloor(filled int) int {
	if filled == 0 {
		return 0
	}
	return int(c.floorAt[filled-1])
}

// walker is how far a walk has come among the open units.
type walker struct {
	*side
	rng            *rand.Rand
	floor, ceiling *staircase

	roof int     // the corner of the ceiling that is overhead
	met  float64 // open units so far
	row  int     // no later than the next one's row
}

// passOpen redraws the open units, up to the given number of them. Each is uniform
// from 0 to the ceiling, and matters only if it tops the floor, so the walk skips
// from one that does to the next. The others are counted at the corner above them.
func (w *walker) passOpen(until float64) {
	if len(w.open) == 0 {
		return
	}
	f := w.floor
	for until = min(until, w.open[len(w.open)-1].through); w.met < until; {
		// What the other side skipped beyond a corner is what this side meets under it.
		for w.ceiling.marks[w.roof].beyond <= w.met {
			w.roof--
		}
		last, roof := len(f.heights)-1, w.ceiling.tails[w.roof]
		stretch, room := min(until, w.ceiling.marks[w.roof].beyond)-w.met, roof-f.heights[last]
		skip := failures(w.rng, stretch, room/roof)
		f.sizes[last], w.met = f.sizes[last]+skip, w.met+skip
		if skip < stretch {
			w.met++
			f.push(w.rowOf(w.met).mark, roof-room*variate.Uniform(w.rng))
		}
	}
}

// rowOf returns the row of the nth open unit, which is not before the last one asked for.
func (w *walker) rowOf(n float64) *openRow {
	// Every row has a unit, which bounds the search. Without frequencies the bound is the answer.
	from := w.row
	reach := min(len(w.open)-1-from, int(max(0, n-w.open[from].through)))
	if w.row = from + reach; reach > 0 && w.open[w.row-1].through >= n {
		w.row = from + sort.Search(reach, func(i int) bool { return w.open[from+i].through >= n })
	}
	return &w.open[w.row]
}

// failures returns how many of some trials fail before the first success, which
// is all of them if none succeeds.
func failures(rng *rand.Rand, trials, chance float64) float64 {
	u := variate.Uniform(rng)
	if u >= trials*chance { // spares the logarithms
		return trials
	}
	return min(trials, math.Floor(math.Log1p(-u)/math.Log1p(-chance)))
}
