package staircase

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// flip replaces the staircase by the opposite bound of the same inverse set.
//
// Given its atom, a unit has w uniform over the atom's step, and u uniform over
// the levels at which its interval holds the atom; the corner has the greatest of
// both. The opposite bound's corners are the units whose near end sets a record
// as w rises. They gather in mirror, each with its w in place of a mass.
//
// Knowing the record so far rules most units out, so with laws they are tried one
// by one. Otherwise they go to the model together.
func (c *Chain) flip(ctx context.Context) error {
	c.mirror, c.candidates = c.mirror[:0], c.candidates[:0]
	if c.walks {
		c.walk.reset(c.rng)
	}
	base := 0.0
	for k := range c.atoms {
		c.nominate(k, base)
		base += c.atoms[k].mass
		if c.laws == nil && k+1 < len(c.atoms) {
			continue
		}
		slices.SortFunc(c.candidates, func(a, b candidate) int { return cmp.Compare(a.w, b.w) })
		if err := c.tryAll(ctx); err != nil {
			return err
		}
		c.candidates = c.candidates[:0]
	}

	c.sign = -c.sign
	slices.Reverse(c.mirror)
	top := 1.0
	for k := range c.mirror {
		r := &c.mirror[k]
		r.z, r.mass, top = -r.z, max(top-r.mass, 0x1p-60), r.mass
	}
	c.atoms, c.mirror = c.mirror, c.atoms
	return nil
}

// record returns the furthest near end so far, or nil if there is none.
func (c *Chain) record() *point {
	if len(c.mirror) == 0 {
		return nil
	}
	return &c.mirror[len(c.mirror)-1].point
}

func (c *Chain) tryAll(ctx context.Context) error {
	if c.laws == nil {
		return c.try(ctx, c.candidates, math.Inf(1))
	}
	for j, unit := range c.candidates {
		at := &c.atoms[unit.atom].point
		way := c.stretchTo(at)
		switch bound := way.chance(&c.rows[unit.row]); {
		case !(unit.v < bound):
		case unit.sole && bound <= 1 && c.slopes != nil:
			c.thin(unit, at, bound)
		default:
			if err := c.try(ctx, c.candidates[j:j+1], bound); err != nil {
				return err
			}
		}
	}
	return nil
}

// thin tries a unit without calling G. Its near end has the fall of G over g as its density, and the
// bound is the area of a rectangle over that, from the record to the atom.
func (c *Chain) thin(unit candidate, at *point, bound float64) {
	r, term, from := &c.rows[unit.row], c.term(near), c.record().z
	f := fall{row: r, term: term, lo: from, hi: at.z, top: r.likelihood(at), slope: bound / (r.weight(term) * (at.z - from))}
	if p, under := c.throw(&f, 1-unit.v/bound); under && p.z > from {
		c.setRecord(unit, p)
	}
}

func (c *Chain) setRecord(unit candidate, p point) {
	c.mirror = append(c.mirror, atom{point: p, corner: unit.row, mass: unit.w})
	if c.walks {
		c.walk.walkers[unit.walker].row = retired
	}
}

// try finds the near ends of some units, in order of w, and keeps those that set
// a record. The model has promised that none has a chance above bound.
func (c *Chain) try(ctx context.Context, units []candidate, bound float64) error {
	room := bracket{lo: c.limit(near)}
	if record := c.record(); record != nil {
		room.lo = record.z
	}
	for _, unit := range units {
		if p := &c.atoms[unit.atom].point; !c.pinned(unit.row, near) {
			c.askLevel(unit.row, near, room.lo)
			c.askLevel(unit.row, near, p.z)
			c.askLikelihood(unit.row, p)
		}
	}
	levels, err := c.levels(ctx)
	if err != nil {
		return err
	}
	logs, err := c.likelihoods(ctx)
	if err != nil {
		return err
	}

	contenders := units[:0]
	for _, unit := range units {
		level := 0.0
		if !c.pinned(unit.row, near) {
			g := math.Exp(logs[0])
			room.loLevel, room.hi, room.hiLevel = levels[0], c.atoms[unit.atom].z, levels[1]
			levels, logs = levels[2:], logs[1:]
			if room.loLevel-room.hiLevel > 1.01*bound*g+1e-8 {
				return errors.New("the model's G falls faster than its separable likelihood allows; correct or remove Separable")
			}
			if level = room.hiLevel + unit.v*g; level >= room.loLevel && c.inside(room.lo) {
				continue
			}
		}
		c.askPosition(unit.row, near, level, room)
		contenders = append(contenders, unit)
	}
	positions, err := c.positions(ctx)
	if err != nil {
		return err
	}

	for j, unit := range contenders {
		if z, record := c.settle(unit.row, near, positions[j]), c.record(); record == nil || z > record.z {
			c.setRecord(unit, c.pointAt(z))
		}
	}
	return nil
}
