package staircase

import (
	"context"

	"github.com/fidhost/fidhost/core/internal/variate"
)

// move redraws the u of every other corner so that its atom stays between its
// neighbours, and accepts by the likelihood of the atom's other units. Without it
// a precise unit, being a corner of both bounds, would keep its u for ever.
//
// The atoms that move are not neighbours, so all go to the model together.
func (c *Chain) move(ctx context.Context) error {
	first, end := c.rng.IntN(2), len(c.atoms)
	if c.pinned(c.atoms[end-1].corner, far) {
		end--
	}

	for k := first; k < end; k += 2 {
		lo, hi := c.neighbours(k)
		c.askLevel(c.atoms[k].corner, far, lo)
		c.askLevel(c.atoms[k].corner, far, hi)
	}
	levels, err := c.levels(ctx)
	if err != nil {
		return err
	}

	for k := first; k < end; k, levels = k+2, levels[2:] {
		room := bracket{loLevel: levels[0], hiLevel: levels[1]}
		room.lo, room.hi = c.neighbours(k)
		level := room.hiLevel + variate.Uniform(c.rng)*(room.loLevel-room.hiLevel)
		c.askPosition(c.atoms[k].corner, far, level, room)
	}
	positions, err := c.positions(ctx)
	if err != nil {
		return err
	}

	c.proposals = resize(c.proposals, len(positions))
	for k := first; k < end; k += 2 {
		a, proposal := &c.atoms[k], &c.proposals[k/2]
		*proposal = c.pointAt(positions[k/2])
		for _, cell := range c.cells[a.first : a.end-1] {
			c.askLikelihood(int(cell.row), proposal)
			c.askLikelihood(int(cell.row), &a.point)
		}
	}
	logs, err := c.likelihoods(ctx)
	if err != nil {
		return err
	}

	for k := first; k < end; k += 2 {
		a, proposal, logRatio := &c.atoms[k], c.proposals[k/2], 0.0
		for _, cell := range c.cells[a.first : a.end-1] {
			logRatio += cell.count * (logs[0] - logs[1])
			logs = logs[2:]
		}
		// Rounding can put a proposal on a neighbour. That, and a NaN, reject.
		if lo, hi := c.neighbours(k); logRatio > -c.rng.ExpFloat64() && lo < proposal.z && proposal.z < hi {
			a.point = proposal
		}
	}
	return nil
}

// neighbours returns the positions between which atom k may move.
func (c *Chain) neighbours(k int) (lo, hi float64) {
	lo, hi = c.limit(near), c.limit(far)
	if k > 0 {
		lo = c.atoms[k-1].z
	}
	if k+1 < len(c.atoms) {
		hi = c.atoms[k+1].z
	}
	return lo, hi
}
