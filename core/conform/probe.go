package conform

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// probe asks questions about a density at one point. It keeps the first error. Every
// check is against G, the data-generating equation, which defines the model.
type probe struct {
	*core.Density
	ctx context.Context
	err error

	z, values []float64 // the point, and what Evaluate gives there
	u         []float64 // at which G gives each row's value
}

func (p *probe) call(f core.Function, points core.Points, n int) []float64 {
	dst := slices.Repeat([]float64{math.NaN()}, n)
	if p.err == nil {
		p.err = f(p.ctx, points, dst)
	}
	return dst
}

func (p *probe) evaluate(z []float64) []float64 {
	return p.call(p.Evaluate, core.Points{At: z}, 2+p.Width)
}

// rows applies a function to every row.
func (p *probe) rows(f core.Function, theta, x []float64) []float64 {
	points := core.Points{At: slices.Repeat(theta, len(x)), X: x}
	for row := range x {
		points.Rows = append(points.Rows, row)
	}
	return p.call(f, points, len(x))
}

// solve finds each row's u by bisection on G.
func (p *probe) solve() {
	p.u = slices.Repeat([]float64{0.5}, len(p.Y))
	logits := make([]float64, len(p.Y))
	for step := 16.0; step > 1e-14; step /= 2 {
		for i, y := range p.rows(p.Quantile, p.values[2:], p.u) {
			logits[i] += math.Copysign(step, p.Y[i]-y)
			p.u[i] = 1 / (1 + math.Exp(-logits[i]))
		}
	}
}

// logPDFs returns the log of du/dG for each row.
func (p *probe) logPDFs() []float64 {
	below, above := slices.Clone(p.u), slices.Clone(p.u)
	for i, u := range p.u {
		below[i], above[i] = u-1e-4*min(u, 1-u), u+1e-4*min(u, 1-u)
	}
	logs, from := p.rows(p.Quantile, p.values[2:], above), p.rows(p.Quantile, p.values[2:], below)
	for i := range logs {
		logs[i] = math.Log((above[i] - below[i]) / (logs[i] - from[i]))
	}
	return logs
}

// gradient returns dG/dz by central differences, by rows.
func (p *probe) gradient() []float64 {
	const h = 1e-4
	gradient := make([]float64, len(p.Y)*p.Dim)
	for j := range p.z {
		for _, step := range []float64{h, -h} {
			z := slices.Clone(p.z)
			z[j] += step
			for i, y := range p.rows(p.Quantile, p.evaluate(z)[2:], p.u) {
				gradient[i*p.Dim+j] += y / (2 * step)
			}
		}
	}
	return gradient
}
