package gamma

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
)

// Given the shape α, the rate λ is nearly Gamma(nα, Σx). So the coordinates z of a sample with
// exact values are log α, and w = log(λx̄/α) over its spread.

// The places in θ. The last is kept because with a small shape the rate underflows.
const (
	shapeAt = iota
	rateAt
	scaleAt
	meanAt
	logRateAt
	width
)

// set fills in a θ.
func set(theta []float64, shape, logRate, logMean float64) {
	theta[shapeAt], theta[meanAt] = shape, math.Exp(logMean)
	theta[rateAt], theta[scaleAt], theta[logRateAt] = math.Exp(logRate), math.Exp(-logRate), logRate
}

// start is Thom's estimate of the shape. Censoring moves the mode, and the engine follows it.
func (f *family) start() []float64 {
	return []float64{math.Log((1 + math.Sqrt(1+4*f.deficit/3)) / (4 * f.deficit)), 0}
}

// spread is about the standard deviation of w.
func (f *family) spread(shape float64) float64 { return math.Sqrt(f.n*shape+1) / (f.n * shape) }

// scratch is the buffers of one call of evaluate.
type scratch struct {
	shift  special.GammaShift
	column []float64
}

// evaluate gives log L, log J and θ at each z.
func (f *family) evaluate(_ context.Context, points core.Points, dst []float64) error {
	s := f.scratch.Get().(*scratch)
	defer f.scratch.Put(s)
	for z := range slices.Chunk(points.At, 2) {
		out, theta, shape := dst[:2], dst[2:][:width], math.Exp(z[0])
		if dst = dst[2+width:]; math.Abs(z[0]) > 100 {
			out[0] = math.Inf(-1)
			continue
		}
		w := z[1] * f.spread(shape)
		logScaled := z[0] + w
		set(theta, shape, logScaled-f.logMean, f.logMean-w)
		out[0] = f.logLikelihood(shape, logScaled) + f.LogProbability(func(x float64) (lower, upper float64) { return tails(theta, x) })
		out[1] = f.logJacobian(shape, logScaled, s) + math.Log(f.spread(shape))
	}
	return nil
}

// searchShape returns the log of the shape at which a falling function is 1.
func (f *family) searchShape(falling func(shape float64) float64) float64 {
	excess := func(logShape float64) float64 {
		return -math.Log(max(falling(math.Exp(min(max(logShape, -100), 60))), 0))
	}
	return special.Crossing(excess, f.start()[0], 1, 1e-7)
}

// place sets z from a shape, and the rate at which a row's value is the u-quantile.
func (f *family) place(z []float64, logShape float64, row int, u float64) {
	shape := math.Exp(logShape)
	z[0], z[1] = logShape, (special.LogGammaQuantile(shape, u)-logShape-f.logs[row])/f.spread(shape)
}
