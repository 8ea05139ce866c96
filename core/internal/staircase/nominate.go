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

	// sole says that no other unit was passed over on account of this one's v.
	sole bool

	walker int // its place among the walkers, if there are any
}

// nominate lists the candidates among the units of atom k, whose step starts at
// the height base.
func (c *Chain) nominate(k int, base float64) {
	a := &c.atoms[k]
	stretch := c.stretchTo(&a.point)
	for _, cell := range c.cells[a.first : a.end-1] {
		i := int(cell.row)
		chance := stretch.chance(&c.rows[i])
		if c.walks {
			for range int(cell.count) {
				unit := c.walk.add(i, base+a.mass*c.walk.bits.uniform())
				if v := c.walk.bits.uniform(); v < chance {
					c.candidates = append(c.candidates, candidate{row: i, atom: k, w: c.walk.walkers[unit].w, v: v, sole: true, walker: unit})
				}
			}
			continue
		}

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
			c.candidates = append(c.candidates, candidate{row: i, atom: k, w: base + span, v: floor, sole: cell.count == 1})
			count = variate.Binomial(c.rng, count-1, before)
		}
	}

	// The corner's far end is at the atom, unless it is pinned there whatever its u.
	corner := candidate{row: a.corner, atom: k, w: base + a.mass, v: 1}
	if c.pinned(a.corner, far) {
		corner.v = variate.Uniform(c.rng)
	}
	if c.walks {
		corner.walker = c.walk.add(a.corner, corner.w)
	}
	if corner.v < stretch.chance(&c.rows[a.corner]) {
		c.candidates = append(c.candidates, corner)
	}
}

// stretch is the way from the record to an atom, as far as it is the same for every row.
type stretch struct {
	first, bounded bool // there is no record yet; the likelihood is separable on the way
	sign, from, to float64

	at           *point
	a, b, shared float64 // the record's terms, less the atom's
	term         int     // that of a near end
	growth       float64 // of that term, or more
}

func (c *Chain) stretchTo(at *point) stretch {
	record := c.record()
	if record == nil || !record.separate || !at.separate {
		return stretch{first: record == nil, sign: c.sign}
	}
	s := stretch{
		bounded: true, sign: c.sign, from: record.z, to: at.z, at: at,
		a: record.a - at.a, b: record.b - at.b, shared: record.shared - at.shared, term: c.term(near),
	}
	s.growth = max(-[2]float64{s.a, s.b}[s.term], max(record.slopes[s.term], at.slopes[s.term])*(at.z-record.z))
	return s
}

// chance returns a v from which a unit of a row at the atom cannot beat the
// record. The least such v is the fall of G from the record to the atom, over g.
// A separable likelihood bounds that without calling G; otherwise it is infinite.
func (s *stretch) chance(r *row) float64 {
	switch {
	case s.first:
		return math.Inf(1)
	case s.sign > 0 && r.least || s.sign < 0 && r.greatest: // the near end is pinned
		return 0
	case !s.bounded:
		return math.Inf(1)
	}
	// rise is the log of g's greatest value on the way, over its value at the atom.
	rise := max(r.a*s.a+r.b*s.b+s.shared, 0)
	if mode := s.sign * r.mode; (mode-s.from)*(s.to-mode) >= 0 {
		rise = r.peak - r.likelihood(s.at)
	}
	if rise > 1 {
		return math.Inf(1)
	}
	return r.weight(s.term) * s.growth * (1 + rise*(1+0.72*rise)) // exp(rise) or more
}
