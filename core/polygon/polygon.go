package polygon

import (
	"math"
	"slices"
)

// Line passes through (X, Z). An infinite slope is the limit along an edge that has no end.
type Line struct{ X, Z, Slope float64 }

// At returns the line's height.
func (l Line) At(x float64) float64 {
	if x == l.X {
		return l.Z
	}
	return l.Z + l.Slope*(x-l.X)
}

// Root returns where the line has a height.
func (l Line) Root(z float64) float64 {
	if z == l.Z {
		return l.X
	}
	return l.X + (z-l.Z)/l.Slope
}

// Polygon holds the vertices of an inverse set. The first is a random one of those that count.
type Polygon []Line

// Range returns the least and the greatest of a function over the vertices.
func (p Polygon) Range(f func(Line) float64) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for _, line := range p {
		x := f(line)
		least, greatest = min(least, x), max(greatest, x)
	}
	return least, greatest
}

// HoldsFlat reports whether the polygon holds a line of no slope, whose roots are unbounded.
func (p Polygon) HoldsFlat() bool {
	least, greatest := p.Range(func(l Line) float64 { return l.Slope })
	return least <= 0 && greatest >= 0
}

// corner is a vertex, as a change (a, b)/w of the line. With w = 0 it is a direction: that
// of the edge on one bound, in which the line turns about that bound's x.
type corner struct {
	a, b, w float64
	bound   int
}

// outline returns the corners of the polygon around a vertex, which is first. It starts from
// the wedge between the vertex's two bounds, and cuts by each other bound.
func (s *Sampler) outline(first, second int, slacks []float64, corners, spare []corner) (result, unused []corner) {
	// room is how far inside a bound a corner is.
	room := func(c int, v corner) float64 {
		rise := v.a + v.b*s.bounds[c].x
		if !s.bounds[c].top {
			rise = -rise
		}
		if v.w == 0 {
			return rise
		}
		return rise + slacks[c]
	}
	along := func(c int, turn float64) corner { return corner{-turn * s.bounds[c].x, turn, 0, c} }
	edge := func(c, other int) corner { return along(c, math.Copysign(1, room(other, along(c, 1)))) }

	corners = append(corners[:0], corner{w: 1}, edge(first, second), edge(second, first))
	for c := range s.bounds {
		if c == first || c == second || !slices.ContainsFunc(corners, func(v corner) bool { return room(c, v) < 0 }) {
			continue
		}
		spare = spare[:0]
		for i, p := range corners {
			q := corners[(i+1)%len(corners)]
			inP, inQ := room(c, p), room(c, q)
			if inP >= 0 {
				spare = append(spare, p)
			}
			if inP > 0 && inQ < 0 || inP < 0 && inQ > 0 {
				inP, inQ = math.Abs(inP), math.Abs(inQ)
				if a, b, w := inQ*p.a+inP*q.a, inQ*p.b+inP*q.b, inQ*p.w+inP*q.w; w > 0 {
					spare = append(spare, corner{a: a / w, b: b / w, w: 1})
				} else {
					spare = append(spare, along(c, math.Copysign(1, b)))
				}
			}
		}
		corners, spare = spare, corners
	}
	return corners, spare
}
