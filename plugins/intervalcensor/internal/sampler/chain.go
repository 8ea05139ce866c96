package sampler

import (
	"math"
	"math/rand/v2"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

// Chain is one Markov chain. Its buffers are kept between sweeps, so that a sweep
// allocates nothing once they have grown.
type Chain struct {
	*Sampler
	rng    *rand.Rand
	source *rand.PCG // that of rng, for a loop that cannot afford the indirect call

	// viewRNG draws what only a report needs. It is apart from rng so that thinning
	// leaves the chain's path as it was.
	viewRNG *rand.Rand

	// floor is the staircase being built, and ceiling the one before it, from the
	// other side. Between sweeps floor is Fᴸ.
	floor, ceiling staircase

	under index
	spans []span // for each closed row
	guide variate.Guide
}

// staircase is a bound's corners in order of time. The first is at -Inf, with a
// height of 0.
type staircase struct {
	marks   []mark
	heights []float64

	// sizes counts the units in the step up to each corner, which is one of them.
	// Before redraw it counts only the open units that are somewhere below it.
	sizes []float64

	tails []float64 // 1 - heights, to full precision; set by redraw
}

func (s *staircase) reset(skipped float64) {
	s.marks, s.heights, s.sizes = s.marks[:0], s.heights[:0], s.sizes[:0]
	s.push(mark{time: math.Inf(-1), beyond: skipped}, 0)
}

func (s *staircase) push(m mark, height float64) {
	s.marks, s.heights, s.sizes = append(s.marks, m), append(s.heights, height), append(s.sizes, 0)
}

func (s *staircase) top() float64 { return s.heights[len(s.heights)-1] }

// span is what a walk drew for a closed row: the greatest u of its units, and the
// corner above which all of them lie.
type span struct {
	top    float64
	floor  int32
	corner int32 // the corner that it made, or 0
}

// Start returns a new chain. It starts with every event as early as it can be, or
// else as late, so chains that agree have come from both extremes.
func (s *Sampler) Start(seed core.Seed, early bool) *Chain {
	c := &Chain{Sampler: s, source: rand.NewPCG(seed[0], seed[1]), viewRNG: seed.Derive("view").Rand()}
	c.rng, c.spans = rand.New(c.source), make([]span, len(s.up.closed))
	c.under.corners = make([]int32, 1+max(s.up.nears, s.down.nears))
	if early {
		c.atFarEnds(&s.down)
		c.walk(&s.up)
		c.redraw(&s.up)
	} else {
		c.atFarEnds(&s.up)
	}
	return c
}

// atFarEnds makes the floor of units whose u are evenly spaced, in order of their
// far ends.
func (c *Chain) atFarEnds(s *side) {
	f, units := &c.floor, 0.0
	f.reset(s.skipped)
	open, met := s.open, 0.0
	passOpen := func(until float64) {
		for ; len(open) > 0 && open[0].through <= until; open = open[1:] {
			units, met = units+open[0].through-met, open[0].through
			f.push(open[0].mark, units)
		}
	}
	for _, r := range s.closed {
		passOpen(r.openBefore)
		units += r.freq
		f.push(r.mark, units)
	}
	passOpen(math.Inf(1))
	for _, below := range f.heights {
		f.tails = append(f.tails, 1-below/(units+s.skipped+1))
	}
}

// Sweep advances the chain from Fᴸ to Fᵁ and back. If view is not nil it receives
// a draw of the inverse set.
func (c *Chain) Sweep(view *Bounds) {
	c.walk(&c.down)
	c.redraw(&c.down)
	c.walk(&c.up)
	if view != nil {
		c.look(view)
	}
	c.redraw(&c.up)
}
