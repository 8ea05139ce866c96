package lifereg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/internal/newton"
	"github.com/fidhost/fidhost/internal/unbounded"
)

// guarded returns the solver of a contract. If the likelihood may have no peak, it opens the limits that the data do not close.
func (d *density) guarded(contract *core.Density, mayBeOpen bool) core.Solver {
	return engine.Asking(func(ctx context.Context, request core.Request) (plan core.Plan, err error) {
		var l unbounded.Likelihood
		if mayBeOpen {
			if l, err = d.profiled(ctx); err != nil {
				return plan, err
			}
		}
		plan, region, err := unbounded.Ask(ctx, l, *contract, request)
		if err == nil {
			region.Guard(ctx, &plan)
		}
		return plan, err
	})
}

// profiled returns the likelihood of the coefficients, and of σ if that is unknown.
func (d *density) profiled(ctx context.Context) (unbounded.Likelihood, error) {
	p := d.dim()
	l := unbounded.Likelihood{
		Log: func(parameters []float64) float64 { return d.logLikelihood(d.theta(parameters)) }, Theta: d.theta,
		Centres: []unbounded.Centre{d.centreOfMode()}, Positive: make([]bool, p), Units: float64(len(d.rows)),
		Remedy: "Test more units, or for longer, or use fewer terms",
	}
	for j := range p {
		l.Followed, l.Positive[j] = append(l.Followed, j), j == d.basis.Width
	}
	heights := newton.OneByOne(func(z []float64) float64 { return d.logLikelihood(d.thetaAt(z)) })
	peak, err := newton.Differences{Heights: heights, Level: true}.Climb(ctx, make([]float64, p), nil)
	l.Best = peak.Log
	return l, err
}

// centreOfMode returns the parameters there, with the axes of the coordinates.
func (d *density) centreOfMode() unbounded.Centre {
	const step = 1e-3
	p, z := d.dim(), make([]float64, d.dim())
	c := unbounded.Centre{At: d.thetaAt(z)[:p], Root: make([][]float64, p)}
	for k := range z {
		clear(z)
		z[k] = step
		for j, x := range d.thetaAt(z)[:p] {
			c.Root[j] = append(c.Root[j], (x-c.At[j])/step)
		}
	}
	for _, row := range c.Root {
		c.Errors = append(c.Errors, floats.Norm(row, 2))
	}
	return c
}

// thetaAt returns the θ of some coordinates.
func (d *density) thetaAt(z []float64) []float64 {
	theta := make([]float64, d.width)
	d.point(d.natural(theta), z)
	d.report(theta)
	return theta
}

// theta returns that of some parameters. It undoes report, whose basis is triangular.
func (d *density) theta(parameters []float64) []float64 {
	q, theta := d.basis.Width, make([]float64, d.width)
	natural, beta := d.natural(theta), slices.Clone(parameters[:q])
	if natural[q], beta[0] = 1, beta[0]-d.centre; !d.fixed {
		natural[q] = 1 / parameters[q]
	}
	for j, back := range slices.Backward(d.basis.Back) {
		share := beta[j] / back[j]
		floats.AddScaled(beta, -share, back)
		natural[j] = share * natural[q]
	}
	d.report(theta)
	return theta
}

// logLikelihood is that of a θ, less a constant.
func (d *density) logLikelihood(theta []float64) float64 {
	q, natural := d.basis.Width, d.natural(theta)
	sum := d.exact * math.Log(natural[q])
	for i := range d.rows {
		logL, _ := d.terms(&d.rows[i], floats.Dot(d.basis.Row(d.rows[i].index), natural[:q]), natural[q])
		sum += logL
	}
	if math.IsNaN(sum) { // a tail has underflowed
		return math.Inf(-1)
	}
	return sum
}
