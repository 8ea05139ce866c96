package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// climber turns curves into modes of the likelihood. It is for one goroutine.
type climber struct {
	problem  *Problem
	equation Equation
	search   *squares.Search // over all the points
	ways     []float64       // at each point, 1 if G is to rise with the noise and -1 if it is to fall
	scratch  []float64
}

func newClimber(p *Problem) *climber {
	c := &climber{problem: p, equation: p.New(), scratch: make([]float64, len(p.All.Y))}
	c.search = p.newSearch(c.equation)
	c.ways = c.findWays()
	return c
}

// cost says how badly some parameters do. Any under which the data are possible beat any under which they are not.
type cost struct {
	shortfall float64 // how far the data are from possible: 0 if they are, and +Inf if the parameters break a rule
	value     float64 // minus the log likelihood, or +Inf
}

var forbidden = cost{math.Inf(1), math.Inf(1)}

func (a cost) isPossible() bool { return a.shortfall == 0 }

func (a cost) beats(b cost) bool {
	return a.shortfall < b.shortfall || a.shortfall == b.shortfall && a.value < b.value
}

// objective gives the cost of some parameters, by an equation.
type objective func(e Equation, theta []float64) cost

// cost is the objective of maximum likelihood.
func (c *climber) cost(e Equation, theta []float64) cost {
	const misfitWeight = 0.01 // of the share of points that misfit, which is a coarser guide than their distance
	if !isFinite(floats.Sum(theta)) || !e.Set(theta) {
		return forbidden
	}
	points, turned := float64(len(c.ways)), 0.0
	for i, spread := range e.Spreads(c.scratch) {
		if spread*c.ways[i] < 0 {
			turned++
		}
	}
	if turned > 0 { // which is worse than any misfit
		return cost{1 + misfitWeight + turned/points, math.Inf(1)}
	}
	log, misfits := e.Log()
	if len(misfits) == 0 {
		return cost{0, -log}
	}
	beyond, first, second := 0.0, e.Edges(0), e.Edges(1)
	for i, y := range c.problem.All.Y[:c.problem.Exact] {
		if distance := max(min(first[i], second[i])-y, y-max(first[i], second[i])); distance > 0 {
			beyond += distance / c.search.Guesser.Spread
		}
	}
	return cost{misfitWeight*float64(len(misfits))/points + 1/(1+1/beyond), math.Inf(1)}
}

func (c *climber) logAt(theta []float64) float64 { return -c.cost(c.equation, theta).value }

// barred returns the cost with a barrier of some weight: at the edges, where a point has no spread, and far out in the noise's shape.
func (c *climber) barred(weight float64) objective {
	const usualShape, slight = 3, 0.02 // a spread is slight at that share of the mean one
	return func(e Equation, theta []float64) cost {
		own := c.cost(e, theta)
		if !own.isPossible() || weight == 0 {
			return own
		}
		for _, j := range c.shapes() {
			own.value += weight * math.Log(math.Hypot(1, theta[j]/usualShape))
		}
		spreads := e.Spreads(c.scratch)
		floats.Mul(spreads, c.ways)
		vanishing := 2 * math.Log1p(slight*meanSize(spreads)/floats.Min(spreads)) // twice what that point's likelihood can gain
		own.value += weight * (vanishing - math.Log(e.Room(0)*e.Room(1)))
		return own
	}
}

// climb returns the parameters of the mode that a curve leads to. Under a bounded noise the likelihood's
// maximum is often at an edge of what is possible, or infinite there, so this is that of the likelihood
// times the room to the edges.
func (c *climber) climb(curve []float64) []float64 {
	theta := slices.Clone(curve)
	if c.problem.Plain {
		c.setPlainScale(theta, c.search.Projection.Finish(theta, c.problem.Roles.Bent))
		return theta
	}
	c.fitNoise(theta)
	c.polish(theta, c.barred(1))
	c.leaveZero(theta)
	return theta
}

// peak goes on from there to the maximum of the likelihood itself.
func (c *climber) peak(top []float64) []float64 {
	theta, weights := slices.Clone(top), []float64{0.02, 1e-4, 1e-7} // of the barrier
	if c.problem.Plain {
		return theta
	}
	if !c.hasMovingEdge(theta) {
		weights = []float64{0}
	}
	for _, weight := range weights {
		c.polish(theta, c.barred(weight))
	}
	return theta
}

func (c *climber) hasMovingEdge(theta []float64) bool {
	c.equation.Set(theta)
	return c.equation.Room(0) != 1 || c.equation.Room(1) != 1
}

// polish lowers a cost in a few charts, since each suits the last one's best point better.
func (c *climber) polish(theta []float64, of objective) {
	const charts, littleGain = 3, 1e-3
	for range charts {
		chart := newChart(c.problem, slices.Clone(theta), false)
		if chart == nil {
			return
		}
		before := of(c.equation, theta)
		after := minimise(chart.NewWalker(c.problem.New()), theta, before, of)
		if after.value += littleGain; !after.beats(before) {
			return
		}
	}
}

// minimise lowers a cost from a chart's centre. If it finds less than the least so far, it leaves that point in theta.
// Nelder and Mead's method finds where the data are possible, and takes over at an edge or a corner.
func minimise(w *Walker, theta []float64, least cost, of objective) cost {
	const (
		furthest   = 300  // of a coordinate, past which its exponential overflows
		difference = 1e-5 // for a gradient
		flat       = 1e-4 // a gradient that is as good as 0
	)
	best, own := make([]float64, len(theta)), forbidden
	at := func(z []float64) cost {
		here := forbidden
		if !math.IsNaN(w.Move(z)) && floats.Norm(z, math.Inf(1)) < furthest {
			here = of(w.equation, w.Theta)
		}
		if here.beats(own) {
			own = here
			copy(best, z)
		}
		if here.beats(least) {
			least = here
			copy(theta, w.Theta)
		}
		return here
	}
	if !at(make([]float64, len(theta))).isPossible() {
		simplex(func(z []float64) float64 { return at(z).shortfall }, best)
	}
	if !own.isPossible() {
		return least
	}

	// Each method keeps its best point through at, so it does not matter how it ends.
	value := func(z []float64) float64 { return at(z).value }
	gradient := func(dst, z []float64) {
		fd.Gradient(dst, value, z, &fd.Settings{Formula: fd.Central, Step: difference})
	}
	settings := &optimize.Settings{GradientThreshold: 1e-7, FuncEvaluations: 150}
	_, _ = optimize.Minimize(optimize.Problem{Func: value, Grad: gradient}, slices.Clone(best), settings, &optimize.BFGS{})
	slopes := make([]float64, len(best))
	if gradient(slopes, slices.Clone(best)); !(floats.Norm(slopes, 2) < flat) {
		simplex(value, best)
	}
	return least
}

// simplex runs Nelder and Mead's method on a function that keeps its own best point. The function may be +Inf.
func simplex(f func([]float64) float64, from []float64) {
	const evaluationsEach, patienceEach = 400, 30 // for each coordinate
	settings := &optimize.Settings{
		FuncEvaluations: evaluationsEach * len(from), Converger: &optimize.FunctionConverge{Absolute: 1e-10, Iterations: patienceEach * len(from)},
	}
	finite := func(z []float64) float64 { return min(f(z), math.MaxFloat64) } // gonum gives up at an infinite start
	_, _ = optimize.Minimize(optimize.Problem{Func: finite}, slices.Clone(from), settings, &optimize.NelderMead{SimplexSize: 1})
}
