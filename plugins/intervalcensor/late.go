package intervalcensor

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/variate"
)

// setEntries allows for delayed entry and the option from.
func (s *sample) setEntries(options core.Options) error {
	from, given := options.Numbers["from"]
	if !censor.IsConditional(s.given, options) {
		return nil
	}
	if i := slices.IndexFunc(s.given, func(u censor.Unit) bool { return !u.IsFollowed() }); i >= 0 {
		return core.RefuseRow(i, "with delayed entry or --set from, this model takes only exact and right-censored times; for other rows use --model lifereg")
	}
	first := math.Inf(1)
	for _, u := range s.given {
		first = min(first, max(u.Entry, 0))
	}
	if given && from < 0 {
		return core.Refuse("--set from=%g: times are not negative, so give 0 or more", from)
	}
	if s.from = from; !given {
		s.from = first
	}
	if s.steps = censor.Steps(censor.Given(s.given, s.from)); s.steps == nil {
		return core.Refuse("no unit was followed beyond %g; give an earlier time with --set from", s.from)
	}
	if s.steps[0].Time > s.from {
		s.steps = slices.Insert(s.steps, 0, censor.Step{Time: s.from})
	}
	return nil
}

// gap returns the first stretch in which no unit is at risk, though some are later.
func (s *sample) gap() (from, to float64, found bool) {
	for i := 0; i+1 < len(s.steps); i++ {
		if s.steps[i].After() == 0 {
			return s.steps[i].Time, s.steps[i+1].Time, true
		}
	}
	return math.Inf(1), math.Inf(1), false
}

// entryCautions warns where so few units are at risk that one event would move all the later curve.
func (s *sample) entryCautions() []string {
	const few, enough = 5, 10
	most, thin := 0.0, -1 // the last step with few at risk, of those before there are many more
	for i, step := range slices.Backward(s.steps) {
		if most = max(most, step.After()); step.After() < few && most >= max(2*step.After(), enough) {
			thin = i
			break
		}
	}
	from, to, found := s.gap()
	if !found && thin < 0 {
		return nil
	}
	later := to
	if thin >= 0 {
		later = s.steps[thin+slices.IndexFunc(s.steps[thin:], func(step censor.Step) bool { return step.After() >= enough })].Time
	}
	if found {
		return []string{fmt.Sprintf("the risk set is empty from %g to %g, so the data do not say how many last through that time; start after it, as with --set from=%g", from, to, later)}
	}
	return []string{fmt.Sprintf("fewer than %d units are at risk until %g, so events before then may have gone unseen, and the limits may miss; "+
		"start where the risk set is larger, as with --set from=%g", few, s.steps[thin+1].Time, later)}
}

// product draws the bounds of exact and right-censored times with no chain. An event among K units at
// risk multiplies the upper bound of 1 - F by a Beta(K, 1) variable, and the lower bound has one such
// factor more (Cui and Hannig, Biometrika 2019). Delayed entry changes only K.
type product struct {
	steps []censor.Step
	rng   *rand.Rand

	// After each step: -log of the upper bound, and the exponential variable of the next event.
	hazards, next []float64
}

func newProduct(steps []censor.Step, rng *rand.Rand) *product {
	return &product{steps, rng, make([]float64, len(steps)), make([]float64, len(steps))}
}

func (p *product) sweep(bool) {
	hazard, next := 0.0, p.rng.ExpFloat64()
	for k, s := range p.steps {
		if s.Events > 0 {
			hazard, next = hazard+next/s.AtRisk, p.rng.ExpFloat64()
		}
		if s.Events > 1 { // the other factors make one beta variable
			hazard += math.Log1p(variate.Gamma(p.rng, s.Events-1) / variate.Gamma(p.rng, s.AtRisk-s.Events+1))
		}
		p.hazards[k], p.next[k] = hazard, next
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
