// Package linreg is linear regression, Y = Xβ + σU, with normal or Student errors U:
// Example 2.3 of Hannig, Iyer, Lai and Lee (2016). Its Q and Jacobian are those of any regression,
// in core/regress.
package linreg

import (
	"context"
	_ "embed" // for the example
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/internal/law"
)

// Model is the family of linear regressions. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "linreg",
		Version: core.Version,
		Summary: "linear regression with normal or Student errors",
		Details: "Estimates a line or plane. With normal errors the limits are those of least squares. Set df to about 4 " +
			"for errors with heavier tails. --new FILE gives prediction intervals at other covariates.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Example 2.3.",
		Layouts:  []core.Layout{regress.Layout()},
		Options: slices.Concat([]core.Option{
			{Name: "df", Kind: core.Positive, Help: "the degrees of freedom of Student errors, 1 or more, where fewer allow for more outliers; normal errors if absent"},
		}, regress.Options(), core.DensityOptions()),
		Example: core.Example{
			Note: "simulated: 16 rows of y = 1 + 2x, with normal errors of standard deviation 1.5",
			CSV:  example, Truth: map[string]float64{"intercept": 1, "beta_x": 2, "sd": 1.5},
			Inputs: []string{"x=row/2", "intercept=1", "beta_x=2", "sd=1.5"},
		},
		Inputs: regress.Inputs("sd"),
	}, nil
}

// errorsOf returns the law of the errors, and the title of the parameters.
func errorsOf(options core.Options) (regress.Errors, string, error) {
	switch nu, given := options.Numbers["df"]; {
	case !given:
		return law.NewErrors(math.Inf(1)), "Coefficients, and the standard deviation of the errors", nil
	case nu < 1 || nu > 1e6:
		return nil, "", core.Refuse("--set df=%g is not from 1 to 1000000; leave it out for normal errors", nu)
	default:
		return law.NewErrors(nu), fmt.Sprintf("Coefficients, and the scale (sd) of the Student errors, which have %g degrees of freedom", nu), nil
	}
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	errors, title, err := errorsOf(options)
	if err != nil {
		return core.Problem{}, err
	}
	return regress.Bind(data, options, errors, "sd", title)
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	errors, _, err := errorsOf(in.Options)
	if err != nil {
		return nil, err
	}
	return regress.Generate(in, errors, "sd")
}
