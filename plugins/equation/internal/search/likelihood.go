package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/internal/unbounded"
	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// Likelihood returns the fit's, with which to find the limits that the data leave open. It lacks Theta and Remedy.
//
// Where a parameter moves an edge of the range, the likelihood may be infinite and is no guide. Least squares then
// stands in for it, if there is a curve to fit.
func (f *Fit) Likelihood() unbounded.Likelihood {
	p, equation := f.problem, f.problem.New()
	c := &climber{problem: p, equation: equation, search: p.newSearch(equation), ways: f.ways, scratch: make([]float64, len(p.All.Y))}
	l := unbounded.Likelihood{Positive: p.Roles.Positive, Units: p.Units, Followed: slices.Concat(p.Roles.Linear, p.Roles.Bent)}
	l.Ragged = f.Rivals != nil && p.Roles.Bent != nil
	if p.hasNoise() {
		l.Freedom = max(l.Units-float64(len(l.Followed)), 1)
	}
	switch hasEdge := c.hasMovingEdge(f.modes[0].centre); {
	case hasEdge && p.All.Columns == nil:
		return unbounded.Likelihood{}
	case hasEdge || p.Plain:
		l.Log, l.Refit = f.bySquares(c)
		l.Best = l.Refit(slices.Clone(f.Best), None)
	default:
		l.Log = func(theta []float64) float64 { return f.kept(equation, theta, c.logAt(theta)) }
		if l.Best = c.logAt(f.Best); p.Exact < len(p.All.Y) { // censored values may need no noise at all
			l.Followed = append(l.Followed, p.Roles.Idle...)
		}
	}
	for _, m := range f.modes {
		if chart := newChart(p, m.centre, m.isTamed); chart != nil {
			l.Centres = append(l.Centres, unbounded.Centre{At: m.centre, Errors: chart.errors, Root: chart.root})
		}
	}
	return l
}

// kept returns a log likelihood, or -Inf for parameters that are the twin of those which are reported.
func (f *Fit) kept(equation Equation, theta []float64, log float64) float64 {
	if !equation.Set(theta) || !f.Symmetries.Keep(equation, theta) {
		return math.Inf(-1)
	}
	return log
}

// bySquares returns the Log and the Refit of a normal noise with the likeliest scale, less a constant.
func (f *Fit) bySquares(c *climber) (log func([]float64) float64, refit func([]float64, int) float64) {
	p, points := f.problem, c.search.Points
	log = func(theta []float64) float64 {
		c.equation.Set(theta)
		misses := floats.SubTo(c.scratch, points.Y, c.equation.Heights())
		return f.kept(c.equation, theta, -p.Units/2*math.Log(floats.Dot(floats.MulTo(misses, misses, misses), points.Freq)))
	}
	projections := map[int]*squares.Projection{}
	return log, func(theta []float64, held int) float64 {
		if projections[held] == nil {
			clear(projections) // each is as large as the data
			roles := p.Roles
			roles.Linear = without(roles.Linear, held)
			projections[held] = squares.NewSearch(roles, points).Projection
		}
		sum := projections[held].Descend(theta, without(p.Roles.Bent, held), squares.Effort{Steps: 100, Share: 1e-5 / p.Units})
		if p.Plain {
			c.setPlainScale(theta, sum)
		}
		return log(theta)
	}
}
