package staircase

import (
	"context"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core/variate"
)

// Chain is one Markov chain. Its buffers are kept between sweeps, so that a
// sweep allocates nothing once they have grown.
type Chain struct {
	evaluator
	rng *rand.Rand

	// atoms is the current staircase in order of z, and mirror the opposite bound
	// of the same inverse set. Between sweeps they are Fᴸ and Fᵁ.
	atoms, mirror []atom

	// cells is the allocation of units to atoms.
	cells []cell

	allocation allocation
	envelope   envelope
	exchange   exchange
	walk       walk
	movers     []mover
	proposals  []proposal
	candidates []candidate
}

// atom is one step of a staircase.
type atom struct {
	point
	mass   float64
	corner int // the row of the unit that holds the step up

	// cells[first:end] are the atom's units, the corner's cell last, and size is
	// their number.
	first, end int
	size       float64
}

// cell is some units of one row that belong to one atom.
type cell struct {
	row, atom int32 // the atom is for sorting, and regroup does not keep it up
	count     float64
}

// Sweep advances the chain from Fᴸ to Fᵁ and back.
func (c *Chain) Sweep(ctx context.Context) error {
	for range 2 {
		if err := c.allocate(ctx); err != nil {
			return err
		}
		if err := c.regroup(ctx); err != nil {
			return err
		}
		c.redrawMasses()
		if err := c.move(ctx); err != nil {
			return err
		}
		if err := c.flip(ctx); err != nil {
			return err
		}
	}
	return nil
}

// redrawMasses draws the masses, and the gap above the last atom, from their
// Dirichlet distribution given the allocation: line 25 of Algorithm 1.
func (c *Chain) redrawMasses() {
	total := c.rng.ExpFloat64()
	for k := range c.atoms {
		a := &c.atoms[k]
		a.mass = variate.Gamma(c.rng, a.size)
		total += a.mass
	}
	for k := range c.atoms {
		c.atoms[k].mass /= total
	}
}
