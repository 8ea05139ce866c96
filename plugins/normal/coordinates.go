package normal

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

// newDensity is for two or more distinct exact values, whose mean is m and standard deviation
// s. The coordinates are (μ - m)/σ and log(σ/s), which are then independent. The volume of
// μ and σ over theirs is σ², so in them J is σ times a constant.
func newDensity(sample censor.Sample, options core.Options) (*core.Density, error) {
	n, x := floats.Sum(sample.Freq), sample.Exact
	span := x[len(x)-1] - x[0]
	if math.IsInf(span, 0) {
		return nil, core.Refuse("the values are too large to subtract; give them in another unit")
	}
	places := make([]float64, len(x))
	for i := range x {
		places[i] = (x[i] - x[0]) / span
	}
	m, s := stat.PopMeanStdDev(places, sample.Freq)
	m, s = x[0]+m*span, s*span
	logD := logJacobian(places, sample.Freq, options.Norm()) + math.Log(span)

	evaluate := func(_ context.Context, points core.Points, dst []float64) error {
		for z := range slices.Chunk(points.At, 2) {
			logSD := math.Log(s) + z[1]
			sd := math.Exp(logSD)
			mean := m + sd*z[0]
			logL := n * (unit.LogPDF(z[0]) - math.Exp(-2*z[1])/2 - logSD)
			logL += sample.LogProbability(func(x float64) (lower, upper float64) { return tails([]float64{mean, sd}, x) })
			dst = dst[copy(dst, []float64{logL, logD + logSD, mean, sd}):]
		}
		return nil
	}
	return &core.Density{
		Names: names, Width: 2, Dim: 2, Starts: []float64{0, 0},
		Y: x, Freq: sample.Freq, Identical: true, Paper: "normal",
		Evaluate: evaluate, HasJacobian: true, Complete: true,
		Correction: sample.HalfCorrection(options, math.Inf(-1), hazard),
		Quantile:   core.EachRow(quantile), CDF: core.EachRow(cdf), LogPDF: core.EachRow(logPDF),
		Inverse: core.EachTuple(2, func(rows []int, u, z []float64) bool {
			sd, first := inverse(x[rows[0]], x[rows[1]], u)
			z[0], z[1] = (x[rows[0]]-m)/sd-first, math.Log(sd/s)
			return sd > 0
		}),
	}, nil
}

// hazard is a [censor.Hazard].
func hazard(theta []float64, x float64, upper bool) (rate, steepness float64) {
	z, steepness := (x-theta[0])/theta[1], -math.Log(theta[1])
	return unit.LogPDF(z) - unit.LogTail(z, upper) + steepness, steepness
}
