package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// twins finds symmetries by trial. It changes only the Others, and lets the linear parameters follow.
type twins struct {
	problem  *Problem
	equation Equation
	restore  *squares.Projection

	theta, errors           []float64 // a point in general position, and the chart's standard errors
	curve, spreads, scratch []float64 // at that point
	tolerance               float64   // within which another curve, or other spreads, are the same

	mirrors []mirror
	unalike []mirror // swaps that give the same model with quite other values of the linear parameters
}

// findSymmetries looks about the first mode, whose chart is given. It returns the modes as their kept twins, with any
// more that it came upon.
func findSymmetries(c *climber, chart *Chart, modes []mode) (Symmetries, []mode) {
	t, given := newTwins(chart), c.problem.Roles.Given
	t.findMirrors()
	for k, m := range t.mirrors {
		if m.bySize = m.passesInfinity(modes); len(given) > 0 {
			m.side = m.sideOf(given, modes[0].centre)
		}
		t.mirrors[k] = m
	}
	for _, swap := range t.unalike {
		if image := swap.apply(modes[0].centre); isFinite(c.search.Projection.Squares(image)) {
			m := c.modeAt(image)
			if m.isTamed = modes[0].isTamed; m.isTamed {
				m.centre = image
			}
			modes = slices.Insert(modes, 1, m)
		}
	}
	s := Symmetries{mirrors: t.mirrors}
	for _, turn := range t.findTurns() {
		turn.centreOn(c.equation, s.fold(c.equation, modes[0].centre), given[turn.phase])
		s.turns = append(s.turns, turn)
	}
	for i := range modes {
		modes[i].centre = s.fold(c.equation, modes[i].centre)
	}
	return s, modes
}

func newTwins(c *Chart) *twins {
	const (
		nudge    = 0.01  // of a value, or of a knee near 0, where any change of sign would seem to do nothing
		same     = 1e-8  // of the curve's variation and spread
		rounding = 1e-14 // of its size
	)
	p, n := c.problem, len(c.target)
	t := &twins{problem: p, equation: p.New(), theta: slices.Clone(c.Centre), errors: c.errors, scratch: make([]float64, n)}
	for j, x := range t.theta {
		t.theta[j] += min(nudge*math.Abs(x), c.errors[j]) * math.Sin(float64(1+j*j))
	}
	for a, j := range p.Others {
		if least := nudge * min(c.knees[a], c.errors[j]); !p.Roles.Positive[j] && math.Abs(t.theta[j]) < least {
			t.theta[j] = math.Copysign(least, t.theta[j])
		}
	}
	t.equation.Set(t.theta)
	t.curve, t.spreads = slices.Clone(t.equation.Heights()), t.equation.Spreads(make([]float64, n))
	t.restore = squares.NewProjection(t.equation, p.size(), p.Roles.Linear, t.curve, ones(n))
	t.tolerance = same*(floats.Max(t.curve)-floats.Min(t.curve)+meanSize(t.spreads)) + rounding*meanSize(t.curve)
	return t
}

// isSame completes an image of the point by its linear parameters, and reports whether that gives the same model.
func (t *twins) isSame(image []float64) bool {
	isClose := func(a, b []float64) bool {
		return floats.Distance(a, b, math.Inf(1)) <= t.tolerance && !floats.HasNaN(a)
	}
	return isFinite(t.restore.Squares(image)) && isClose(t.equation.Heights(), t.curve) && isClose(t.equation.Spreads(t.scratch), t.spreads)
}

// matchLinear says in a mirror how the linear parameters of an image come from the point's, and reports whether they do.
func (t *twins) matchLinear(m *mirror, image []float64) bool {
	const same = 1e-5
	for _, j := range t.problem.Roles.Linear {
		isSource := func(k int) bool { return math.Abs(math.Abs(image[j]/t.theta[k])-1) < same }
		sources := slices.Insert(slices.Clone(t.problem.Roles.Linear), 0, j)
		k := slices.IndexFunc(sources, isSource)
		if k < 0 {
			return false
		}
		m.from[j], m.signs[j] = sources[k], sign(image[j]/t.theta[sources[k]])
	}
	return true
}

func (t *twins) findMirrors() {
	const mostPairs, effort = 3, 30 // the ways to swap grow fast with the pairs and with the parameters
	others := t.problem.Others
	for a, j := range others {
		if !t.try(nil, j) {
			for _, k := range others[a+1:] {
				t.try(nil, j, k)
			}
		}
	}
	t.trySwaps(nil, others, min(max(effort/max(len(others), 1), 1), mostPairs))
}

// trySwaps tries each way to add so many more pairs to a list, from some parameters.
func (t *twins) trySwaps(pairs [][2]int, free []int, more int) {
	if pairs != nil && t.try(pairs) || more == 0 {
		return
	}
	for a, j := range free {
		for _, k := range free[a+1:] {
			t.trySwaps(append(slices.Clip(pairs), [2]int{j, k}), without(free[a+1:], k), more-1)
		}
	}
}

// try reports whether some swaps and changes of sign leave the model as it is. A phase cannot tell the twins apart.
func (t *twins) try(pairs [][2]int, flips ...int) bool {
	m, clearest := identity(len(t.theta)), -1.0
	isPhase := func(j int) bool { return slices.Contains(t.problem.Waves, j) }
	for _, pair := range pairs {
		a, b := pair[0], pair[1]
		m.from[a], m.from[b] = b, a
		if gap := math.Abs(t.theta[a]-t.theta[b]) / math.Hypot(t.errors[a], t.errors[b]); gap > clearest && !isPhase(a) {
			clearest, m.above, m.below = gap, b, a
		}
	}
	for _, j := range slices.Backward(flips) {
		if m.signs[j] = -1; !isPhase(j) {
			m.above = j
		}
	}
	isKnown := slices.ContainsFunc(t.mirrors, func(other mirror) bool { return other.below == None && m.signs[other.above] < 0 })
	image := m.apply(t.theta)
	if m.above == None || isKnown || !t.isSame(image) {
		return false
	}
	if swap := (mirror{from: slices.Clone(m.from), signs: ones(len(image))}); t.matchLinear(&m, image) {
		t.mirrors = append(t.mirrors, m)
	} else if pairs != nil {
		t.unalike = append(t.unalike, swap)
	}
	return true
}
