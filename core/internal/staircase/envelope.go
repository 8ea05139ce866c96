package staircase

import (
	"errors"
	"math"

	"github.com/fidhost/fidhost/core/variate"
)

// envelope finds the atom at a given height of the staircase.
type envelope struct {
	heights []float64 // heights[k] is the mass below atom k
	guide   variate.Guide
}

func (e *envelope) reset(atoms []atom) {
	e.heights = append(e.heights[:0], 0)
	for k := range atoms {
		e.heights = append(e.heights, e.heights[k]+atoms[k].mass)
	}
	e.guide.Reset(e.heights, 8)
}

// allocateByRejection allocates the rows that have few units, one unit at a time,
// and so looks at a few atoms for each and not at all of them. What it leaves
// free goes to the table.
func (c *Chain) allocateByRejection() error {
	c.envelope.reset(c.atoms)
	few := float64(len(c.atoms)) / 3
	for i, free := range c.allocation.free {
		if free > 0 && (free < few || c.route == byRejection) {
			if err := c.rejectRow(i); err != nil {
				return err
			}
		}
	}
	return nil
}

// rejectRow proposes atoms by mass and accepts them by likelihood. The likelihood
// has one peak, so a rejected atom bounds it at all the atoms beyond; lowering
// the envelope there makes the search logarithmic for a precise row.
func (c *Chain) rejectRow(i int) error {
	const (
		plainTries = 4  // rejections in a row before lowering the envelope pays
		patience   = 50 // and before the table is cheaper
	)

	heights, free := c.envelope.heights, &c.allocation.free[i]
	r, total := &c.rows[i], heights[len(c.atoms)]

	// The envelope is 1 between the heights lo and hi, and lower outside.
	lo, hi, loBound, hiBound := 0.0, total, 0.0, 0.0
	for tries := 0; *free > 0 && tries < patience; tries++ {
		below, above := loBound*lo, hiBound*(total-hi)
		height, bound := lo+c.rng.Float64()*(hi-lo+below+above), 1.0
		if excess := height - hi; excess >= 0 {
			if excess < below {
				height, bound = excess/loBound, loBound
			} else if above > 0 {
				height, bound = hi+(excess-below)/hiBound, hiBound
			}
		}
		k := c.envelope.guide.Step(height)
		var drop float64
		if p := &c.atoms[k].point; p.separate {
			drop = r.peak - r.likelihood(p)
		} else {
			drop = r.peak - c.plainLikelihood(i, c.sign*p.z)
		}
		if !(drop >= 0) {
			return errors.New("the model's log pmf is NaN, or has more than one peak in θ")
		}

		// 1 - drop ≤ exp(-drop) ≤ 1/series, which spares most calls of Exp.
		series := 1 + drop*(1+drop*(1.0/2+drop*(1.0/6+drop*(1.0/24))))
		if v := c.rng.Float64() * bound; v*series < 1 && (v < 1-drop || v < math.Exp(-drop)) {
			c.give(i, k, 1)
			*free--
			tries = 0
			continue
		}
		if tries < plainTries {
			continue
		}
		ceiling := 1 / series
		if c.atoms[k].z < c.sign*r.mode {
			if edge := heights[k+1]; edge > lo && ceiling*edge < below+edge-lo {
				lo, loBound = edge, ceiling
			}
		} else if edge := heights[k]; edge < hi && ceiling*(total-edge) < above+hi-edge {
			hi, hiBound = edge, ceiling
		}
	}
	return nil
}
