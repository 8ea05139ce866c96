package intervalcensor

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/variate"
)

// product is the bounds of exact and right-censored times, which need no chain. An event among K units at
// risk multiplies the upper bound of 1 - F by a Beta(K, 1) variable, and the lower bound has one such
// factor more (Cui and Hannig, Biometrika 2019). Delayed entry changes only K.
type product struct {
	steps []censor.Step
	// After each step: -log of the upper bound, and the exponential variable of the next event.
	hazards, next []float64
}

// productSweep returns a function that draws one, and appends its hazards and then its next.
func productSweep(steps []censor.Step, rng *rand.Rand) func(dst []float64, kept bool) []float64 {
	return func(dst []float64, _ bool) []float64 {
		first, n := len(dst), len(steps)
		dst = slices.Grow(dst, 2*n)[:first+2*n]
		hazard, next := 0.0, rng.ExpFloat64()
		for k, s := range steps {
			if s.Events > 0 {
				hazard, next = hazard+next/s.AtRisk, rng.ExpFloat64()
			}
			if s.Events > 1 { // the other factors make one beta variable
				hazard += math.Log1p(variate.Gamma(rng, s.Events-1) / variate.Gamma(rng, s.AtRisk-s.Events+1))
			}
			dst[first+k], dst[first+n+k] = hazard, next
		}
		return dst
	}
}

// after returns the bounds after a step, with so many units at risk.
func (p *product) after(k int, atRisk float64) (lower, upper float64) {
	return -math.Expm1(-p.hazards[k]), -math.Expm1(-p.hazards[k] - p.next[k]/atRisk)
}

func (p *product) At(t float64) (lower, upper float64) {
	k := sort.Search(len(p.steps), func(k int) bool { return p.steps[k].Time > t }) - 1
	switch {
	case t <= p.steps[0].Time:
		return 0, 0
	case t == p.steps[k].Time:
		return p.after(k, p.steps[k].After()+p.steps[k].Censored)
	}
	return p.after(k, p.steps[k].After())
}

// Quantile takes for the least the time from which the upper bound, which may fall, stays at p or more.
func (p *product) Quantile(share float64) (least, greatest float64) {
	hazard := -math.Log1p(-share)
	k, greatest := sort.SearchFloat64s(p.hazards, hazard), math.Inf(1)
	if k < len(p.steps) {
		greatest = p.steps[k].Time
	}
	for k > 0 && p.hazards[k-1]+p.next[k-1]/p.steps[k-1].After() >= hazard {
		k--
	}
	return p.steps[k].Time, greatest
}

func (p *product) Areas(horizon float64) (lower, upper float64) {
	for k := 0; k < len(p.steps) && p.steps[k].Time < horizon; k++ {
		end := horizon
		if k+1 < len(p.steps) {
			end = min(end, p.steps[k+1].Time)
		}
		least, greatest := p.after(k, p.steps[k].After())
		lower, upper = lower+least*(end-p.steps[k].Time), upper+greatest*(end-p.steps[k].Time)
	}
	return lower, upper
}
