package weibull

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// With y = x - location, the shape α is about 1.3 over the standard deviation of log y,
// and Σ(y/scale)^α is Gamma(n), wherever the location is. So the coordinates z are
//
//	log(α·sd(log y)),  log(Σ(y/scale)^α / n),  and  asinh(log(d)/2) if the location is unknown.
//
// In that case the first two leave out the least value, so that as d falls to 0 the third
// moves nothing but the location. The intrusive method's differences depend on it.

// The places in θ. Mass lies both within 1e-9 spans of the least value and thousands
// of spans below it, so x - location is never computed from the location. The last
// two places hold log d, where d = (least - location)/span, and the log of the scale
// in the unit of level.
const (
	shapeAt = iota
	rateAt
	scaleAt
	locationAt
	logDAt
	logScaleAt
	width
)

// level returns the log of x - location, where x is r spans above least. Its unit is a
// span or, if that is more, d spans, so that it is precise however great or small d is.
func level(r, d, logD float64) float64 {
	switch {
	case logD > 0:
		return math.Log1p(max(r/d, -1))
	case r == 0:
		return logD
	default:
		return math.Log(max(r+d, 0))
	}
}

// logHazard is the log of -log(1 - F(x)).
func (f *family) logHazard(theta []float64, x float64) float64 {
	return theta[shapeAt] * (level((x-f.least)/f.span, math.Exp(theta[logDAt]), theta[logDAt]) - theta[logScaleAt])
}

// valueAt inverts logHazard.
func (f *family) valueAt(theta []float64, logH float64) float64 {
	reached := theta[logScaleAt] + logH/theta[shapeAt]
	if theta[logDAt] > 0 {
		return f.least + f.span*math.Exp(theta[logDAt])*math.Expm1(reached)
	}
	return theta[locationAt] + f.span*math.Exp(reached)
}

// logDistance returns the log of x - location, in spans, where x has the given log hazard.
func logDistance(theta []float64, logH float64) float64 {
	return logH/theta[shapeAt] + theta[logScaleAt] + max(theta[logDAt], 0)
}

// starts has one point with the location near the data, and one with it far.
func (f *family) starts() []float64 {
	if f.known {
		return []float64{0.2, 0}
	}
	return []float64{0.2, 0, -1.5, 0.2, 0, 0}
}

// levels sets each exact value's level, and returns the standard deviation of those that count.
func (f *family) levels(levels []float64, logD float64) (sd float64) {
	for i, d := 0, math.Exp(logD); i < len(levels); i++ {
		levels[i] = level(f.spans[i], d, logD)
	}
	first := f.dim() - 2
	_, variance := stat.PopMeanVariance(levels[first:], f.Freq[first:])
	return math.Sqrt(variance)
}

// logSums returns the log of Σ exp(α·level) over the exact units, and over all that count.
func (f *family) logSums(levels []float64, shape, logD float64) (exact, counted float64) {
	top, d, first := levels[len(levels)-1], math.Exp(logD), f.dim()-2
	for i, l := range slices.Backward(levels) {
		if exact += f.Freq[i] * math.Exp(shape*(l-top)); i == first {
			counted = exact
		}
	}
	exact, counted = shape*top+math.Log(exact), shape*top+math.Log(counted)
	if n := len(f.others); n > 0 {
		peak := max(counted, shape*level(f.others[n-1].spans, d, logD))
		sum := math.Exp(counted - peak)
		for _, c := range f.others {
			sum += c.freq * math.Exp(shape*level(c.spans, d, logD)-peak)
		}
		counted = peak + math.Log(sum)
	}
	return exact, counted
}

var buffers = sync.Pool{New: func() any { return new([]float64) }}

// evaluate gives log L, log J and θ at each z.
func (f *family) evaluate(_ context.Context, points core.Points, dst []float64) error {
	buffer := buffers.Get().(*[]float64)
	defer buffers.Put(buffer)
	*buffer = slices.Grow((*buffer)[:0], len(f.spans))
	levels, logSpan := (*buffer)[:len(f.spans)], math.Log(f.span)
	for z := range slices.Chunk(points.At, f.dim()) {
		out, theta, logD, location := dst[:2], dst[2:][:width], math.Log((f.least-f.location)/f.span), f.location
		if dst = dst[2+width:]; !f.known {
			logD = 2 * math.Sinh(z[2])
			location = f.least - f.span*math.Exp(logD)
		}
		if logD > 100 || logD < -1e12 || math.Abs(z[0]) > 100 {
			out[0] = math.Inf(-1)
			continue
		}
		shape := math.Exp(z[0]) / f.levels(levels, logD)
		exact, all := f.logSums(levels, shape, logD)
		logScale := (all - math.Log(f.n) - z[1]) / shape
		scale := f.span * math.Exp(max(logD, 0)+logScale)
		theta[shapeAt], theta[rateAt], theta[scaleAt], theta[locationAt], theta[logDAt], theta[logScaleAt] = shape, 1/scale, scale, location, logD, logScale

		sum := floats.Dot(levels, f.Freq)
		out[0] = f.n*(math.Log(shape)-logSpan-max(logD, 0)-shape*logScale) + (shape-1)*sum - math.Exp(exact-shape*logScale)
		out[0] += f.LogProbability(func(x float64) (lower, upper float64) { return f.tails(theta, x) })

		// The further terms are the volume of the Jacobian's parameters over that of z.
		out[1] = f.logJacobian(levels, math.Exp(logD)) - math.Log(shape)
		if !f.known {
			out[1] += logD + math.Log(2*math.Cosh(z[2]))
		}
	}
	return nil
}

// yLogY overwrites the levels with y log y, less what the other columns span. With
// the location far away that is all of its first order, which would otherwise cancel.
func (f *family) yLogY(levels []float64, d float64) []float64 {
	for i, r := range f.spans {
		switch t := r / d; {
		case f.known:
			levels[i] *= r + d
		case t < 1e-3 && d > 1:
			levels[i] = r * t * (1.0/2 - t*(1.0/6-t*(1.0/12-t/20)))
		default:
			levels[i] = (r+d)*levels[i] - r
		}
	}
	return levels
}
