// Package squares finds the curves of a family that are nearest to some points, from no start.
//
// A [Projection] solves for the linear parameters and descends in the rest. A [Search] does that from
// many starts, which a [Guesser] makes of the data's own values.
package squares

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
)

// Curve is a family of curves at some points. It is for one goroutine.
type Curve interface {
	// Set chooses one, and reports whether its parameters are allowed.
	Set(theta []float64) bool

	// Heights returns its value at each point, and Slopes the derivative of that in a parameter.
	// Both are valid until the next Set, and must not be changed.
	Heights() []float64
	Slopes(parameter int) []float64
}

// Projection finds the linear parameters that bring a curve nearest to a target, given the others.
// That is the variable projection of Golub and Pereyra (1973).
type Projection struct {
	// After Project: the weighted slopes in the linear parameters, and their triangle times the best values of those.
	Basis *qr.Basis
	Best  []float64

	curve                      Curve
	linear                     []int
	target, weights, residuals []float64
}

// NewProjection returns one for a curve of p parameters.
func NewProjection(curve Curve, p int, linear []int, target, weights []float64) *Projection {
	return &Projection{
		Basis: qr.New(len(target), p), Best: make([]float64, len(linear)),
		curve: curve, linear: linear, target: target, weights: weights, residuals: make([]float64, len(target)),
	}
}

// Project sets Basis and Best from the parameters that are not linear. It reports whether those allow it.
func (p *Projection) Project(theta []float64) bool {
	for _, j := range p.linear {
		theta[j] = 0
	}
	if !p.curve.Set(theta) {
		return false
	}
	p.Basis.Keep(0)
	for _, j := range p.linear {
		if !(p.Basis.Add(p.curve.Slopes(j), p.weights) > qr.Rounding) {
			return false
		}
	}
	floats.Mul(floats.SubTo(p.residuals, p.target, p.curve.Heights()), p.weights)
	p.Basis.Project(p.residuals, p.Best)
	return true
}

// Distance returns the weighted one from the target to the best curve, after Project.
func (p *Projection) Distance() float64 { return floats.Norm(p.residuals, 2) }

// Apply gives theta and the curve the linear parameters that Best now stands for.
func (p *Projection) Apply(theta []float64) {
	p.Basis.Solve(p.Best)
	for k, j := range p.linear {
		theta[j] = p.Best[k]
	}
	p.curve.Set(theta)
}

// Squares completes theta, and returns the sum of squares, which is +Inf if there is none.
func (p *Projection) Squares(theta []float64) float64 {
	if !p.Project(theta) {
		return math.Inf(1)
	}
	p.Apply(theta)
	if sum := floats.Dot(p.residuals, p.residuals); isFinite(sum) {
		return sum
	}
	return math.Inf(1)
}

// addSlopes extends the basis, after Squares, by the slopes in some free parameters.
func (p *Projection) addSlopes(free []int) {
	for _, j := range free {
		p.Basis.Add(p.curve.Slopes(j), p.weights)
	}
}

func isFinite(x float64) bool { return x-x == 0 }
