package lifereg

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
)

// setScale gives J its constant, which matters only when models are compared. It reports whether there
// is one: the exact rows must fix all the parameters.
func (d *density) setScale(norm core.Norm) bool {
	const tuples, largest = 10_000, 20
	q, p := d.basis.Width, d.dim()
	if len(d.times) < p || p > largest && norm == core.LInfinity {
		return false
	}
	tau, a := d.mode[q], make([]float64, 0, len(d.times)*p)
	hazard := func(z float64) float64 { return d.LogPDF(z) - d.LogTail(z, true) }
	for i, r := range d.rows[:len(d.times)] {
		x := d.basis.Row(r.index)
		eta, size, pull, entry := floats.Dot(x, d.mode[:q]), 1/tau, 0.0, 0.0
		if !d.linear {
			size *= d.times[i]
		}
		if !math.IsInf(r.entry, -1) {
			pull, entry = math.Exp(hazard(tau*r.entry-eta)-hazard(tau*r.lo-eta)), r.entry
		}
		for _, x := range x {
			a = append(a, size*(1-pull)*x)
		}
		if !d.fixed {
			a = append(a, size*(r.lo-pull*entry))
		}
	}
	logD := jacobian.NewMatrix(d.freq, p, norm, tuples).Log(a)
	if math.IsNaN(logD) || math.IsInf(logD, 0) || mat.Cond(mat.NewDense(len(d.times), p, a), 2) > 1e12 {
		return false
	}
	for j := range p {
		logD += math.Log(math.Abs(d.axes.At(j, j)))
	}
	_, logJ := d.atMode()
	d.logScale = logD - logJ
	return true
}

// schwarz ranks the families by his criterion, which the fiducial probabilities tend to.
func (d *density) schwarz(plan *core.Plan) {
	logL, _ := d.atMode()
	plan.Evidence = &core.Evidence{Log: logL - float64(d.dim())/2*math.Log(d.failures), Exact: -d.exact}
	plan.Warnings = append(plan.Warnings, "the exact times are too few for a fiducial probability of this model, so its probability comes from the Bayesian information criterion")
}

// atMode returns log L and log J.
func (d *density) atMode() (logL, logJ float64) {
	values := make([]float64, 2+d.width)
	_ = d.evaluate(context.Background(), core.Points{At: make([]float64, d.dim())}, values) // it cannot fail
	return values[0], values[1]
}
