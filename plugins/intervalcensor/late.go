package intervalcensor

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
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
