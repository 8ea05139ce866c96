package weibull

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
)

// The places in θ. Mass lies both within 1e-9 spans of the least value and thousands
// of spans below it, so x - location is never computed from the location. The last
// two places hold log d, where d = (least - location)/span, and the log of the scale
// in units of d·span.
const (
	shapeAt = iota
	rateAt
	scaleAt
	locationAt
	logDAt
	logScaleAt
	width
)

// relative returns log((x - location)/(least - location)), where x is r spans above least.
func relative(r, logD float64) float64 {
	if logD < -600 && r > 0 {
		return math.Log(r) - logD
	}
	return math.Log1p(max(r*math.Exp(-max(logD, -600)), -1))
}

// logHazard is the log of -log(1 - F(x)).
func (f *family) logHazard(theta []float64, x float64) float64 {
	return theta[shapeAt] * (relative((x-f.least)/f.span, theta[logDAt]) - theta[logScaleAt])
}

// quantile is G(u, θ).
func (f *family) quantile(theta []float64, _ int, u float64) float64 {
	level := theta[logScaleAt] + math.Log(-math.Log1p(-u))/theta[shapeAt]
	if math.Abs(level) > 1 {
		return theta[locationAt] + f.span*math.Exp(theta[logDAt]+level)
	}
	return f.least + f.span*math.Exp(theta[logDAt])*math.Expm1(level)
}

func (f *family) tails(theta []float64, x float64) (lower, upper float64) {
	hazard := math.Exp(f.logHazard(theta, x))
	return -math.Expm1(-hazard), math.Exp(-hazard)
}

func (f *family) cdf(theta []float64, _ int, x float64) float64 {
	lower, _ := f.tails(theta, x)
	return lower
}

func (f *family) logPDF(theta []float64, _ int, x float64) float64 {
	log := f.logHazard(theta, x)
	return math.Log(theta[shapeAt]/f.span) + log - math.Exp(log) - (log/theta[shapeAt] + theta[logScaleAt] + theta[logDAt])
}

// family is the fiducial density of a sample.
//
// With y = x - location, the shape α is about 1.3 over the standard deviation of log y,
// and Σ(y/scale)^α is Gamma(n), wherever the location is. So the coordinates are
//
//	log(α·sd(log y)),  log(Σ(y/scale)^α / n),  and  asinh(log(d)/2) if the location is unknown.
type family struct {
	sample
	n      float64 // exact units
	spans  []float64
	others []censored
	norm   *jacobian.Ordered
}

// censored is units that were seen to last so many spans, which the sum above counts.
type censored struct{ spans, freq float64 }

func newFamily(s sample, norm core.Norm) *family {
	f := &family{sample: s, n: floats.Sum(s.Freq)}
	for _, x := range s.Exact {
		f.spans = append(f.spans, (x-s.least)/s.span)
	}
	for _, r := range s.Censored {
		if r.Left > s.least {
			f.others = append(f.others, censored{(r.Left - s.least) / s.span, r.Freq})
		}
	}
	// The columns of dG/dθ span 1, y and y log y, or without the location y and y log y.
	if s.known {
		y := slices.Clone(f.spans)
		floats.AddConst((s.least-s.location)/s.span, y)
		f.norm = jacobian.NewOrdered(s.Freq, norm, y)
	} else {
		f.norm = jacobian.NewOrdered(s.Freq, norm, slices.Repeat([]float64{1}, len(f.spans)), f.spans)
	}
	return f
}

// starts has one point with the location near the data, and one with it far.
func (f *family) starts() []float64 {
	if f.known {
		return []float64{0.2, 0}
	}
	return []float64{0.2, 0, -1.5, 0.2, 0, 0}
}

// levels sets each exact value's relative log, and returns their standard deviation.
func (f *family) levels(levels []float64, logD float64) (sd float64) {
	var mean float64
	for i, perD := 0, math.Exp(-logD); i < len(levels); i++ {
		if levels[i] = math.Log1p(f.spans[i] * perD); logD < -600 {
			levels[i] = relative(f.spans[i], logD)
		}
		mean += f.Freq[i] / f.n * levels[i]
	}
	for i, level := range levels {
		sd += f.Freq[i] / f.n * (level - mean) * (level - mean)
	}
	return math.Sqrt(sd)
}

// logSums returns the log of Σ exp(α·level) over the exact units, and over all that count.
func (f *family) logSums(levels []float64, shape, logD float64) (exact, all float64) {
	top := levels[len(levels)-1]
	for i, level := range levels {
		exact += f.Freq[i] * math.Exp(shape*(level-top))
	}
	exact = shape*top + math.Log(exact)
	if n := len(f.others); n > 0 {
		peak := max(exact, shape*relative(f.others[n-1].spans, logD))
		all = math.Exp(exact - peak)
		for _, c := range f.others {
			all += c.freq * math.Exp(shape*relative(c.spans, logD)-peak)
		}
		return exact, peak + math.Log(all)
	}
	return exact, exact
}

func (f *family) evaluate(_ context.Context, points core.Points, dst []float64) error {
	levels, logSpan := make([]float64, len(f.spans)), math.Log(f.span)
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
		scale := f.span * math.Exp(logD+logScale)
		theta[shapeAt], theta[rateAt], theta[scaleAt], theta[locationAt], theta[logDAt], theta[logScaleAt] = shape, 1/scale, scale, location, logD, logScale

		sum := floats.Dot(levels, f.Freq)
		out[0] = f.n*(math.Log(shape)-logSpan-logD-shape*logScale) + (shape-1)*sum - math.Exp(exact-shape*logScale)
		out[0] += f.LogProbability(func(x float64) (lower, upper float64) { return f.tails(theta, x) })

		// D in (location, log α, log scale), times the volume of those over that of z.
		out[1] = f.logNorm(levels, math.Exp(logD)) + float64(f.dim())*logSpan - math.Log(shape)
		if !f.known {
			out[1] += logD + math.Log(2*math.Cosh(z[2]))
		}
	}
	return nil
}

// logNorm overwrites the levels with y log y, less what the other columns span. With
// the location far away that is all of its first order, which would otherwise cancel.
func (f *family) logNorm(levels []float64, d float64) float64 {
	for i, r := range f.spans {
		switch t := r / d; {
		case f.known:
			levels[i] *= r + d
		case t < 1e-3:
			levels[i] = r * t * (1.0/2 - t*(1.0/6-t*(1.0/12-t/20)))
		default:
			levels[i] = (r+d)*levels[i] - r
		}
	}
	return f.norm.Log(levels)
}
