// Command fidhost-uniform is the model U(θ, θ²), for θ > 1: Example 2.4 of Hannig, Iyer,
// Lai and Lee (2016), "Generalized fiducial inference: a review and new results".
//
// Its equation is Y = θ + (θ² - θ)U, with U uniform on (0, 1). So at the u that gives y,
//
//	dG/dθ = 1 + (2θ - 1)(y - θ)/(θ² - θ).
//
// That is positive and linear in y. The Jacobian of the whole sample is therefore a multiple
// of its value at the mean. That of the sufficient statistic, the least and the greatest
// value (Example 2.2), is a multiple of its value midway between them.
package main

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
)

func main() { plugin.Serve(model{}) }

type model struct{}

func (model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:     "uniform",
		Version:  "0.1.0",
		Summary:  "values that are uniform between theta and its square",
		Details:  "An irregular model, in which both ends of the range move with theta.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Examples 2.2 and 2.4.",
		Layouts:  []core.Layout{{{Name: "y", Kind: core.Positive, Help: "the value, above 1"}}},
		Options: []core.Option{{
			Name: "jacobian", Kind: core.Text, Choices: []string{"sample", "sufficient"}, Default: "sample",
			Help: "of the whole sample, or of its least and greatest values",
		}},
		Example: core.Example{Note: "five made-up values", CSV: "y\n3.4\n4.1\n5.9\n6.2\n7.7\n", Truth: map[string]float64{"theta": 3}},
		Inputs:  []core.Role{{Name: "theta", Kind: core.Positive, Help: "above 1"}},
	}, nil
}

func (model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	y := data.Numbers("y")
	least, greatest := slices.Min(y), slices.Max(y)
	if least <= 1 {
		return core.Problem{}, core.RefuseRow(slices.Index(y, least), "y is %g, and this model's values are above 1; check the row", least)
	}
	from, to := math.Sqrt(greatest), least // the θ that could have given the data
	if from >= to {
		return core.Problem{}, core.Refuse("the greatest value, %g, is not below the square of the least, %g, so no theta fits; check them, or use another model", greatest, least)
	}
	n := data.Total(slices.Repeat([]float64{1}, len(y)))
	centre := data.Total(y) / n
	if options.Texts["jacobian"] == "sufficient" {
		centre = (least + greatest) / 2
	}

	// The engine's coordinate z is the logit of θ's place in its range.
	evaluate := func(_ context.Context, points core.Points, dst []float64) error {
		for i, z := range points.At {
			below, above := 1/(1+math.Exp(-z)), 1/(1+math.Exp(z))
			theta := from + (to-from)*below
			width := theta * (theta - 1)
			slope := 1 + (2*theta-1)*(centre-theta)/width
			copy(dst[3*i:], []float64{-n * math.Log(width), math.Log(slope * (to - from) * below * above), theta})
		}
		return nil
	}
	return core.Problem{Density: &core.Density{
		Names: []string{"theta"}, Width: 1, Dim: 1, Starts: []float64{0},
		Y: y, Freq: data.Freq, Identical: true,
		Evaluate: evaluate, HasJacobian: true,
		Quantile: core.EachRow(func(theta []float64, _ int, u float64) float64 { return quantile(theta[0], u) }),
		CDF: core.EachRow(func(theta []float64, _ int, y float64) float64 {
			return min(max((y-theta[0])/(theta[0]*(theta[0]-1)), 0), 1)
		}),
	}}, nil
}

func (model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	theta := in.Numbers("theta")
	if least := slices.Min(theta); least <= 1 {
		return nil, core.Refuse("theta is %g, and must be above 1", least)
	}
	return []core.Column{in.Each("y", func(row int, u float64) float64 { return quantile(theta[row], u) })}, nil
}

func quantile(theta, u float64) float64 { return theta + theta*(theta-1)*u }
