// Package gamma is the model Xᵢ = F⁻¹(Uᵢ), with F the gamma distribution of unknown
// shape α and rate λ: section 4.1 of Hannig, Lai and Lee, "Computational issues of
// generalized fiducial inference" (2014).
//
// The mathematics is in law.go: G, the likelihood, the Jacobian and Q.
package gamma

import (
	"context"
	_ "embed" // for the example
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/special"
)

// Model is the gamma family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "gamma",
		Version: core.Version,
		Summary: "positive, skewed measurements or times, which may be censored",
		Details: "Estimates the parameters of a gamma distribution from as few as two values. --quantile gives " +
			"tolerance limits, and --predict an interval for a new value. A value below a detection limit is written as in <0.5.",
		Citation: "Hannig, Lai and Lee (2014), Computational issues of generalized fiducial inference.",
		Layouts:  censor.WithEntry(censor.Values("the value, above 0"), censor.Intervals(), censor.Status()),
		Options:  append([]core.Option{censor.FromOption(), censor.CorrectionOption()}, core.DensityOptions()...),
		Example: core.Example{
			Note: "simulated: 30 values of shape 2 and rate 0.5",
			CSV:  example, Truth: map[string]float64{"shape": 2, "rate": 0.5},
		},
		Inputs: append([]core.Role{{Name: "shape", Kind: core.Positive}, {Name: "rate", Kind: core.Positive}, censor.Entry()}, censor.Inputs()...),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	sample, units, notes, err := read(data)
	if err != nil {
		return core.Problem{}, err
	}
	if hasTooFewDigits(units) {
		return core.Problem{}, core.Refuse("the times agree in their first 10 digits, which leaves too few to fit a gamma with delayed entry; " +
			"so narrow a gamma is a normal, so subtract a constant and use --model normal")
	}
	d := &core.Density{
		Names: []string{"shape", "rate", "scale", "mean"}, Width: width, Dim: 2, Paper: "gamma", Landmarks: core.Landmarks{Shape: "shape"},
		Title: "Parameters, where the density goes as x^(shape-1) exp(-rate x), and scale = 1/rate",
		Y:     sample.Exact, Freq: sample.Freq, Identical: true, HasJacobian: true, Complete: true,
		Quantile: core.EachRow(quantile), CDF: core.EachRow(cdf), LogPDF: core.EachRow(logPDF),
	}
	if len(sample.Exact) >= 2 {
		f := newFamily(sample, options.Norm())
		d.Starts, d.Evaluate, d.Inverse = f.start(), f.condensed().evaluate, core.EachTuple(2, f.inverse)
		d.Correction = sample.HalfCorrection(options, 0, hazard)
	} else if err := fromIntervals(d, sample); err != nil {
		return core.Problem{}, err
	}
	censor.Adjust(d, units, tails, options)
	return core.Problem{Density: d, Notes: notes}, nil
}

// hasTooFewDigits reports whether some units entered late, and rounding would swamp the differences that give their Jacobian.
func hasTooFewDigits(units []censor.Unit) bool {
	const leastShare = 1e-10
	least, greatest, isLate := math.Inf(1), 0.0, false
	for _, u := range units {
		least, greatest, isLate = min(least, u.Last()), max(greatest, u.Last()), isLate || u.Entry > 0
	}
	return isLate && least < greatest && greatest-least < leastShare*greatest
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	shape, rate := in.Numbers("shape"), in.Numbers("rate")
	return censor.ObserveAny(in.Each("x", func(i int, u float64) float64 {
		u = censor.Lasting(in, i, u, func(x float64) float64 { _, upper := special.GammaTails(shape[i], max(x, 0)*rate[i]); return upper })
		return special.GammaQuantile(shape[i], u) / rate[i]
	}), in), nil
}
