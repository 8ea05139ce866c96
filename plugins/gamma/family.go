package gamma

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/core/special"
)

// The places in θ. The last is kept because with a small shape the rate underflows.
const (
	shapeAt = iota
	rateAt
	scaleAt
	meanAt
	logRateAt
	width
)

// quantile is G(u, θ).
func quantile(theta []float64, _ int, u float64) float64 {
	return math.Exp(special.LogGammaQuantile(theta[shapeAt], u) - theta[logRateAt])
}

func cdf(theta []float64, _ int, x float64) float64 {
	lower, _ := tails(theta, x)
	return lower
}

func tails(theta []float64, x float64) (lower, upper float64) {
	return special.LogGammaTails(theta[shapeAt], math.Log(max(x, 0))+theta[logRateAt])
}

func logPDF(theta []float64, _ int, x float64) float64 {
	return special.LogGammaPDF(theta[shapeAt], math.Log(x)+theta[logRateAt]) - math.Log(x)
}

// hazard is a [censor.Hazard]. The spread is that of log x, whose variance is within 3% of
// 1/α² + 1/(α + ½).
func hazard(theta []float64, x float64, upper bool) (rate, steepness float64) {
	tail, above := tails(theta, x)
	if upper {
		tail = above
	}
	shape := theta[shapeAt]
	return logPDF(theta, 0, x) - math.Log(tail), -math.Log(1/(shape*shape)+1/(shape+0.5)) / 2
}

// family is the fiducial density of a sample.
//
// Given the shape α, the rate λ is nearly Gamma(nα, Σx). So the coordinates are log α,
// and w = log(λx̄/α) over its spread.
type family struct {
	censor.Sample
	n, logMean   float64   // of the exact values
	ratios, logs []float64 // x/x̄, and its log
	deficit      float64   // log x̄ less the mean of log x
	norm         *jacobian.Ordered
	scratch      sync.Pool
}

// scratch is the buffers of one call of evaluate.
type scratch struct {
	shift  special.GammaShift
	column []float64
}

func newFamily(s censor.Sample, norm core.Norm) *family {
	largest := slices.Max(s.Exact) // whose unit keeps the sum from overflowing
	f := &family{Sample: s, n: floats.Sum(s.Freq), ratios: floats.ScaleTo(make([]float64, len(s.Exact)), 1/largest, s.Exact)}
	mean := largest * stat.Mean(f.ratios, s.Freq)
	for i, x := range s.Exact {
		f.ratios[i] = x / mean
		f.logs = append(f.logs, math.Log(x)-math.Log(mean))
		if f.ratios[i] > 0.5 {
			f.logs[i] = math.Log1p((x - mean) / mean)
		}
		f.deficit += s.Freq[i] / f.n * special.ExpRemainder(f.logs[i])
	}
	f.logMean, f.norm = math.Log(mean), jacobian.NewOrdered(s.Freq, norm, f.ratios)
	f.scratch.New = func() any { return &scratch{column: make([]float64, len(s.Exact))} }
	return f
}

// condensed returns a family with the same density, whose cost does not grow with the rows.
func (f *family) condensed() *family {
	short, rule, ok := f.Condense(0)
	if !ok {
		return f
	}
	g := newFamily(short, core.L2)
	g.deficit, g.norm = f.deficit, f.norm.On(rule)
	return g
}

// start is Thom's estimate of the shape. Censoring moves the mode, and the engine follows it.
func (f *family) start() []float64 {
	return []float64{math.Log((1 + math.Sqrt(1+4*f.deficit/3)) / (4 * f.deficit)), 0}
}

// spread is about the standard deviation of w.
func (f *family) spread(shape float64) float64 { return math.Sqrt(f.n*shape+1) / (f.n * shape) }

func (f *family) evaluate(_ context.Context, points core.Points, dst []float64) error {
	s := f.scratch.Get().(*scratch)
	defer f.scratch.Put(s)
	shift, column := &s.shift, s.column
	for z := range slices.Chunk(points.At, 2) {
		out, theta, shape := dst[:2], dst[2:][:width], math.Exp(z[0])
		if dst = dst[2+width:]; math.Abs(z[0]) > 100 {
			out[0] = math.Inf(-1)
			continue
		}
		w := z[1] * f.spread(shape)
		logRate := z[0] + w - f.logMean
		theta[shapeAt], theta[rateAt], theta[scaleAt], theta[meanAt], theta[logRateAt] = shape, math.Exp(logRate), math.Exp(-logRate), math.Exp(f.logMean-w), logRate

		out[0] = f.n * (special.LogGammaPDF(shape, z[0]+w) - (shape-1)*f.deficit - f.logMean)
		out[0] += f.LogProbability(func(x float64) (lower, upper float64) { return tails(theta, x) })

		// dG/d log λ is -x. dG/d log α is x times the shift, plus x, which D ignores.
		// The shift falls with x, so every pair's determinant has one sign.
		shift.Reset(shape)
		for i, scaled := 0, math.Exp(z[0]+w); i < len(column); i++ {
			column[i] = f.ratios[i] * shift.At(scaled*f.ratios[i], z[0]+w+f.logs[i])
		}
		out[1] = f.norm.Log(column) + 2*f.logMean + math.Log(f.spread(shape))
	}
	return nil
}

// inverse is Q. The ratio of two quantiles does not depend on the rate, and falls as
// the shape rises.
func (f *family) inverse(rows []int, u, z []float64) bool {
	gap := f.logs[rows[1]] - f.logs[rows[0]]
	if gap*(u[1]-u[0]) <= 0 {
		return false
	}
	excess := func(logShape float64) float64 {
		shape := math.Exp(min(max(logShape, -100), 60))
		return -math.Log(max((special.LogGammaQuantile(shape, u[1])-special.LogGammaQuantile(shape, u[0]))/gap, 0))
	}
	z[0] = special.Crossing(excess, f.start()[0], 1, 1e-7)
	shape := math.Exp(z[0])
	z[1] = (special.LogGammaQuantile(shape, u[0]) - z[0] - f.logs[rows[0]]) / f.spread(shape)
	return true
}
