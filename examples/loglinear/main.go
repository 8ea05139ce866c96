// Command fidhost-loglinear is the regression log Y = xβ + σZ, with Z standard normal. It shows a
// model with a sampler of its own, which gets fidhost ask from [core.Questions], and a figure of its
// line from [core.Regression].
//
// On a basis of orthogonal columns the fiducial distribution is known: σ² is the residual sum of squares
// over a χ², and given σ each coefficient is normal about its estimate. θ is σ, then those coefficients.
package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/core/variate"
)

func main() { plugin.Serve(model{}) }

type model struct{}

func (model) Describe(context.Context) (core.Description, error) {
	layout := regress.Layout()
	layout[0].Kind = core.Positive
	return core.Description{
		Name:    "loglinear",
		Version: "0.1.0",
		Summary: "a positive response that grows by a constant factor",
		Layouts: []core.Layout{layout},
		Options: regress.Options(),
		Inputs:  regress.Inputs("sd"),
		Example: core.Example{
			Note: "eight made-up values", CSV: "x,y\n1,1.9\n2,2.4\n3,5.1\n4,6.6\n5,13.8\n6,18.2\n7,36.0\n8,50.3\n",
			Truth: map[string]float64{"intercept": 0.1, "beta_x": 0.5, "sd": 0.15},
		},
	}, nil
}

// fit is the least squares of log y on a basis.
type fit struct {
	design   *regress.Design
	basis    regress.Basis
	estimate []float64
	rss, n   float64
	old, all int // rows: the data's, and those with the new ones
}

func (model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	design, err := regress.NewDesign(data, "predictors", options)
	if err != nil {
		return core.Problem{}, err
	} else if err := design.CheckPlain(); err != nil {
		return core.Problem{}, err
	}
	f := &fit{design: design, n: floats.Sum(data.Freq), old: len(data.Freq), all: len(data.Freq)}
	if data.New != nil {
		f.all += data.New[0].Len()
	}
	if f.basis, err = design.Basis(data.Freq, f.all); err != nil {
		return core.Problem{}, err
	}
	if f.n <= float64(f.basis.Width) {
		return core.Problem{}, core.Refuse("%d coefficients need more than %.0f rows; drop a predictor", f.basis.Width, f.n)
	}
	f.estimate = make([]float64, f.basis.Width)
	for i, freq := range data.Freq {
		floats.AddScaled(f.estimate, freq*math.Log(design.Y[i])/f.n, f.basis.Row(i))
	}
	for i, freq := range data.Freq {
		f.rss += freq * math.Pow(math.Log(design.Y[i])-floats.Dot(f.estimate, f.basis.Row(i)), 2)
	}
	return core.Problem{Solver: engine.Asking(f.ask), Regression: design.Regression("log"), Notes: design.Notes}, nil
}

// ask says which tables answer a request, and how each is read off θ.
func (f *fit) ask(_ context.Context, request core.Request) (core.Plan, error) {
	tables := []core.Table{{
		Name: "parameters", Kind: core.ParameterTable, Title: "Coefficients of log y, and the standard deviation of its errors",
		Key:   core.Column{Name: "name", Texts: append(f.design.Coefficients(), "sd")},
		Shape: core.Point, Reader: core.EachDraw(f.parameters), Landmarks: core.Landmarks{Scale: "sd"},
	}}
	if request.Predict && f.all > f.old {
		tables = append(tables, engine.Prediction(f.all-f.old, core.EachDraw(f.predict)))
	}
	return core.Plan{Method: "direct", Tables: tables, Prepare: core.Ready(f.start)}, nil
}

func (f *fit) start(_ context.Context, seed core.Seed, _ int) (core.Path, error) {
	rng := seed.Rand()
	return core.EachTheta(func(_ context.Context, theta []float64, _ bool) ([]float64, error) {
		sigma := math.Sqrt(f.rss / variate.ChiSquared(rng, f.n-float64(f.basis.Width)))
		theta = append(theta, sigma)
		for _, estimate := range f.estimate {
			theta = append(theta, estimate+sigma*rng.NormFloat64()/math.Sqrt(f.n))
		}
		return theta, nil
	}), nil
}

func (f *fit) parameters(theta []float64, _ *rand.Rand, values []float64) {
	clear(values)
	for j, back := range f.basis.Back {
		floats.AddScaled(values[:len(back)], theta[1+j], back)
	}
	values[len(values)-1] = theta[0]
}

func (f *fit) predict(theta []float64, rng *rand.Rand, values []float64) {
	for i := range values {
		values[i] = math.Exp(floats.Dot(theta[1:], f.basis.Row(f.old+i)) + theta[0]*rng.NormFloat64())
	}
}

func (model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	mean, covariates, err := regress.Mean(in)
	if err != nil {
		return nil, err
	}
	sd := in.Numbers("sd")
	y := in.Each("y", func(row int, u float64) float64 { return math.Exp(mean[row] + sd[row]*distuv.UnitNormal.Quantile(u)) })
	return slices.Insert(covariates, 0, y), nil
}
