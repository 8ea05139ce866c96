// Package weibull is the model Xᵢ = location + scale·(-log(1-Uᵢ))^(1/shape): section
// 4.2 of Hannig, Lai and Lee, "Computational issues of generalized fiducial
// inference" (2014).
//
// The mathematics is in law.go, but for Q, which is in inverse.go, and the closed form of a known
// shape, which is in known.go.
package weibull

import (
	"context"
	_ "embed" // for the example
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/polygon"
)

// Model is the Weibull family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "weibull",
		Version: core.Version,
		Summary: "lifetimes or strengths, which may be censored; two or three parameters",
		Details: "Estimates the shape, scale and location of a Weibull distribution, also where maximum likelihood " +
			"has no answer. Set location to 0 for the usual two parameters. --quantile 0.1 gives limits for the B10 life, by which a tenth have failed.",
		Citation: "Hannig, Lai and Lee (2014), Computational issues of generalized fiducial inference.",
		Layouts:  censor.WithEntry(censor.Values("the value"), censor.Intervals(), censor.Status()),
		Options: append([]core.Option{
			{Name: "location", Kind: core.Real, Help: "the least possible value; estimated if absent"},
			{Name: "shape", Kind: core.Positive, Help: "the shape, if it is known; the location is then 0 unless given, and no failure is needed"},
			censor.FromOption(), censor.CorrectionOption(),
		}, core.DensityOptions()...),
		Example: core.Example{
			Note: "simulated: 30 values of shape 1.5, scale 50 and location 20",
			CSV:  example, Truth: map[string]float64{"shape": 1.5, "scale": 50, "location": 20},
		},
		Inputs: append([]core.Role{
			{Name: "shape", Kind: core.Positive}, {Name: "scale", Kind: core.Positive},
			{Name: "location", Kind: core.Real, Optional: true, Help: "0 if absent"}, censor.Entry(),
		}, censor.Inputs()...),
	}, nil
}

var names = []string{"shape", "rate", "scale", "location"}

var landmarks = core.Landmarks{Origin: "location"}

const title = "Parameters, where F(x) = 1 - exp(-((x - location)/scale)^shape), and rate = 1/scale"

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	s, err := newSample(data, options)
	if err != nil {
		return core.Problem{}, err
	}
	if s.shape > 0 {
		return bindKnownShape(s, options)
	}
	if s.needsPolygons() {
		problem, err := polygon.Family{
			Law: polygon.Extreme{}, Names: names[:locationAt], Title: title, Paper: "weibull", Landmarks: landmarks,
			To:   func(x float64) float64 { return math.Log(max(x-s.location, 0)) },
			From: func(log float64) float64 { return s.location + math.Exp(log) },
			Parameters: func(logScale, spread float64) []float64 {
				return []float64{1 / spread, math.Exp(-logScale), math.Exp(logScale)}
			},
		}.Bind(s.Sample)
		problem.Notes = s.notes
		return problem, err
	}
	f := newFamily(s, options.Norm())
	d := &core.Density{
		Names: names, Width: width, Title: title, Paper: "weibull", Landmarks: landmarks,
		Dim: s.dim(), Starts: f.starts(),
		Y: s.Exact, Freq: s.Freq, Identical: true,
		Evaluate: f.condensed().evaluate, HasJacobian: true, Complete: true, Correction: s.HalfCorrection(options, s.origin(), f.hazard),
		Quantile: core.EachRow(f.quantile), CDF: core.EachRow(f.cdf), LogPDF: core.EachRow(f.logPDF),
		Inverse: core.EachTuple(s.dim(), f.inverse),
	}
	if s.known {
		d.Names = d.Names[:locationAt]
	} else if s.least > 0 {
		d.Extend = warnOfNegativeLives
	}
	censor.Adjust(d, s.units, f.tails, options)
	return core.Problem{Density: d, Notes: s.notes}, nil
}

func warnOfNegativeLives(_ context.Context, _ core.Request, plan *core.Plan) error {
	plan.Tables[0].Alarms = []core.Alarm{{Of: "location", Warning: "the location may be below 0, so this fit allows negative lives; for the usual two-parameter Weibull, add --set location=0"}}
	return nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	shape, scale := in.Numbers("shape"), in.Numbers("scale")
	x := in.Each("x", func(i int, u float64) float64 {
		location := in.Or("location", i, 0)
		u = censor.Lasting(in, i, u, func(x float64) float64 { return math.Exp(-math.Pow(max(x-location, 0)/scale[i], shape[i])) })
		return location + scale[i]*math.Pow(-math.Log1p(-u), 1/shape[i])
	})
	return censor.ObserveAny(x, in), nil
}
