// Package taut pulls a string tight between two fences. Among the sequences between
// them, that one has the least sum of squared steps, so it solves the quadratic
// programme in line 15 of the paper's Algorithm 1, in linear time.
package taut

// String holds the buffers of Pull. The zero value is ready.
type String struct{ under, over []knot }

type knot struct{ x, y float64 }

// Pull sets y to the taut string with lower ≤ y ≤ upper. The fences must meet at
// both ends, which pins the string there.
//
// From the last knot that is settled, the string's possible paths fill a funnel:
// one wall is convex and touches the upper fence, the other concave and touches
// the lower. A post that closes the funnel settles knots of the opposite wall.
func (s *String) Pull(lower, upper, y []float64) {
	apex := knot{0, lower[0]}
	y[0] = apex.y
	settle := func(to knot) {
		slope := (to.y - apex.y) / (to.x - apex.x)
		for i := int(apex.x) + 1; i <= int(to.x); i++ {
			y[i] = min(max(apex.y+slope*(float64(i)-apex.x), lower[i]), upper[i])
		}
		apex = to
	}

	// A wall is walls[side][heads[side]:]. The sign turns the concave one over.
	walls, heads := [2][]knot{s.under[:0], s.over[:0]}, [2]int{}
	add := func(side int, sign float64, post knot) {
		wall, other := walls[side], walls[1-side]
		for n := len(wall); n > heads[side]; n-- {
			from := apex
			if n-1 > heads[side] {
				from = wall[n-2]
			}
			if sign*turn(from, wall[n-1], post) > 0 {
				break
			}
			wall = wall[:n-1]
		}
		for h := &heads[1-side]; len(wall) == heads[side] && *h < len(other) && sign*turn(apex, other[*h], post) < 0; *h++ {
			settle(other[*h])
		}
		walls[side] = append(wall, post)
	}
	for i := 1; i < len(y); i++ {
		add(0, 1, knot{float64(i), upper[i]})
		add(1, -1, knot{float64(i), lower[i]})
	}
	for _, k := range walls[1][heads[1]:] {
		if k.x > apex.x {
			settle(k)
		}
	}
	s.under, s.over = walls[0], walls[1]
}

// turn is positive if c is above the line from a through b.
func turn(a, b, c knot) float64 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }
