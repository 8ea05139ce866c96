package intervalcensor

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/npmle"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/plateau"
)

// guard adds what the method [core.Guarded] needs to the plan of a curve and its quantiles.
func (s *sample) guard(plan *core.Plan, request core.Request, estimate npmle.Estimate) {
	curve, quantiles, ends := &plan.Tables[0], &plan.Tables[1], s.ends()
	coarse := s.units >= 2*float64(len(ends)) || s.steps != nil // late entries leave few at risk at the start
	curve.Guard = core.Guard{Coarse: coarse, Assumes: "events come at a steady pace, with no pause or rush that the data could hide"}
	quantiles.Guard = curve.Guard
	if s.horizon > 0 {
		plan.Tables[2].Guard.Coarse = s.steps != nil
	}
	if s.steps != nil {
		s.guardGap(plan)
	} else if limits := plateau.New(s.npmleRows(), estimate, (1-request.Level)/2); limits != nil {
		onPlateau := s.plateauLimits(limits, ends, (1-request.Level)/2)
		for _, t := range curve.Key.Numbers {
			lower, upper := onPlateau(t)
			if s.survival {
				lower, upper = 1-upper, 1-lower
			}
			curve.Guard.Add(lower, upper)
		}
		for _, p := range quantiles.Key.Numbers {
			lower, upper := limits.Quantile(p)
			quantiles.Guard.Add(s.shown(lower), upper)
		}
	}

	const few = 100 // among fewer units a plateau often goes unseen
	if c := s.census; c.Exact+c.Interval == 0 && c.Left > 0 && s.units < few && len(estimate.Left) > 1 && !coarse {
		plan.Warnings = append(plan.Warnings, "the units are few and each was seen once, so the limits may miss at a time where the events "+
			"start or stop abruptly; for such a time read the simultaneous limits, with --table "+curve.Name)
	}

	plan.Tables = append(plan.Tables, s.wholeTable(request.Whole, ends))
}

// wholeTable holds the bounds at some times, or else at those that suit the rows' ends.
func (s *sample) wholeTable(whole, ends []float64) core.Table {
	if whole == nil {
		whole = wholeTimes(ends)
	}
	return core.Table{Name: "whole", Whole: true, Key: core.Column{Name: "at", Numbers: whole}, Shape: core.Bounds, Reader: s.reader(whole, (*curve).appendBounds)}
}

// guardGap allows that all may have had the event while no unit was at risk.
func (s *sample) guardGap(plan *core.Plan) {
	from, _, found := s.gap()
	for i := 0; found && i < len(plan.Tables); i++ {
		t := &plan.Tables[i]
		for j := range t.Key.Len() {
			lower, upper := math.NaN(), math.NaN()
			switch {
			case t.Key.Name == "p":
				lower = from
			case t.Key.Name == "name":
				if s.horizon > from {
					lower = 0
				}
			case t.Key.Numbers[j] > from && s.survival:
				lower = 0
			case t.Key.Numbers[j] > from:
				upper = 1
			}
			t.Guard.Add(lower, upper)
		}
	}
}

// ends returns the rows' finite ends, ascending and distinct.
func (s *sample) ends() (ends []float64) {
	for _, r := range s.rows {
		ends = append(ends, s.shown(r.Left), r.Right)
	}
	slices.Sort(ends)
	return slices.DeleteFunc(slices.Compact(ends), func(t float64) bool { return math.IsInf(t, 0) || t < s.from })
}

// wholeTimes returns times that stand for the whole curve. The bounds change only at the rows'
// ends, so those serve, with a time in each stretch between them. Of many it takes some that
// close in on the first and the last, where the bounds rest on few units and vary the most.
func wholeTimes(ends []float64) []float64 {
	const most = 150
	times := []float64{ends[0]}
	for _, t := range ends[1:] {
		last := times[len(times)-1]
		times = append(times, last+(t-last)/2, t)
	}
	if len(times) <= most {
		return slices.Compact(times)
	}
	var kept []float64
	for k := range most {
		logOdds := math.Log(float64(2*len(times))) * (2*float64(k)/(most-1) - 1)
		kept = append(kept, times[int(float64(len(times))/(1+math.Exp(-logOdds)))])
	}
	return slices.Compact(kept)
}
