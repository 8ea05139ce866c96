// Package classic is the classic kind of the problem, in which the n means are fixed
// numbers and not draws from some G: section 4 of the paper.
package classic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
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

// descend moves theta to a local minimum by damped Newton steps, and returns B there.
func descend(ctx context.Context, terms []boundary.Term, theta []float64) float64 {
	const mostSteps = 1000
	n := len(theta)
	mass, trial := slices.Repeat([]float64{1 / float64(n)}, n), make([]float64, n)
	b := boundary.Mixture(terms, theta, mass)
	gradient, hessian := derivatives(terms, theta)

	var factor mat.Cholesky
	damped, step, damping := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), 1e-2
	for i := 0; i < mostSteps && damping < 1e12 && mat.Norm(gradient, math.Inf(1)) > 1e-9 && core.Working(ctx) == nil; i++ {
		damped.CopySym(hessian)
		for k := range n {
			damped.SetSym(k, k, hessian.At(k, k)+damping)
		}
		if factor.Factorize(damped) && factor.SolveVecTo(step, gradient) == nil && mat.Norm(step, math.Inf(1)) <= 1 {
			floats.SubTo(trial, theta, step.RawVector().Data)
			if next := boundary.Mixture(terms, trial, mass); next < b {
				copy(theta, trial)
				b, damping = next, damping/5
				gradient, hessian = derivatives(terms, theta)
				continue
			}
		}
		damping *= 4
	}
	return b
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
