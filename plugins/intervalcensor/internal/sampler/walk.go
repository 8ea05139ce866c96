package sampler

import "math"

// walk redraws a side's units in order of their far ends, under the last staircase,
// and leaves the new one in floor. Few rows make a corner or pass one, so the usual
// way through the loop is one draw and two look-ups.
func (c *Chain) walk(s *side) {
	c.floor, c.ceiling = c.ceiling, c.floor
	c.floor.reset(s.skipped)
	c.under.reset()
	roof := len(c.ceiling.marks) - 1
	w := walker{side: s, rng: c.rng, floor: &c.floor, ceiling: &c.ceiling, roof: roof}

	spans := c.spans[:len(s.closed)]
	for i := range s.closed {
		r := &s.closed[i]
		if w.quiet < r.openBefore {
			w.pass(r.openBefore)
			c.under.extend(c.floor.marks)
		}
		for c.ceiling.marks[roof].time > -r.time {
			roof--
		}

		floor, v := c.under.corner(r.near), float64(int64(c.source.Uint64()>>11|1))*0x1p-53
		if r.freq > 1 {
			v = math.Exp(math.Log(v) / r.freq)
		}
		base := c.floor.heights[floor]
		drawn := span{top: base + v*(c.ceiling.tails[roof]-base), floor: floor}
		if drawn.top > c.floor.top() {
			drawn.corner = int32(len(c.floor.heights))
			w.raise(r, drawn.top)
			c.under.extend(c.floor.marks)
		}
		spans[i] = drawn
	}
	w.finish()
}

// index finds the corner of a growing floor that is under a row's near end.
type index struct {
	// corners[j] is the last corner not after the jth near end. Those from settled on
	// are past all the corners so far, and share the entry at settled.
	corners []int32
	settled int32
}

func (x *index) reset() { x.corners[0], x.settled = 0, 0 }

func (x *index) corner(near int32) int32 { return x.corners[min(near, x.settled)] }

// extend takes in the corners that are new since the last call.
func (x *index) extend(marks []mark) {
	k := x.corners[x.settled]
	for _, next := range marks[k+1:] {
		step := x.corners[x.settled:next.nears]
		for j := range step {
			step[j] = k
		}
		x.settled = next.nears
		k++
	}
	x.corners[x.settled] = k
}
