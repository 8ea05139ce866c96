// Package cauchyreg is the model Y = Xβ + σU, with standard Cauchy errors U: section
// 4.3 of Hannig, Lai and Lee, "Computational issues of generalized fiducial
// inference" (2014). Its Q and Jacobian are those of any regression, in core/regress.
package cauchyreg

import (
	"context"
	_ "embed" // for the example

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/internal/law"
)

// Model is linear regression with Cauchy errors. It implements [core.Model] and [core.Equation].
type Model struct{}

// cauchy is the law of U: the t distribution with one degree of freedom.
var cauchy = law.NewErrors(1)

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "cauchyreg",
		Version: core.Version,
		Summary: "linear regression that outliers do not sway",
		Details: "Estimates a line or plane, with errors from the heavy-tailed Cauchy distribution. Where quite different lines " +
			"fit the data, the limits allow for them all. --new FILE gives prediction intervals at other covariates.",
		Citation: "Hannig, Lai and Lee (2014), Computational issues of generalized fiducial inference.",
		Layouts:  []core.Layout{regress.Layout()},
		Options:  append(regress.Options(), core.DensityOptions()...),
		Example: core.Example{
			Note: "simulated: 30 rows of y = 1 + 2x, with Cauchy errors of scale 0.5",
			CSV:  example, Truth: map[string]float64{"intercept": 1, "beta_x": 2, "scale": 0.5},
			Inputs: []string{"x=row/10", "intercept=1", "beta_x=2", "scale=0.5"},
		},
		Inputs: regress.Inputs("scale"),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	return regress.Bind(data, options, cauchy, "scale", "Coefficients, and the scale of the errors (half of them are smaller than it)")
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	return regress.Generate(in, cauchy, "scale")
}
