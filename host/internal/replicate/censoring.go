package replicate

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

// observe censors a new value for each unit, as that unit was censored or would have been.
//
// A unit that was censored keeps its own limit or its own end of follow-up. For any other, only a
// bound on that is known, so it is drawn from the Kaplan-Meier estimate of such limits, given the bound:
// the conditional bootstrap of Davison and Hinkley, "Bootstrap Methods and their Application", section 3.5.
func observe(data core.Data, values []float64, rng *rand.Rand) ([]censor.Interval, error) {
	seen, err := censor.Read(data)
	if err != nil {
		return nil, err
	}
	s := newScheme(seen, data.Numbers(censor.Entry().Name))
	for i, v := range seen {
		seen[i] = s.observe(v, values[i], rng)
	}
	return seen, nil
}

// scheme is how a sample was observed.
type scheme struct {
	open float64 // how the data write an open left end: 0 or -Inf

	once      bool      // each unit was inspected once
	visits    []float64 // the times of inspection, if some units failed between two
	scheduled bool      // and they were all inspected at those same times
	gaps      []float64 // between two inspections

	ends, limits limits // the second is mirrored
}

func newScheme(seen []censor.Interval, entries []float64) *scheme {
	s := &scheme{open: math.Inf(-1)}
	if censor.CheckNotNegative(seen) == nil && slices.ContainsFunc(seen, func(v censor.Interval) bool { return v.Left == 0 && v.Right > 0 }) {
		s.open = 0
	}
	var forward, backward []censor.Unit
	for i, v := range seen {
		entry, below := math.Inf(-1), v.Left <= s.open && !v.IsExact()
		if entries != nil {
			entry = entries[i]
		}
		if !v.IsExact() {
			s.visits = append(s.visits, v.Left, v.Right)
		}
		if !v.IsExact() && !below && !math.IsInf(v.Right, 1) {
			s.gaps = append(s.gaps, v.Right-v.Left)
		}
		forward = append(forward, followed(v.Last(), math.IsInf(v.Right, 1), entry))
		backward = append(backward, followed(-v.Last(), below, math.Inf(-1)))
	}
	census := censor.Count(seen, slices.Repeat([]float64{1}, len(seen)), s.open)
	s.once = census.Exact+census.Interval == 0 && census.Left > 0
	s.visits = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(s.visits))), func(t float64) bool { return t <= s.open || math.IsInf(t, 1) })
	s.scheduled = 2*len(s.visits) <= len(seen)
	s.ends, s.limits = newLimits(forward), newLimits(backward)
	return s
}

func followed(time float64, isCensored bool, entry float64) censor.Unit {
	u := censor.Unit{Row: censor.Row{Interval: censor.Interval{Left: time, Right: time}, Freq: 1}, Entry: entry}
	if isCensored {
		u.Right = math.Inf(1)
	}
	return u
}

// observe returns what is seen of a value, in the place of a unit of which v was.
func (s *scheme) observe(v censor.Interval, x float64, rng *rand.Rand) censor.Interval {
	above, below := math.IsInf(v.Right, 1), v.Left <= s.open && !v.IsExact()
	end, limit := v.Left, v.Right
	switch {
	case above && below: // the row says nothing
		return v
	case s.once:
		return s.between([]float64{v.Last()}, x)
	case !above:
		end = s.ends.draw(v.Right, rng)
	}
	if s.gaps != nil && !v.IsExact() {
		return s.between(s.visitsOf(v, min(end, s.visits[len(s.visits)-1]), rng), x)
	}
	if !below {
		limit = -s.limits.draw(-v.Last(), rng)
	}
	switch {
	case x > end:
		return censor.Interval{Left: end, Right: math.Inf(1)}
	case x < limit:
		return censor.Interval{Left: s.open, Right: limit}
	}
	return censor.Interval{Left: x, Right: x}
}

// visitsOf returns a unit's inspections up to its last. The data show only the one or two at its own
// ends. The others are on the common schedule, or else as far apart as those of other units.
func (s *scheme) visitsOf(v censor.Interval, last float64, rng *rand.Rand) []float64 {
	const most = 1000 // on each side
	if s.scheduled {
		return slices.DeleteFunc(slices.Clone(s.visits), func(t float64) bool { return t > last || v.Left < t && t < v.Right })
	}
	var visits []float64
	gap := func() float64 { return s.gaps[rng.IntN(len(s.gaps))] }
	for t := v.Left; t >= s.visits[0] && len(visits) < most; t -= gap() {
		visits = append(visits, t)
	}
	slices.Reverse(visits)
	for t := v.Right; t <= last && len(visits) < 2*most; t += gap() {
		visits = append(visits, t)
	}
	return visits
}

// between returns the two of some ascending inspections between which a value lies.
func (s *scheme) between(visits []float64, x float64) censor.Interval {
	v, k := censor.Interval{Left: s.open, Right: math.Inf(1)}, sort.SearchFloat64s(visits, x)
	if k > 0 {
		v.Left = visits[k-1]
	}
	if k < len(visits) {
		v.Right = visits[k]
	}
	return v
}

// limits is the distribution of the times at which units are censored on the right.
type limits struct {
	times   []float64
	hazards []float64 // cumulative, through each
}

func newLimits(units []censor.Unit) (l limits) {
	const certain = 50 // a hazard that nothing outlasts
	total := 0.0
	for _, step := range censor.Steps(units) {
		if step.Censored > 0 {
			total += min(-math.Log1p(-step.Censored/(step.AtRisk-step.Events)), certain)
			l.times, l.hazards = append(l.times, step.Time), append(l.hazards, total)
		}
	}
	return l
}

// draw returns one that is no earlier than a time, or +Inf.
func (l limits) draw(time float64, rng *rand.Rand) float64 {
	hazard := rng.ExpFloat64()
	if k := sort.SearchFloat64s(l.times, time); k > 0 {
		hazard += l.hazards[k-1]
	}
	if k := sort.SearchFloat64s(l.hazards, hazard); k < len(l.times) {
		return l.times[k]
	}
	return math.Inf(1)
}
