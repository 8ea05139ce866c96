package staircase

import (
	"math"

	"github.com/fidhost/fidhost/core/variate"
)

// fall is the rate at which the level of one end of a row's interval falls, between two points.
//
// Given the model's slopes it is g(x | θ) times a weight and a slope. Neighbouring atoms are so
// close that it is nearly flat between them, so a position can be drawn from it by rejection, at a
// tenth of the cost of inverting G.
type fall struct {
	row    *row
	term   int // which weight and slope
	lo, hi float64

	// The greatest log likelihood and the greatest slope between the points.
	top, slope float64
}

// term returns 0 if one end of an interval falls with a, and 1 if it falls with b.
func (e *evaluator) term(side end) int {
	if float64(side) == e.sign {
		return 1
	}
	return 0
}

func (r *row) weight(term int) float64 { return [2]float64{r.a, r.b}[term] }

// farFall returns the fall of row i's far end between two points, if it is flat enough to draw
// from. A nil point is a limit of the range.
func (e *evaluator) farFall(i int, lo, hi *point) (f fall, flat bool) {
	if lo == nil || hi == nil || !lo.separate || !hi.separate || e.slopes == nil {
		return f, false
	}
	r, term := &e.rows[i], e.term(far)
	atLo, atHi := r.likelihood(lo), r.likelihood(hi)
	f = fall{row: r, term: term, lo: lo.z, hi: hi.z, top: max(atLo, atHi), slope: max(lo.slopes[term], hi.slopes[term])}
	if mode := e.sign * r.mode; lo.z < mode && mode < hi.z {
		f.top = r.peak
	}
	return f, f.top-min(atLo, atHi) < 2 && f.slope < 3*min(lo.slopes[term], hi.slopes[term])
}

// bound returns the area of the rectangle that holds the fall, over exp(top).
func (f *fall) bound() float64 { return f.row.weight(f.term) * f.slope * (f.hi - f.lo) }

// throw picks a point of that rectangle, at a share of its width, and reports whether it is under the fall.
func (c *Chain) throw(f *fall, share float64) (p point, under bool) {
	p = c.pointAt(f.lo + share*(f.hi-f.lo))
	height, drop := c.rng.Float64()*f.slope, f.top-f.row.likelihood(&p)
	return p, height < p.slopes[f.term]*(1-drop) || height < p.slopes[f.term]*math.Exp(-drop)
}

// drawFrom returns a point with the fall as its density, or nothing with a rival's weight, which is
// also over exp(top).
func (c *Chain) drawFrom(f *fall, rival float64) (p point, drawn bool) {
	for bound := f.bound(); bound > 0; {
		share := variate.Uniform(c.rng) * (1 + rival/bound)
		if !(share < 1) {
			break
		}
		if p, under := c.throw(f, share); under {
			return p, true
		}
	}
	return point{}, false
}
