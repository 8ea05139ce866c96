package staircase

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

const (
	// mobility is the chance that regroup marks a unit as free to move.
	mobility = 1.0 / 3

	// largest is the most units, the mover aside, in an atom that regroup bothers
	// with. A larger one seldom holds just one mark, and the flip breaks it up.
	largest = 12
)

// mover is a unit that may either belong to an atom, its anchor, or be an atom on
// its own in the gap beside it.
type mover struct {
	row, anchor int
	cell        int     // its cell in the anchor, or -1 if it is on its own
	size        float64 // the anchor's units, without this one
	gap         bracket
	asked       bool // the outcome waits for the model

	// The outcome.
	alone bool
	at    point
}

// regroup splits single units off small atoms, and merges them back.
//
// The flip cannot do that between units whose intervals have the same shape. Two
// equal units that are both corners of Fᴸ are both corners of Fᵁ, and two that
// share an atom keep sharing it, so without this step a chain on precise counts
// stays for ever in the arrangement in which it started. Nor can it take a vague
// unit past a precise one whose interval always lies inside its own.
//
// With the masses summed out, a unit belongs to an atom of n other units with
// weight n·g(x | θ), and is a corner somewhere in a gap with weight the fall of G
// across it. To update many units at once, each is marked at random. An atom with
// an unmarked corner is an anchor. Where an anchor and the gap before it hold just
// one marked unit, that unit is redrawn between the two, which changes neither
// the marks nor the anchors. A coin says from which end "before" is counted.
func (c *Chain) regroup(ctx context.Context) error {
	from := near
	if c.rng.IntN(2) == 1 {
		from = far
		slices.Reverse(c.atoms)
		defer func() { slices.Reverse(c.atoms) }()
	}
	c.findMovers(from)
	levels, err := c.levels(ctx)
	if err != nil {
		return err
	}
	logs, err := c.likelihoods(ctx)
	if err != nil {
		return err
	}

	for j := range c.movers {
		m := &c.movers[j]
		if !m.asked {
			continue
		}
		m.gap.loLevel, m.gap.hiLevel = levels[0], levels[1]
		fall := m.gap.loLevel - m.gap.hiLevel
		draw := variate.Uniform(c.rng) * (fall + m.size*math.Exp(logs[0]))
		levels, logs = levels[2:], logs[1:]
		if m.alone = draw < fall; m.alone {
			c.askPosition(m.row, far, m.gap.hiLevel+draw, m.gap)
		}
	}
	positions, err := c.positions(ctx)
	if err != nil {
		return err
	}
	for j := range c.movers {
		if m := &c.movers[j]; m.asked && m.alone {
			m.at, positions = c.pointAt(positions[0]), positions[1:]
		}
	}
	c.rebuild()
	return nil
}

// findMovers marks the units, and lists those that regroup may redraw. Only the
// number of marks among an atom's other units matters, so only that is drawn.
func (c *Chain) findMovers(from end) {
	c.movers = c.movers[:0]
	last, marked := -1, 0 // the last anchor, and how many atoms lie since
	for k := range c.atoms {
		if c.rng.Float64() < mobility {
			marked++
			continue
		}
		a := &c.atoms[k]
		m, others := mover{anchor: k, cell: -1}, a.size-1
		switch {
		case marked == 0 && others <= largest && variate.Binomial(c.rng, others, mobility) == 1:
			pick := c.rng.Float64() * others
			for m.cell = a.first; pick >= c.cells[m.cell].count; m.cell++ {
				pick -= c.cells[m.cell].count
			}
			m.row, m.size = int(c.cells[m.cell].row), others
		case marked == 1 && c.atoms[k-1].size == 1 && a.size <= largest && variate.Binomial(c.rng, others, mobility) == 0:
			m.row, m.size = c.atoms[k-1].corner, a.size
		}
		if m.size > 0 && !c.pinned(m.row, far) {
			lo, hi := c.pointOf(last), &a.point
			if from == far {
				lo, hi = hi, lo
			}
			c.addMover(m, lo, hi)
		}
		last, marked = k, 0
	}
}

// addMover redraws a mover whose gap is between two points, or asks the model what that needs.
func (c *Chain) addMover(m mover, lo, hi *point) {
	m.gap = c.between(lo, hi)
	anchor := &c.atoms[m.anchor].point
	if f, flat := c.farFall(m.row, lo, hi); flat {
		m.at, m.alone = c.drawFrom(&f, m.size*math.Exp(f.row.likelihood(anchor)-f.top))
	} else {
		m.asked = true
		c.askLevel(m.row, far, m.gap.lo)
		c.askLevel(m.row, far, m.gap.hi)
		c.askLikelihood(m.row, anchor)
	}
	c.movers = append(c.movers, m)
}

// rebuild applies the movers' outcomes. New cells go at the end, and old ones are left where they are.
func (c *Chain) rebuild() {
	atoms, next := c.mirror[:0], 0 // the mirror is not needed until the flip
	for _, m := range c.movers {
		if m.alone {
			if m.at.z <= m.gap.lo || m.at.z >= m.gap.hi {
				continue // rounding has put it on a neighbour
			}
		} else if m.cell >= 0 {
			continue
		}

		atoms, next = append(atoms, c.atoms[next:m.anchor]...), m.anchor+1
		if m.cell >= 0 {
			c.cells[m.cell].count--
		} else {
			atoms = atoms[:len(atoms)-1]
		}
		anchor, first := c.atoms[m.anchor], len(c.cells)
		anchor.size, c.cells = m.size, append(c.cells, cell{row: int32(m.row), count: 1})
		if m.alone {
			atoms = append(atoms, atom{point: m.at, corner: m.row, size: 1, first: first, end: first + 1})
		} else {
			c.cells = append(c.cells, c.cells[anchor.first:anchor.end]...)
			anchor.size, anchor.first, anchor.end = m.size+1, first, len(c.cells)
		}
		atoms = append(atoms, anchor)
	}
	c.atoms, c.mirror = append(atoms, c.atoms[next:]...), c.atoms
}
