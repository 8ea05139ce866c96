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
		room := bracket{lo: c.limit(near), hi: c.limit(far)}
		if k > 0 {
			room.lo = c.atoms[k-1].z
		}
		if k+1 < len(c.atoms) {
			room.hi = c.atoms[k+1].z
		}
		c.propose(k, room)
	}
	if err := c.decide(ctx); err != nil {
		return err
	}

	c.proposals = c.proposals[:0]
	for k := range c.atoms {
		if c.atoms[k].size <= small && c.rng.Float64() < jumping {
			c.propose(k, bracket{lo: c.limit(near), hi: c.limit(far)})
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

func (c *Chain) propose(k int, room bracket) {
	if corner := c.atoms[k].corner; !c.pinned(corner, far) {
		c.proposals = append(c.proposals, proposal{atom: k, room: room})
		c.askLevel(corner, far, room.lo)
		c.askLevel(corner, far, room.hi)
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
		// Rounding can put a proposal on the edge of its room. That, and a NaN, reject.
		if logRatio > -c.rng.ExpFloat64() && p.room.lo < p.to.z && p.to.z < p.room.hi {
			a.point = p.to
		}
	}
	return nil
}
