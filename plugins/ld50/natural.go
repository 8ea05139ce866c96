package ld50

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// natural samples the curve with a response c among the controls, which no polygon describes.
//
// On the arcsine scale a group's response is its curve's plus noise of a fixed size. The Jacobian
// of that equation, under the l2 norm, is the root of the determinant of the information.
func (a *assay) natural(ctx context.Context, request core.Request, at []float64) (core.Gibbs, error) {
	l := a.likelihood(true)
	_, best := l.best()
	best[1] = min(best[1], 2) // the density falls off where the likelihood only levels out
	source, err := engine.Adaptive(ctx, &core.Density{
		Dim: 3, Width: 3, Starts: append(best, l.start()...), Y: make([]float64, 20*len(l.groups)), HasJacobian: true,
		Evaluate: func(_ context.Context, points core.Points, dst []float64) error {
			for z := range slices.Chunk(points.At, 3) {
				a, b, c := l.curve(z)
				if dst[0], dst[1] = -l.deviance(z)/2, l.logJacobian(a, b, c); math.IsNaN(dst[0] + dst[1]) {
					dst[0] = math.Inf(-1)
				}
				dst[2], dst[3], dst[4] = a-b*l.centre/l.spread, b/l.spread, c
				dst = dst[5:]
			}
			return nil
		},
	}, request)
	return naturalGibbs{a.scales, source, at, request.Quantiles}, err
}

func (l *likelihood) logJacobian(a, b, c float64) float64 {
	var m [3][3]float64
	for _, g := range l.groups {
		yes, no := l.tails(g, a, b)
		slope := [3]float64{2: c * (1 - c) * math.Exp(no)} // of the response, in each coordinate
		if !math.IsInf(g.x, -1) {
			slope[0] = (1 - c) * math.Exp(l.law.LogPDF(a+b*g.x))
			slope[1] = slope[0] * b * g.x
		}
		variance := (c + (1-c)*math.Exp(yes)) * (1 - c) * math.Exp(no) / g.trials
		for i := 0; i < 9 && variance > 0; i++ {
			m[i/3][i%3] += slope[i/3] * slope[i%3] / variance
		}
	}
	det := 0.0
	for j := range 3 {
		det += m[0][j] * (m[1][(j+1)%3]*m[2][(j+2)%3] - m[1][(j+2)%3]*m[2][(j+1)%3])
	}
	return math.Log(max(det, 0)) / 2
}

type naturalGibbs struct {
	scales
	source        engine.Source
	at, quantiles []float64
}

func (g naturalGibbs) Start(ctx context.Context, seed core.Seed, _ int) (core.Chain, error) {
	sweeper, err := g.source(ctx, seed)
	return core.EachSweep(3*(4+len(g.at)+len(g.quantiles)), func(ctx context.Context, draw []float64) error {
		theta, err := sweeper.Sweep(ctx)
		if err == nil {
			g.read(theta[0], theta[1], theta[2], draw[:0])
		}
		return err
	}), err
}

// read appends each value as its own bounds, so that it can be compared with a polygon's.
func (g naturalGibbs) read(a, b, c float64, dst []float64) {
	add := func(x float64) { dst = append(dst, x, x, x) }
	dose := func(share float64) float64 { return g.toDose((g.height(share) - a) / b) }
	for _, x := range []float64{a, b, dose(0.5), c} {
		add(x)
	}
	for _, at := range g.at {
		add(c + (1-c)*g.response(a+b*g.toLine(at)))
	}
	for _, share := range g.quantiles {
		add(dose(share))
	}
}
