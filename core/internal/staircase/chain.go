package staircase

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

// Chain is one Markov chain. Its buffers are kept between sweeps, so that a
// sweep allocates nothing once they have grown.
type Chain struct {
	evaluator
	rng *rand.Rand

	// unitRNG picks the units to report. It is apart from rng so that asking for
	// them leaves the chain's path as it was.
	unitRNG *rand.Rand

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
	picks      []float64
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
//
// If units is not nil it receives, for each row, the θ of one of its units. Given
// the inverse set, that θ lies between the atoms that hold the unit in the two
// bounds; a coin picks one, as in the half-corrected distribution.
func (c *Chain) Sweep(ctx context.Context, units []float64) error {
	reporting := -1
	if units != nil {
		reporting = c.unitRNG.IntN(2)
	}
	for half := range 2 {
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
		if half == reporting {
			c.pickUnits(units)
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

// pickUnits sets theta[i] to the atom of a random unit of row i.
func (c *Chain) pickUnits(theta []float64) {
	c.picks = resize(c.picks, len(c.rows))
	for i := range c.rows {
		c.picks[i] = c.unitRNG.Float64() * c.rows[i].freq
	}
	for k := range c.atoms {
		a := &c.atoms[k]
		for _, cell := range c.cells[a.first:a.end] {
			if c.picks[cell.row] >= 0 {
				theta[cell.row] = c.sign * a.z
				c.picks[cell.row] -= cell.count
			}
		}
	}
}

// CDF sets dst[2i] and dst[2i+1] to Fᴸ and Fᵁ at at[i], which must ascend.
func (c *Chain) CDF(at, dst []float64) {
	lower, k := 0.0, 0
	for i, theta := range at {
		for ; k < len(c.atoms) && c.atoms[k].z <= theta; k++ {
			lower += c.atoms[k].mass
		}
		dst[2*i] = min(lower, 1)
	}
	above, k := 0.0, 0
	for i, theta := range slices.Backward(at) {
		for ; k < len(c.mirror) && -c.mirror[k].z > theta; k++ {
			above += c.mirror[k].mass
		}
		// The bounds can meet, where the two sums need not round alike.
		dst[2*i+1] = max(1-above, dst[2*i])
		if theta < c.counts.Min {
			dst[2*i+1] = 0
		} else if theta >= c.counts.Max {
			dst[2*i] = 1
		}
	}
}

// Quantiles sets dst[2i] and dst[2i+1] to the least and greatest p[i]-quantile of
// a distribution between Fᴸ and Fᵁ. One that the bounds leave open is an end of
// θ's range.
func (c *Chain) Quantiles(p, dst []float64) {
	for i, p := range p {
		dst[2*i] = -reach(c.mirror, 1-p, -c.counts.Min)
		dst[2*i+1] = max(reach(c.atoms, p, c.counts.Max), dst[2*i])
	}
}

// reach returns the position at which a staircase reaches height p, or otherwise.
func reach(atoms []atom, p, otherwise float64) float64 {
	for k := range atoms {
		if p -= atoms[k].mass; p <= 0 {
			return atoms[k].z
		}
	}
	return otherwise
}
