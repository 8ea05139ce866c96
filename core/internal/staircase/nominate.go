package staircase

import (
	"math"

	"github.com/fidhost/fidhost/core/variate"
)

// candidate is a unit whose near end may set a record.
type candidate struct {
	row, atom int
	w         float64

	// v places the unit's u among the levels at which its interval holds the atom.
	// At 0 its near end is at the atom, and at 1 its far end is.
	v float64
}

// nominate lists the candidates among the units of atom k, whose step starts at
// the height base.
func (c *Chain) nominate(k int, base float64) {
	a := &c.atoms[k]
	for _, cell := range c.cells[a.first : a.end-1] {
		i := int(cell.row)
		chance := c.chance(i, &a.point)

		// Of equal units, the one with the least v sets a record among them. Only
		// those before it can too, and so on: about log(count) in all.
		floor, span := 0.0, a.mass // the units that remain have v > floor and w < base + span
		for count := cell.count; count > 0 && chance > 0; {
			least := variate.Uniform(c.rng)
			if least*(1-floor) >= count*(chance-floor) {
				break // spares the logarithm: the next test would fail too
			}
			if count > 1 {
				least = -math.Expm1(math.Log1p(-least) / count)
			}
			if floor += least * (1 - floor); floor >= chance {
				break
			}
			before := variate.Uniform(c.rng)
			span *= before
			c.candidates = append(c.candidates, candidate{row: i, atom: k, w: base + span, v: floor})
			count = variate.Binomial(c.rng, count-1, before)
		}
	}

	// The corner's far end is at the atom, unless it is pinned there whatever its u.
	corner := candidate{row: a.corner, atom: k, w: base + a.mass, v: 1}
	if c.pinned(a.corner, far) {
		corner.v = variate.Uniform(c.rng)
	}
	if corner.v < c.chance(a.corner, &a.point) {
		c.candidates = append(c.candidates, corner)
	}
}

// chance returns a v from which a unit of row i at an atom cannot beat the
// record. The least such v is the fall of G from the record to the atom, over g.
// A separable likelihood bounds that without calling G; otherwise it is infinite.
func (c *Chain) chance(i int, at *point) float64 {
	record := c.record()
	switch {
	case record == nil:
		return math.Inf(1)
	case c.pinned(i, near):
		return 0
	case !record.separate || !at.separate:
		return math.Inf(1)
	}
	r := &c.rows[i]
	slope := r.a * (at.a - record.a)
	if c.sign < 0 {
		slope = r.b * (at.b - record.b)
	}

	// rise is the log of g's greatest value on the way, over its value at the atom.
	rise := 0.0
	if mode := c.sign * r.mode; mode < record.z {
		rise = r.likelihood(record) - r.likelihood(at)
	} else if mode < at.z {
		rise = r.peak - r.likelihood(at)
	}
	if rise > 1 {
		return math.Inf(1)
	}
	return slope * (1 + rise*(1+0.72*rise)) // exp(rise) or more
}
