package ld50

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/internal/newton"
	"github.com/fidhost/fidhost/internal/unbounded"
)

// natural samples the curve with a response c among the controls, which no polygon describes.
//
// On the arcsine scale a group's response is its curve's plus noise of a fixed size. The Jacobian
// of that equation, under the l2 norm, is the root of the determinant of the information.
func (a *assay) natural(request core.Request, guarded bool) func(context.Context) (core.Sampler, error) {
	const width = 7 // of a θ whose polygon is one line
	l := a.likelihood(true)
	_, best := l.best()
	best[1] = min(best[1], 2) // the density falls off where the likelihood only levels out
	d := &core.Density{
		Dim: 3, Width: width, Starts: append(best, l.start()...), Y: make([]float64, 20*len(l.groups)), HasJacobian: true, Trim: guarded,
		Evaluate: func(_ context.Context, points core.Points, dst []float64) error {
			for z := range slices.Chunk(points.At, 3) {
				a, b, c := l.curve(z)
				if dst[0], dst[1] = -l.deviance(z)/2, l.logJacobian(a, b, c); math.IsNaN(dst[0] + dst[1]) {
					dst[0] = math.Inf(-1)
				}
				dst = dst[len(l.appendTheta(dst[:2], a, b, c)):]
			}
			return nil
		},
	}
	return func(ctx context.Context) (core.Sampler, error) {
		source, err := engine.Adaptive(ctx, d, request)
		return core.Sampler{Start: source.Start}, err
	}
}

// appendTheta appends the θ of a curve, whose polygon is one line.
func (l *likelihood) appendTheta(dst []float64, a, b, c float64) []float64 {
	line := polygon.Line{Z: a - b*l.centre/l.spread, Slope: b / l.spread}
	return appendTheta(dst, c, line, polygon.Polygon{line})
}

// profiled returns the likelihood of that curve, with which to find the limits that the data leave open. Its
// parameters are the median, the slope and the odds of c, since a step keeps the first in place.
func (a *assay) profiled(ctx context.Context) (unbounded.Likelihood, error) {
	l := a.likelihood(true)
	deviance, _ := l.best()
	density := func(z []float64) float64 { return l.logJacobian(l.curve(z)) - l.deviance(z)/2 }
	mode, err := newton.Differences{Heights: newton.OneByOne(density)}.Climb(ctx, l.start(), nil)
	slope, rough := math.Exp(mode.Z[1]), min(4/math.Sqrt(a.subjects), 1) // about a standard error, of a logarithm or of the line's height
	centre := []float64{-mode.Z[0] / slope, slope, math.Exp(mode.Z[2])}
	return unbounded.Likelihood{
		Log: func(p []float64) float64 {
			return -l.deviance([]float64{-p[0] * p[1], math.Log(p[1]), math.Log(p[2])}) / 2
		},
		Best: -deviance / 2, Positive: []bool{false, true, true}, Followed: []int{0, 1},
		Centres: []unbounded.Centre{{At: centre, Errors: []float64{rough / slope, rough * slope, rough * centre[2]}}},
		Theta:   func(p []float64) []float64 { return l.appendTheta(nil, -p[0]*p[1], p[1], p[2]/(1+p[2])) },
		Remedy:  "More doses with a partial response would bound them",
	}, err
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
