package chains

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// MaxRHat is the greatest R-hat of chains that have converged.
const MaxRHat = 1.01

const (
	// An automatic warm-up is minWarmup sweeps or a tenth of the chain, whichever
	// is more. A chain that reaches a few hundred effective draws has then
	// discarded tens of autocorrelation times.
	minWarmup, warmupShare = 100, 10

	// minDraws is the fewest draws of a chain on which the stopping rule acts.
	minDraws = 100

	// maxValues bounds the draws in memory to 1 GiB. It takes about as much to diagnose mostDraws of
	// one value, so that bounds both a run, and the draws that are being diagnosed at once.
	maxValues, mostDraws = 1 << 27, 10_000_000
)

// MaxSweeps returns the sweeps, over all chains and after the first warm-up, at
// which a run gives up on reaching an effective sample size.
func MaxSweeps(ess float64) int { return int(100_000 + 500*ess) }

// maxDraws returns the most draws that a chain holds. Past it, a slowly mixing
// chain is thinned, which loses little: its neighbouring draws are much alike.
func maxDraws(s Settings) int {
	if s.Draws > 0 {
		return (s.Draws + s.Chains - 1) / s.Chains
	}
	return max(min(int(8*max(s.ESS, 1000)), mostDraws)/s.Chains, 4*minDraws)
}

func firstWarmup(s Settings) int {
	switch {
	case s.Warmup >= 0:
		return s.Warmup
	case s.Draws > 0:
		return max(minWarmup, maxDraws(s)/(warmupShare-1))
	default:
		return minWarmup
	}
}

// checkSize refuses a run whose draws might not fit in memory.
func (r *runner) checkSize() error {
	if s := r.settings; s.Draws > mostDraws {
		return core.Refuse("--draws %d is over %d, the most that can be held and checked; give fewer", s.Draws, mostDraws)
	} else if most := mostDraws * 2 / 5; s.Draws == 0 && s.ESS > float64(most) {
		return core.Refuse("--ess %.0f is over %d, the most for which the draws can be held and checked; give less", s.ESS, most)
	}
	draws, remedy := r.Chains*maxDraws(r.settings), "ask for fewer quantities"
	if len(r.groups) > 1 {
		remedy = fmt.Sprintf("fit fewer than these %d groups at a time, %s", len(r.groups), remedy)
	}
	thinnedDraws := 0
	for _, s := range slices.Concat(r.Series...) {
		if s != nil && s.Diagnoses == nil {
			thinnedDraws = max(thinnedDraws, min(draws, s.leastRoom()))
		}
	}
	for _, held := range []struct{ draws, width, most int }{{draws, r.full, maxValues}, {thinnedDraws, r.thinned, mostThinned}} {
		if float64(held.draws)*float64(held.width) > float64(held.most) {
			return core.Refuse("this run may hold %d draws of %d values each, and the limit is %d values in all; %s, or lower --ess or --draws",
				held.draws, held.width, held.most, remedy)
		}
	}
	return nil
}

// run samples in rounds, each as long as the draws so far say is needed.
func (r *runner) run(ctx context.Context) error {
	s := r.settings
	until, limit := r.before()+maxDraws(s)*r.Stride, 0
	if s.Draws == 0 {
		// Even independent draws need some to spare, since the size is estimated.
		until, limit = r.Warmup+max(minDraws, int(1.25*s.ESS)/s.Chains), firstWarmup(s)+MaxSweeps(s.ESS)/s.Chains
	}
	if s.From != nil && s.From.Draws >= s.Draws { // it may be long enough already
		until = r.Sweeps
	}
	if s.Draws > 0 {
		limit = until
	}
	r.expected = int64(until * s.Chains)
	r.done.Store(int64(r.Sweeps) * int64(s.Chains*len(r.groups)))
	for {
		if err := r.extend(ctx, until); err != nil {
			return err
		}
		if err := r.diagnose(ctx); err != nil {
			return err
		}
		growth := r.growth()
		if growth <= 1 || r.Sweeps >= limit {
			return nil
		}
		// An early estimate is rough, so a round at most triples the run.
		after := func(growth float64) int { return int(min(float64(limit), math.Ceil(float64(r.Sweeps)*growth))) }
		until, r.expected = after(min(growth, 3)), int64(after(growth)*s.Chains)
	}
}

// growth returns how many times longer the run should be: 1 if it is done.
func (r *runner) growth() float64 {
	// Rounds are at least this much apart, so that checking costs little, and luck
	// in one of many checks cannot end the run.
	const least = 1.1

	worst, growth := r.Worst(), 1.0
	// Resampling approaches what its weighted sample is worth, and never gets there.
	goal := r.settings.ESS
	if r.Effective > 0 {
		goal = min(goal, 0.8*r.Effective)
	}
	if ess := worst.ESS(); ess < goal {
		growth = max(least, goal/ess)
	}
	if worst.RHat > MaxRHat {
		growth = max(growth, 1.3)
	}
	return growth
}

// extend samples up to a sweep, or just past it, thinning the draws first so that they have room.
func (r *runner) extend(ctx context.Context, until int) error {
	if until <= r.Sweeps {
		return nil
	}
	if r.walkers == nil {
		if err := r.start(ctx); err != nil {
			return err
		}
		first := (r.Sweeps/r.Stride + 1) * r.Stride // one draw shows the size of θ
		if err := r.advance(ctx, first, first-r.Sweeps); err != nil {
			return err
		}
	}
	r.reschedule(r.within(until, maxDraws(r.settings)), until)

	// A wider stride may leave the chains between two of its multiples.
	nextMultiple := func(sweep int) int { return (sweep + r.Stride - 1) / r.Stride * r.Stride }
	if aligned := nextMultiple(r.Sweeps); aligned > r.Sweeps {
		if err := r.advance(ctx, aligned, aligned-r.Sweeps); err != nil {
			return err
		}
	}
	if err := r.advance(ctx, nextMultiple(until), r.Stride); err != nil {
		return err
	}
	if s := r.settings; s.Draws == 0 && s.Warmup < 0 {
		r.reschedule(Schedule{max(r.Warmup, r.Sweeps/warmupShare), r.Stride}, r.Sweeps)
	}
	return nil
}

// reschedule moves the run to a schedule, and makes room for its draws up to about a sweep.
func (r *runner) reschedule(to Schedule, sweeps int) {
	r.Schedule = to
	for _, g := range r.groups {
		for _, s := range g.along {
			s.reschedule(r.scheduleOf(s, to, sweeps), sweeps+to.Stride)
		}
	}
	if r.Kept != nil {
		r.thinKept(sweeps)
	}
}
