// Package search finds out all that must be known of an equation's fit before it is sampled, from no start.
//
//  1. package squares: find the curves that are nearest to the data;
//  2. climb.go, noise.go: turn those into modes of the likelihood;
//  3. modes.go: draw a mode that has run off along a ridge back to where the density is;
//  4. symmetry.go, wave.go: keep one of the modes that differ only by order, sign or phase;
//  5. chart.go, bend.go, starts.go: give coordinates in which the density is nearly normal, and a start at each mode.
//
// It knows the equation only by its values, through [Equation].
package search

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
)

// Equation is y = G(u, θ) at the points of a sample. Its curve is the median of y. It is for one goroutine, and
// each method is of the parameters that were last Set.
type Equation interface {
	squares.Curve

	// Log returns the log likelihood, and the points that the parameters cannot give, which make it -Inf.
	Log() (log float64, misfits []int)

	// Spreads sets each point's distance between its quartiles, which is negative if G falls with u.
	Spreads(dst []float64) []float64

	// Edges returns each point's y at the least u, or at the greatest. It may be infinite.
	Edges(side int) []float64

	// Room returns how near the exact values come to those edges, from 0 to 1. It is 1 if no parameter moves one.
	Room(side int) float64

	// TypicalSlopes returns dG/dθ in one parameter, where the points have typical values of u.
	TypicalSlopes(parameter int) []float64

	// Angle returns the mean over the points of the angle of one of [Problem.Waves], and its slope in the phase.
	Angle(wave int) (angle, slope float64)
}

// Problem is an equation with its data.
type Problem struct {
	New func() Equation

	// Each parameter is the Scale, or among Roles.Linear or the Others.
	Roles  squares.Roles
	Scale  int // the factor of the noise, which is positive; or None
	Others []int

	// All the points, with no Curve, and no Columns if the curve has none. The Exact ones come first. If there
	// are none of those, Grain is the mean width of the intervals that have two ends.
	All   squares.Points
	Exact int
	Grain float64
	Units float64 // how many observations the points stand for

	Plain     bool  // least squares is maximum likelihood
	Heavy     bool  // the likelihood may have a mode for each cluster of points
	Intercept int   // a linear parameter that only adds to y, or None
	Waves     []int // for each angle that has a phase, that parameter

	// Proportional says that the spread is the scale times something that no linear parameter changes, and
	// Shaped that some of the Others do.
	Proportional, Shaped bool
}

// None stands for no parameter.
const None = -1

func (p *Problem) size() int { return len(p.Roles.Positive) }

// hasNoise reports whether the size or shape of the noise must be learnt from the residuals.
func (p *Problem) hasNoise() bool { return p.Roles.Idle != nil }

// newSearch returns one over all the points, by some equation.
func (p *Problem) newSearch(equation Equation) *squares.Search {
	points := p.All
	points.Curve = equation
	return squares.NewSearch(p.Roles, points)
}

// Fit is what was found.
type Fit struct {
	Best       []float64 // the likeliest parameters
	Chart      *Chart
	Starts     []float64 // in the chart, near each mode, end to end
	Symmetries Symmetries

	Rivals    [][]float64 // modes that are far from the best, and about as high
	Aliased   bool        // shorter waves fit as well
	Endless   bool        // the likelihood rises without end towards an edge of the range, or a point with no noise	Noiseless bool // a curve passes through every value's interval, so that they need no noise
	Noiseless bool        // a curve passes through every value's interval, so that they need no noise

	problem *Problem
	ways    []float64
	modes   []mode
}

// The ways in which a search fails, beside [ImpossibleError].
var (
	ErrExact     = errors.New("a curve passes through every point")
	ErrUndefined = errors.New("no curve is defined at every point")
)

// ImpossibleError says that no parameters were found which can give all the points.
type ImpossibleError struct {
	Theta []float64 // the nearest miss
	Point int       // the first that it cannot give
}

func (*ImpossibleError) Error() string { return "no parameters can give all the points" }

// Find goes on from a search that has been run, on all of the points or on some.
func Find(ctx context.Context, p *Problem, first *squares.Search) (*Fit, error) {
	if first.Found == nil {
		return nil, ErrUndefined
	}
	c := newClimber(p)
	if c.isExact(first.Found[0]) {
		return nil, ErrExact
	}
	modes, err := c.modes(ctx, first)
	if err != nil {
		return nil, err
	}
	if modes == nil {
		return nil, c.nearestMiss(first.Found[0].Theta)
	}
	rough := newChart(p, modes[0].centre, false)
	if rough == nil || rough.spread < leastSpread*meanSize(p.All.Y) {
		return nil, ErrExact
	}

	f := &Fit{Aliased: first.IsAliased(), problem: p, ways: c.ways}
	f.Symmetries, f.modes = findSymmetries(c, rough, modes)
	top := f.modes[0]
	best := c.peak(top.top)
	if f.Endless = c.logAt(best) > top.log+math.Log(endlessRatio) && p.Exact > 0; f.Endless {
		best = top.top
	}
	f.Best = f.Symmetries.fold(c.equation, best)
	f.Noiseless = p.Grain > 0 && p.hasNoise() && c.logAt(best) > -1
	if f.Chart = newChart(p, top.centre, top.isTamed); f.Chart == nil {
		f.Chart = rough
	}
	f.Chart.followRidge()
	f.addStarts(c)
	return f, nil
}

const (
	leastSpread  = 4e-16 // of the values' size, below which a spread is their rounding
	endlessRatio = 1e3   // of the likelihood at the very edge to that a little way in
)

func isFinite(x float64) bool { return x-x == 0 }

// sign is 1 or -1, and NaN for NaN.
func sign(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func meanSize(values []float64) float64 { return floats.Norm(values, 1) / float64(len(values)) }

// medianSize returns that of some values' distance from 0.
func medianSize(values []float64) float64 {
	sizes := make([]float64, len(values))
	for i, x := range values {
		sizes[i] = math.Abs(x)
	}
	slices.Sort(sizes)
	return sizes[(len(sizes)-1)/2]
}

// without returns a list of parameters less one.
func without(parameters []int, j int) []int {
	return slices.DeleteFunc(slices.Clone(parameters), func(k int) bool { return k == j })
}
