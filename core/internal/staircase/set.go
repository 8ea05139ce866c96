package staircase

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Set is one inverse set, as a θ. It holds the number of steps of Fᴸ, then those steps, and then the
// steps of Fᵁ. A step is an atom's z, its mass and its corner.
type Set []float64

const stepValues = 3

// AppendSet appends the chain's current [Set].
func (c *Chain) AppendSet(dst []float64) []float64 {
	dst = append(dst, float64(len(c.atoms)))
	for _, atoms := range [][]atom{c.atoms, c.mirror} {
		for k := range atoms {
			dst = append(dst, atoms[k].z, atoms[k].mass, float64(atoms[k].corner))
		}
	}
	return dst
}

// bounds returns the steps of Fᴸ, and those of Fᵁ in its mirrored coordinates.
func (s Set) bounds() (lower, upper []float64) {
	end := 1 + stepValues*int(s[0])
	return s[1:end], s[end:]
}

// CDF sets dst[2i] and dst[2i+1] to Fᴸ and Fᵁ at at[i], which must ascend. The range is that of θ.
func (s Set) CDF(within core.Range, at, dst []float64) {
	lower, upper := s.bounds()
	below, above := 0.0, 0.0
	for i, theta := range at {
		for ; len(lower) > 0 && lower[0] <= theta; lower = lower[stepValues:] {
			below += lower[1]
		}
		dst[2*i] = min(below, 1)
	}
	for i, theta := range slices.Backward(at) {
		for ; len(upper) > 0 && -upper[0] > theta; upper = upper[stepValues:] {
			above += upper[1]
		}
		// The bounds can meet, where the two sums need not round alike.
		dst[2*i+1] = max(1-above, dst[2*i])
		if theta < within[0] {
			dst[2*i+1] = 0
		} else if theta >= within[1] {
			dst[2*i] = 1
		}
	}
}

// Quantiles sets dst[2i] and dst[2i+1] to the least and greatest p[i]-quantile of
// a distribution between Fᴸ and Fᵁ. One that the bounds leave open is an end of
// θ's range.
func (s Set) Quantiles(within core.Range, p, dst []float64) {
	lower, upper := s.bounds()
	for i, p := range p {
		dst[2*i] = -reach(upper, 1-p, -within[0])
		dst[2*i+1] = max(reach(lower, p, within[1]), dst[2*i])
	}
}

// reach returns the position at which a staircase reaches height p, or otherwise.
func reach(steps []float64, p, otherwise float64) float64 {
	for ; len(steps) > 0; steps = steps[stepValues:] {
		if p -= steps[1]; p <= 0 {
			return steps[0]
		}
	}
	return otherwise
}

// Units sets, for each draw of a [Set], the θ of one unit of each row.
//
// Given the inverse set, that θ lies between the atoms that hold the unit in the two bounds. A coin
// picks one bound, as in the half-corrected distribution, and the units are allocated to its atoms.
func (s *Sampler) Units(ctx context.Context, draws []core.Draw, dst []float64) error {
	c, ok := s.allocators.Get().(*allocator)
	if !ok {
		c = &allocator{Chain: Chain{evaluator: evaluator{Sampler: s}}, source: new(rand.PCG)}
		c.rng, c.allocation.free = rand.New(c.source), make([]float64, len(s.rows))
	}
	defer s.allocators.Put(c)
	for i, draw := range draws {
		c.source.Seed(draw.Seed[0], draw.Seed[1])
		if err := cmp.Or(core.Working(ctx), c.units(ctx, draw.Theta, dst[i*len(s.rows):])); err != nil {
			return err
		}
	}
	return nil
}

// allocator is a chain that does not move, and allocates one unit of each row.
type allocator struct {
	Chain
	source *rand.PCG
}

func (c *allocator) units(ctx context.Context, set Set, theta []float64) error {
	steps, mirror := set.bounds()
	if c.sign = 1; c.rng.IntN(2) == 1 {
		c.sign, steps = -1, mirror
	}
	// A row's unit is a random one, by its place among them. The corners take the first places.
	places := c.allocation.free
	for i := range c.rows {
		places[i] = c.rng.Float64() * c.rows[i].freq
	}
	c.atoms, c.allocation.unsorted = c.atoms[:0], c.allocation.unsorted[:0]
	for step := range slices.Chunk(steps, stepValues) {
		corner := int(step[2])
		if 0 <= places[corner] && places[corner] < 1 {
			c.give(corner, len(c.atoms), 1)
		}
		places[corner]--
		c.atoms = append(c.atoms, atom{point: c.pointAt(step[0]), mass: step[1], corner: corner})
	}
	for i, place := range places {
		if c.allocation.free[i] = 0; place >= 0 {
			c.allocation.free[i] = 1
		}
	}
	err := c.allocateFree(ctx, false)
	for _, cell := range c.allocation.unsorted {
		theta[cell.row] = c.sign * c.atoms[cell.atom].z
	}
	return err
}
