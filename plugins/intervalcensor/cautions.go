package intervalcensor

import (
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/npmle"
)

// cautions warns where a result owes more to the straight line than to the data. Guarded
// limits allow for that, and the estimate does not.
func (s *sample) cautions(estimate npmle.Estimate, at, quantiles []float64, guarded bool) []string {
	limits, remedy := "conservative limits", "the estimate and its limits there come from interpolation, so read the conservative limits"
	if guarded {
		limits, remedy = "limits", "the estimate there comes from interpolation, so read the limits"
	}
	var warnings []string
	if !estimate.Converged {
		warnings = append(warnings, "the maximum likelihood estimate did not converge, so the column npmle is empty; the other results do not use it")
	}
	switch c := s.census; {
	case c.Exact+c.Interval+c.Left == 0:
		return append(warnings, "no event was seen, so the data give only an upper limit for its probability; read the "+limits+", and not the estimate")
	case len(estimate.Left) == 1 && c.Exact == 0:
		return append(warnings, fmt.Sprintf("all the rows overlap, so the data say little of the times from %g to %g; %s", s.shown(estimate.Left[0]), estimate.Right[0], remedy))
	}

	// A gap matters if its mass is well above the sampling error of F, and the grid
	// is fine enough to draw a line across it.
	step := s.grid[1] - s.grid[0]
	for j, left := range estimate.Left {
		right := estimate.Right[j]
		reported := func(t float64) bool { return left < t && t < right }
		inside := func(p float64) bool { return estimate.CDF[j] < p && p < estimate.CDF[j+1] && !math.IsInf(right, 1) }
		if estimate.Mass(j) > 3/math.Sqrt(s.units) && right-left > 3*step && (slices.ContainsFunc(at, reported) || slices.ContainsFunc(quantiles, inside)) {
			return append(warnings, fmt.Sprintf("about %.0f%% of the events fall from %g to %g, and no row says where; %s", 100*estimate.Mass(j), s.shown(left), right, remedy))
		}
	}
	return warnings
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
		return []string{fmt.Sprintf("the risk set is empty from %g to %g (no unit is under observation), so the data do not say how many last through that time; start after it, as with --set from=%g", from, to, later)}
	}
	return []string{fmt.Sprintf("fewer than %d units are at risk until %g, so events before then may have gone unseen, and the limits may miss; "+
		"start where more are at risk, as with --set from=%g", few, s.steps[thin+1].Time, later)}
}
