package metropolis

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core"
)

// block is how many independent proposals go to the model in one call.
const block = 64

// Move proposes a point from another, by a rule that is as likely to propose the reverse.
type Move func(rng *rand.Rand, z, from []float64)

// Chain is one Markov chain.
type Chain struct {
	mixture             *mixture
	rng                 *rand.Rand
	extra               Move
	patches             patches
	ceiling             float64 // the most by which the log density is taken to exceed the mixture's
	state, local, ahead points
	logMixture          float64 // at the state
	next                int     // the first of ahead that is not yet used

	nudges, credit float64 // local moves a sweep, and those that are owed
}

// Start returns a chain at the first draw of the mixture that has any density, which
// is more spread out than the target. If extra is not nil, each sweep also tries it.
func (s *Sampler) Start(ctx context.Context, seed core.Seed, extra Move) (*Chain, error) {
	blank := points{Target: s.target}
	c := &Chain{mixture: newMixture(s.components), rng: seed.Rand(), extra: extra, state: blank, local: blank, ahead: blank, next: block}
	c.patches, c.ceiling = patches{logMass: s.logMass, wait: patience}, math.Inf(1)
	if s.target.Trimmed {
		c.ceiling = s.logMass + math.Log(thin)
	}
	c.nudges = min(max(1/s.efficiency-1.2, 0.05), 2*float64(s.target.Dim))
	if s.target.Update != nil {
		c.nudges = min(c.nudges, 2) // it goes much further than a nudge
	}
	c.state.reset(1)
	c.local.reset(1)
	c.ahead.reset(block)
	for c.state.values[0] = math.Inf(-1); math.IsInf(c.state.log(0), -1); {
		if err := c.jump(ctx); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Sweep advances the chain, and returns what its point carries. That is valid until the next sweep.
func (c *Chain) Sweep(ctx context.Context) ([]float64, error) {
	err := c.jump(ctx)
	for c.credit += c.nudges; c.credit >= 1 && err == nil; c.credit-- {
		if c.state.Update != nil {
			err = c.state.update(ctx, c.rng)
			c.logMixture = c.mixture.log(c.state.z)
			continue
		}
		c.mixture.nudge(c.rng, c.local.z, c.state.z)
		if err = c.local.evaluate(ctx); err == nil {
			c.decide(&c.local, 0, false)
		}
	}
	if c.extra != nil && err == nil {
		c.extra(c.rng, c.local.z, c.state.z)
		if err = c.local.evaluate(ctx); err == nil {
			c.decide(&c.local, 0, true)
		}
	}
	if isPatched := c.state.Update == nil && !c.state.Trimmed; isPatched && err == nil {
		err = c.patch(ctx)
	}
	return c.state.carried(0), err
}

// jump tries an independent draw from the mixture.
func (c *Chain) jump(ctx context.Context) error {
	if c.next == block {
		for i := range block {
			c.mixture.draw(c.rng, c.ahead.at(i))
		}
		if err := c.ahead.evaluate(ctx); err != nil {
			return err
		}
		c.next = 0
	}
	c.decide(&c.ahead, c.next, false)
	c.next++
	return nil
}

// decide accepts or rejects a proposal that is reversible under the mixture, or else
// symmetric. A ratio of NaN rejects.
func (c *Chain) decide(proposals *points, i int, symmetric bool) {
	logMixture := c.mixture.log(proposals.at(i))
	logRatio := min(proposals.log(i), logMixture+c.ceiling) - min(c.state.log(0), c.logMixture+c.ceiling)
	if c.patches.see(proposals.at(i), proposals.log(i)-logMixture); !symmetric {
		logRatio -= logMixture - c.logMixture
	}
	if logRatio > -c.rng.ExpFloat64() {
		c.state.set(0, proposals, i)
		c.logMixture = logMixture
	}
}
