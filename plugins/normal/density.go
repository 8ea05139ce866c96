package normal

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/core/polygon"
)

func tails(theta []float64, x float64) (lower, upper float64) {
	return distuv.UnitNormal.CDF((x - theta[0]) / theta[1]), distuv.UnitNormal.CDF((theta[0] - x) / theta[1])
}

// newDensity is for two or more distinct exact values, whose mean is m and standard deviation
// s. The coordinates are (μ - m)/σ and log(σ/s), which are then independent. The columns of
// dG/dz span σ and x, so J is σ times a constant.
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
	logD := jacobian.NewOrdered(sample.Freq, options.Norm(), slices.Repeat([]float64{1}, len(x))).Log(places) + math.Log(span)

	var unit polygon.Normal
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
		Correction: sample.HalfCorrection(options, math.Inf(-1), func(theta []float64, x float64, upper bool) (rate, steepness float64) {
			z, steepness := (x-theta[0])/theta[1], -math.Log(theta[1])
			return unit.LogPDF(z) - unit.LogTail(z, upper) + steepness, steepness
		}),
		Quantile: core.EachRow(func(theta []float64, _ int, u float64) float64 {
			return theta[0] + theta[1]*distuv.UnitNormal.Quantile(u)
		}),
		CDF: core.EachRow(func(theta []float64, _ int, x float64) float64 {
			return distuv.UnitNormal.CDF((x - theta[0]) / theta[1])
		}),
		LogPDF: core.EachRow(func(theta []float64, _ int, x float64) float64 {
			return unit.LogPDF((x-theta[0])/theta[1]) - math.Log(theta[1])
		}),
		Inverse: core.EachTuple(2, func(rows []int, u, z []float64) bool {
			first := distuv.UnitNormal.Quantile(u[0])
			sd := (x[rows[1]] - x[rows[0]]) / (distuv.UnitNormal.Quantile(u[1]) - first)
			z[0], z[1] = (x[rows[0]]-m)/sd-first, math.Log(sd/s)
			return sd > 0
		}),
	}, nil
}
