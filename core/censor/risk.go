package censor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/npmle"
)

// Step is a time at which the number of units at risk changes. Events come first, then censoring,
// and then entry.
type Step struct{ Time, AtRisk, Events, Censored, Entered float64 }

// After returns the number at risk from this step to the next.
func (s Step) After() float64 { return s.AtRisk - s.Events - s.Censored + s.Entered }

// IsFollowed reports whether a row is exact or censored on the right, so that it is known at all
// times whether its units are at risk.
func (v Interval) IsFollowed() bool { return v.IsExact() || math.IsInf(v.Right, 1) }

// Steps returns those of rows that are all followed, in order.
func Steps(units []Unit) []Step {
	changes := make([]Step, 0, 2*len(units))
	for _, u := range units {
		if exit := (Step{Time: u.Left, Censored: u.Freq}); u.IsExact() {
			changes = append(changes, Step{Time: u.Entry, Entered: u.Freq}, Step{Time: u.Left, Events: u.Freq})
		} else if u.Entry < u.Left {
			changes = append(changes, Step{Time: u.Entry, Entered: u.Freq}, exit)
		}
	}
	slices.SortFunc(changes, func(a, b Step) int { return cmp.Compare(a.Time, b.Time) })
	var steps []Step
	for _, c := range changes {
		if steps == nil {
			steps = append(steps, c)
		} else if last := &steps[len(steps)-1]; last.Time == c.Time {
			last.Events, last.Censored, last.Entered = last.Events+c.Events, last.Censored+c.Censored, last.Entered+c.Entered
		} else {
			c.AtRisk = last.After()
			steps = append(steps, c)
		}
	}
	return steps
}

// Likeliest returns the nonparametric maximum likelihood estimate: Turnbull's, or if all rows are
// followed, Kaplan and Meier's. Only that one allows for delayed entry.
func Likeliest(ctx context.Context, units []Unit) (npmle.Estimate, error) {
	justBelow := func(t float64) float64 { return math.Nextafter(t, math.Inf(-1)) }
	if slices.ContainsFunc(units, func(u Unit) bool { return !u.IsFollowed() }) {
		rows := make([]npmle.Row, len(units))
		for i, u := range units {
			if rows[i] = (npmle.Row{Left: u.Left, Right: u.Right, Freq: u.Freq}); u.IsExact() {
				rows[i].Left = justBelow(u.Left)
			}
		}
		return npmle.Fit(ctx, rows)
	}
	e, survival, steps := npmle.Estimate{CDF: []float64{0}, Converged: true}, 1.0, Steps(units)
	for i, s := range steps {
		if s.Events > 0 {
			survival *= 1 - s.Events/s.AtRisk
			e.Left, e.Right, e.CDF = append(e.Left, justBelow(s.Time)), append(e.Right, s.Time), append(e.CDF, 1-survival)
		}
		if i == len(steps)-1 && survival > 0 {
			e.Left, e.Right, e.CDF = append(e.Left, s.Time), append(e.Right, math.Inf(1)), append(e.CDF, 1)
		}
	}
	return e, nil
}
