package staircase

import (
	"cmp"
	"context"
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

// proposal is an atom whose corner gets a new u, such that the atom stays in room.
type proposal struct {
	atom int
	room bracket
	to   point
}

// move redraws the u of corners, which moves their atoms. Without it a precise
// unit, being a corner of both bounds, would keep its u for ever.
//
// First every other atom moves between its neighbours, a step so short that even
// a large atom's units accept it. Then some small atoms jump anywhere; in a crowd
// of precise units they would otherwise take K² sweeps to get past each other.
func (c *Chain) move(ctx context.Context) error {
	const small, jumping = 2, 0.25

	c.proposals = c.proposals[:0]
	for k := c.rng.IntN(2); k < len(c.atoms); k += 2 {
		c.propose(k, c.pointOf(k-1), c.pointOf(k+1))
	}
	if err := c.decide(ctx); err != nil {
		return err
	}

	c.proposals = c.proposals[:0]
	for k := range c.atoms {
		if c.atoms[k].size <= small && c.rng.Float64() < jumping {
			c.propose(k, nil, nil)
		}
	}
	if err := c.decide(ctx); err != nil {
		return err
	}
	// An insertion sort, since few are out of place.
	for k := 1; k < len(c.atoms); k++ {
		if a := c.atoms[k]; a.z < c.atoms[k-1].z {
			to, _ := slices.BinarySearchFunc(c.atoms[:k], a.z, func(b atom, z float64) int { return cmp.Compare(b.z, z) })
			copy(c.atoms[to+1:], c.atoms[to:k])
			c.atoms[to] = a
		}
	}
	return nil
}

// pointOf returns the point of atom k, or nil for a limit of the range if there is no such atom.
func (c *Chain) pointOf(k int) *point {
	if k < 0 || k >= len(c.atoms) {
		return nil
	}
	return &c.atoms[k].point
}

// propose moves atom k between two points: on the spot if it can, and otherwise in decide.
func (c *Chain) propose(k int, lo, hi *point) {
	a := &c.atoms[k]
	if c.pinned(a.corner, far) {
		return
	}
	f, flat := c.farFall(a.corner, lo, hi)
	if !flat {
		room := c.between(lo, hi)
		c.proposals = append(c.proposals, proposal{atom: k, room: room})
		c.askLevel(a.corner, far, room.lo)
		c.askLevel(a.corner, far, room.hi)
		return
	}
	to, drawn := c.drawFrom(&f, 0)
	var sumA, sumB float64
	for _, cell := range c.cells[a.first : a.end-1] {
		r := &c.rows[cell.row]
		sumA, sumB = sumA+cell.count*r.a, sumB+cell.count*r.b
	}
	if drawn {
		c.accept(a, to, f.lo, f.hi, sumA*(to.a-a.a)+sumB*(to.b-a.b)+(a.size-1)*(to.shared-a.shared))
	}
}

// accept moves an atom by the likelihood ratio of its other units. Rounding can put a
// proposal on the edge of its room. That, and a NaN, reject.
func (c *Chain) accept(a *atom, to point, lo, hi, logRatio float64) {
	if logRatio > -c.rng.ExpFloat64() && lo < to.z && to.z < hi {
		a.point = to
	}
}

// decide draws each proposal's u, and accepts it by the likelihood of the atom's
// other units. The proposals do not affect each other, so they go to the model
// together.
func (c *Chain) decide(ctx context.Context) error {
	levels, err := c.levels(ctx)
	if err != nil {
		return err
	}
	for j, p := range c.proposals {
		p.room.loLevel, p.room.hiLevel = levels[2*j], levels[2*j+1]
		level := p.room.hiLevel + variate.Uniform(c.rng)*(p.room.loLevel-p.room.hiLevel)
		c.askPosition(c.atoms[p.atom].corner, far, level, p.room)
	}
	positions, err := c.positions(ctx)
	if err != nil {
		return err
	}

	for j := range c.proposals {
		p := &c.proposals[j]
		a := &c.atoms[p.atom]
		p.to = c.pointAt(positions[j])
		for _, cell := range c.cells[a.first : a.end-1] {
			c.askLikelihood(int(cell.row), &p.to)
			c.askLikelihood(int(cell.row), &a.point)
		}
	}
	logs, err := c.likelihoods(ctx)
	if err != nil {
		return err
	}

	for _, p := range c.proposals {
		a, logRatio := &c.atoms[p.atom], 0.0
		for _, cell := range c.cells[a.first : a.end-1] {
			logRatio += cell.count * (logs[0] - logs[1])
			logs = logs[2:]
		}
		c.accept(a, p.to, p.room.lo, p.room.hi, logRatio)
	}
	return nil
}
