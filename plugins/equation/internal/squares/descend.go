package squares

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
)

// Effort ends a descent: after so many steps, or one that gains less than a share of the sum.
type Effort struct {
	Steps int
	Share float64

	// watch, if set, is shown each point of the descent, while the basis holds its slopes.
	watch func(theta []float64, sum float64)
}

// The damping of a step, in units of the curvature along each parameter.
const (
	lightDamping   = 1e-3 // the step is nearly Gauss and Newton's
	endlessDamping = 1e8  // no step goes downhill
	stiffening     = 4    // after each trial
	easing         = 20   // after a success
)

// Descend minimises the sum of squares over some free parameters, by Levenberg and Marquardt's method with
// Kaufman's derivative. It returns that sum.
func (p *Projection) Descend(theta []float64, free []int, effort Effort) float64 {
	sum, damping := p.Squares(theta), lightDamping
	model, next := newLinearised(len(p.linear), len(free)), slices.Clone(theta)
	for steps := 0; steps < effort.Steps && len(free) > 0 && isFinite(sum); steps++ {
		if p.addSlopes(free); effort.watch != nil {
			effort.watch(theta, sum)
		}
		model.read(p.Basis, p.residuals)
		before := sum
		for ; sum == before; damping *= stiffening {
			if !(damping < endlessDamping) {
				return p.Squares(theta)
			}
			copy(next, theta)
			for a, move := range model.step(damping) {
				next[free[a]] += move
			}
			if trial := p.Squares(next); trial < sum {
				sum = trial
				copy(theta, next)
			}
		}
		if damping /= easing; before-sum < effort.Share*sum && damping < lightDamping {
			break
		}
	}
	return sum
}

// linearised is the problem near a point, in the m free parameters that are left when k are solved for.
type linearised struct {
	k, m     int
	triangle []float64 // of their slopes, by columns
	parts    []float64 // of the residuals, along all k + m slopes
	sizes    []float64 // the recent length of each column

	damped             *qr.Basis
	column, ones, move []float64
}

func newLinearised(k, m int) *linearised {
	return &linearised{
		k: k, m: m, triangle: make([]float64, m*m), parts: make([]float64, k+m), sizes: make([]float64, m),
		damped: qr.New(2*m, m), column: make([]float64, 2*m), ones: slices.Repeat([]float64{1}, 2*m), move: make([]float64, m),
	}
}

func (l *linearised) read(slopes *qr.Basis, residuals []float64) {
	clear(l.triangle)
	for a := range l.m {
		column := l.triangle[a*l.m:][:l.m]
		copy(column, slopes.R(l.k + a)[l.k:])
		l.sizes[a] = max(l.sizes[a]/2, floats.Norm(column, 2), math.SmallestNonzeroFloat64)
	}
	slopes.Project(residuals, l.parts)
}

// step returns the least-squares move under a damping.
func (l *linearised) step(damping float64) []float64 {
	l.damped.Keep(0)
	for a := range l.m {
		clear(l.column)
		copy(l.column, l.triangle[a*l.m:][:l.m])
		l.column[l.m+a] = math.Sqrt(damping) * l.sizes[a]
		l.damped.Add(l.column, l.ones)
	}
	clear(l.column)
	copy(l.column, l.parts[l.k:])
	l.damped.Project(l.column, l.move)
	l.damped.Solve(l.move)
	return l.move
}

// Finish descends to the last digit, and returns the sum. It ends with Gauss-Newton steps for as long as they
// shrink, since near the least sum those still gain digits when its own rounding hides the gain.
func (p *Projection) Finish(theta []float64, free []int) float64 {
	const mostSteps, nearby = 100, 1e-6 // a step that would gain a greater share of the sum is not to be trusted
	p.Descend(theta, free, Effort{Steps: 1000, Share: 1e-13})
	k, last := len(p.linear), math.Inf(1)
	parts, before := make([]float64, k+len(free)), slices.Clone(theta)
	for range mostSteps {
		sum := p.Squares(theta)
		if !isFinite(sum) {
			break
		}
		p.addSlopes(free)
		p.Basis.Project(p.residuals, parts)
		gain := floats.Dot(parts[k:], parts[k:])
		if !(gain < last && gain < nearby*sum) {
			break
		}
		copy(before, theta)
		p.Basis.Solve(parts)
		for a, j := range free {
			theta[j] += parts[k+a]
		}
		last = gain
	}
	copy(theta, before)
	return p.Squares(theta)
}
