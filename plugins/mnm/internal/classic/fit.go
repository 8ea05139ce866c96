// Package classic is the classic kind of the problem, in which the n means are fixed
// numbers and not draws from some G: section 4 of the paper.
package classic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/internal/newton"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

// Fit returns the ascending means θ with the least B at F(x) = Σ Φ(x - θₖ)/n that it can
// reach from any of the starts, and that B. The problem is not convex, so a lower
// minimum may exist.
func Fit(ctx context.Context, terms []boundary.Term, starts ...[]float64) (means []float64, b float64, err error) {
	b = math.Inf(1)
	for _, start := range starts {
		// Equal means have equal gradients, and would never part.
		theta := slices.Clone(start)
		for k := range theta {
			theta[k] += 0.1 * ((float64(k)+0.5)/float64(len(theta)) - 0.5)
		}
		if value := descend(ctx, terms, theta); value < b {
			means, b = theta, value
		}
	}
	slices.Sort(means)
	return means, b, ctx.Err()
}

// descend moves theta to a local minimum, and returns B there.
func descend(ctx context.Context, terms []boundary.Term, theta []float64) float64 {
	const mostSteps = 1000
	mass, damping := slices.Repeat([]float64{1 / float64(len(theta))}, len(theta)), 1e-2
	height := func(theta []float64) float64 { return -boundary.Mixture(terms, theta, mass) }
	_ = newton.Surface{ // any point will do as a result, and Fit reports an interruption
		Step: func(theta []float64) (step []float64, _ float64, _ error) {
			step, damping = dampedStep(terms, theta, damping)
			return step, height(theta), nil
		},
		Heights: newton.FirstUphill(height),
		Settled: func(gain float64) bool { return gain == 0 },
	}.Climb(ctx, theta, mostSteps, newton.Halvings())
	return -height(theta)
}

// dampedStep returns Newton's step, damped until it goes downhill and moves no mean by more than 1,
// and the damping to try next. At a minimum the step is nil.
func dampedStep(terms []boundary.Term, theta []float64, damping float64) ([]float64, float64) {
	const flat, mostDamping = 1e-9, 1e12
	n := len(theta)
	gradient, hessian := derivatives(terms, theta)
	var factor mat.Cholesky
	damped, step := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for ; damping < mostDamping && mat.Norm(gradient, math.Inf(1)) > flat; damping *= 4 {
		damped.CopySym(hessian)
		for k := range n {
			damped.SetSym(k, k, hessian.At(k, k)+damping)
		}
		if factor.Factorize(damped) && factor.SolveVecTo(step, gradient) == nil && mat.Norm(step, math.Inf(1)) <= 1 {
			step.ScaleVec(-1, step)
			return step.RawVector().Data, max(damping/5, 1/mostDamping)
		}
	}
	return nil, damping
}

// derivatives returns the gradient and the Hessian of B in theta.
func derivatives(terms []boundary.Term, theta []float64) (*mat.VecDense, *mat.SymDense) {
	n := len(theta)
	gradient, diagonal := make([]float64, n), make([]float64, n)
	roots := mat.NewDense(n, len(terms), nil) // the Hessian is roots·roots′, plus the diagonal
	for i, t := range terms {
		var below, above float64
		for _, mean := range theta {
			lower, upper := boundary.Tails(t.X - mean)
			below, above = below+lower/float64(n), above+upper/float64(n)
		}
		slope, root := t.A/below-t.B/above, math.Hypot(math.Sqrt(t.A)/below, math.Sqrt(t.B)/above)
		for k, mean := range theta {
			density := distuv.UnitNormal.Prob(t.X-mean) / float64(n)
			gradient[k] += slope * density
			diagonal[k] += slope * density * (t.X - mean)
			roots.Set(k, i, root*density)
		}
	}
	hessian := mat.NewSymDense(n, nil)
	hessian.SymOuterK(1, roots)
	for k, d := range diagonal {
		hessian.SetSym(k, k, hessian.At(k, k)+d)
	}
	return mat.NewVecDense(n, gradient), hessian
}
