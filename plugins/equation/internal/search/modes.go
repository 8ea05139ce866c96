package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// mode is a local maximum of the likelihood.
type mode struct {
	top []float64
	log float64 // at the top

	// centre is where its mass is. That is the top, unless the top ran off along a ridge and was tamed.
	centre  []float64
	isTamed bool
}

// negligible is how far below the best log likelihood a mode has no mass to speak of.
const negligible = 12

// isExact reports whether a curve meets every value, and leaves nothing from which to estimate the noise.
func (c *climber) isExact(f squares.Found) bool {
	p := c.problem
	return p.hasNoise() && p.Exact == len(p.All.Y) && c.search.IsExact(c.search.Projection.Finish(slices.Clone(f.Theta), p.Roles.Bent))
}

// nearestMiss says why a curve leads to no mode.
func (c *climber) nearestMiss(curve []float64) error {
	miss := &ImpossibleError{Theta: slices.Clone(curve)}
	c.fitNoise(miss.Theta)
	c.equation.Set(miss.Theta)
	if _, misfits := c.equation.Log(); len(misfits) > 0 {
		miss.Point = misfits[0]
	}
	return miss
}

// promising returns the curves of a search that are worth a climb.
func (c *climber) promising(first *squares.Search) (curves []squares.Found) {
	const throughFew, keptOfThose = 60, 5
	least, most := 1, 12
	if !c.problem.Plain { // a climb is then dear, and the sum of squares is a rough guide
		least, most = 2, 3
	}
	for _, f := range first.Found[:min(len(first.Found), most)] {
		if fall := floats.Sum(first.Points.Freq) / 2 * math.Log(f.Sum/first.Found[0].Sum); fall < 2*negligible || len(curves) < least {
			curves = append(curves, f)
		}
	}
	if !c.problem.Heavy {
		return curves
	}
	medianMiss := func(f squares.Found) float64 {
		c.equation.Set(f.Theta)
		return medianSize(floats.SubTo(c.scratch, c.problem.All.Y, c.equation.Heights()))
	}
	robust := first.ThroughFew(throughFew)
	slices.SortStableFunc(robust, func(a, b squares.Found) int { return cmp.Compare(medianMiss(a), medianMiss(b)) })
	return append(curves, robust[:min(len(robust), keptOfThose)]...)
}

// modes returns those that matter, the highest first. If there are none, it tries G the other way with the noise.
func (c *climber) modes(ctx context.Context, first *squares.Search) ([]mode, error) {
	const tie = 0.05 // in the log likelihood, within which modes keep their order
	var modes []mode
	curves := c.promising(first)
	for range 2 {
		for _, f := range curves {
			if err := core.Working(ctx); err != nil {
				return nil, err
			}
			m := c.modeAt(f.Theta)
			if !isFinite(m.log) {
				continue
			}
			if err := c.tame(ctx, &m, first.FirmStarts(f)); err != nil {
				return nil, err
			}
			c.widen(&m, f.Theta)
			modes = append(modes, m)
		}
		if modes != nil {
			slices.SortStableFunc(modes, func(a, b mode) int { return cmp.Compare(math.Round(b.log/tie), math.Round(a.log/tie)) })
			highest := modes[0].log
			return slices.DeleteFunc(modes, func(m mode) bool { return m.log < highest-negligible }), nil
		}
		floats.Scale(-1, c.ways)
	}
	return nil, nil
}

func (c *climber) modeAt(curve []float64) mode {
	top := c.climb(curve)
	return mode{top: top, log: c.logAt(top), centre: top}
}

// tame moves the centre of a mode that is far out on a ridge to a firm point that still fits, from the first of some starts
// that leads to one.
func (c *climber) tame(ctx context.Context, m *mode, starts [][]float64) error {
	const farOut = 3 // in slack, or twenty times
	slack := c.search.Slack(m.top)
	if c.problem.All.Columns == nil || slack < farOut {
		return nil
	}
	for _, start := range starts {
		theta, err := c.search.Firmest(ctx, start)
		if err != nil {
			return err
		} else if !(c.search.Slack(theta) < slack-farOut) {
			continue
		}
		if c.problem.Plain {
			c.setPlainScale(theta, c.search.Projection.Squares(theta))
		} else {
			c.fitNoise(theta)
			c.polish(theta, c.tethered(slices.Clone(theta)))
		}
		if c.logAt(theta) > m.log-negligible {
			m.centre, m.isTamed = theta, true
			break
		}
	}
	return nil
}

// tethered returns the barred cost, with a pull on the bent parameters that keeps them close to some values.
func (c *climber) tethered(to []float64) objective {
	const slack = 0.05 // of each value
	barred := c.barred(1)
	return func(e Equation, theta []float64) cost {
		own := barred(e, theta)
		for _, j := range c.problem.Roles.Bent {
			stretch := (theta[j]/to[j] - 1) / slack
			own.value += stretch * stretch / 2
		}
		return own
	}
}

// widen draws a mode's centre towards its curve, with a noise as wide as the misses, until enough points are within reach of the
// noise. Censored values may be met best by no noise at all, or by an endless noise or slope, and nothing can be learnt there.
func (c *climber) widen(m *mode, curve []float64) {
	const halvings = 60
	if c.problem.Exact > 0 || c.isInReach(m.centre) {
		return
	}
	wide, centre := slices.Clone(curve), slices.Clone(m.centre)
	c.fitNoise(wide)
	for range halvings {
		floats.Add(centre, wide)
		if floats.Scale(0.5, centre); c.isInReach(centre) {
			break
		}
	}
	if isFinite(c.logAt(centre)) {
		m.centre, m.isTamed = centre, true
	}
}

// isInReach reports whether there are as many distinct points near the curve as there are parameters, under a
// noise that does not dwarf the data.
func (c *climber) isInReach(theta []float64) bool {
	const spreads, dwarfing = 2, 10
	if c.equation.Set(theta); meanSize(c.equation.Spreads(c.scratch)) > dwarfing*c.search.Guesser.Spread {
		return false
	}
	heights, near := c.equation.Heights(), map[[2]float64]bool{}
	for i, spread := range c.equation.Spreads(c.scratch) {
		if y := c.problem.All.Y[i]; math.Abs(y-heights[i]) < spreads*math.Abs(spread) {
			if near[[2]float64{y, heights[i]}] = true; len(near) == len(theta) {
				return true
			}
		}
	}
	return false
}
