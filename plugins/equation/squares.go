package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// projection finds the linear parameters that bring the curve nearest to a target, given the others.
// That is the variable projection of Golub and Pereyra (1973).
type projection struct {
	*model
	machine         *tape.Machine
	target, weights []float64

	basis           *qr.Basis
	residuals, best []float64
}

func newProjection(m *model, machine *tape.Machine, target, weights []float64) *projection {
	n := len(target)
	return &projection{m, machine, target, weights, qr.New(n, m.p), make([]float64, n), make([]float64, len(m.linear))}
}

// project takes the others from theta, and leaves R times the best linear ones in best. It reports
// whether there are any.
func (p *projection) project(theta []float64) bool {
	for _, j := range p.linear {
		theta[j] = 0
	}
	if set(p.machine, theta); !p.allows(p.machine) {
		return false
	}
	p.basis.Keep(0)
	for _, j := range p.linear {
		if !(p.basis.Add(p.machine.Column(p.curveGradient[j]), p.weights) > 1e-13) {
			return false
		}
	}
	floats.Mul(floats.SubTo(p.residuals, p.target, p.machine.Column(p.curve)), p.weights)
	p.basis.Project(p.residuals, p.best)
	return true
}

// apply solves for the linear parameters that best now stands for.
func (p *projection) apply(theta []float64) {
	p.basis.Solve(p.best)
	for k, j := range p.linear {
		theta[j] = p.best[k]
		p.machine.Set(j, theta[j])
	}
}

// squares completes theta, and returns the sum of squares, which is +Inf if there is none.
func (p *projection) squares(theta []float64) float64 {
	if !p.project(theta) {
		return math.Inf(1)
	}
	p.apply(theta)
	if sum := floats.Dot(p.residuals, p.residuals); isFinite(sum) {
		return sum
	}
	return math.Inf(1)
}

// descend minimises the sum of squares over some free parameters, by Levenberg and Marquardt's method with
// Kaufman's derivative. It stops when a step gains less than a share of the sum, and returns that sum.
func (p *projection) descend(theta []float64, free []int, steps int, share float64) float64 {
	k, m := len(p.linear), len(free)
	sum, damping := p.squares(theta), 1e-3
	small, next := qr.New(2*m, m), slices.Clone(theta)
	parts, step, sizes, column := make([]float64, k+m), make([]float64, 2*m), make([]float64, m), make([]float64, 2*m)
	triangle, ones, move := make([]float64, m*m), slices.Repeat([]float64{1}, 2*m), make([]float64, m)
	for ; steps > 0 && m > 0 && isFinite(sum); steps-- {
		for a, j := range free {
			p.basis.Add(p.machine.Column(p.curveGradient[j]), p.weights)
			clear(triangle[a*m:][:m])
			copy(triangle[a*m:], p.basis.R(k + a)[k:])
			sizes[a] = max(sizes[a]/2, floats.Norm(triangle[a*m:][:m], 2), math.SmallestNonzeroFloat64)
		}
		p.basis.Project(p.residuals, parts)
		before := sum
		for ; sum == before; damping *= 4 {
			if !(damping < 1e8) {
				return p.squares(theta)
			}
			small.Keep(0)
			for a := range m {
				clear(column)
				copy(column, triangle[a*m:][:m])
				column[m+a] = math.Sqrt(damping) * sizes[a]
				small.Add(column, ones)
			}
			clear(step)
			copy(step, parts[k:])
			small.Project(step, move)
			small.Solve(move)
			copy(next, theta)
			for a, j := range free {
				next[j] += move[a]
			}
			if trial := p.squares(next); trial < sum {
				sum = trial
				copy(theta, next)
			}
		}
		if damping /= 20; before-sum < share*sum && damping < 1e-3 {
			break
		}
	}
	return sum
}

// finish takes Gauss-Newton steps for as long as they shrink. Near the least sum, those still gain
// digits when its own rounding hides the gain.
func (p *projection) finish(theta []float64, free []int) {
	k, last := len(p.linear), math.Inf(1)
	parts, before := make([]float64, k+len(free)), slices.Clone(theta)
	for range 100 {
		sum := p.squares(theta)
		for i := 0; i < len(free) && isFinite(sum); i++ {
			p.basis.Add(p.machine.Column(p.curveGradient[free[i]]), p.weights)
		}
		p.basis.Project(p.residuals, parts)
		size := floats.Dot(parts[k:], parts[k:])
		if !(size < last && size < 1e-6*sum && isFinite(sum)) {
			break
		}
		copy(before, theta)
		p.basis.Solve(parts)
		for a, j := range free {
			theta[j] += parts[k+a]
		}
		last = size
	}
	copy(theta, before)
	p.squares(theta)
}
