// Package sparsereg is linear regression in which few of very many predictors matter,
//
//	Y = Xₘβₘ + σZ,
//
// with the set m of those as a parameter: Lai, Hannig and Lee (2015), as in section 3.2 of Hannig,
// Iyer, Lai and Lee (2016). The fiducial distribution is in law.go, and search.go finds the sets
// that carry its weight. The default method adds the limits of guard.go and the warnings of copies.go.
package sparsereg

import (
	"context"
	_ "embed" // for the example
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/regress"
)

// Model is the family of sparse regressions. It implements [core.Model] and [core.Equation].
type Model struct{}

// revision marks a change in the default's draws, so that a fit saved before it is fitted again.
const revision = "+2"

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "sparsereg",
		Version: core.Version + revision,
		Summary: "linear regression on many predictors, of which few matter",
		Details: "Gives each predictor's probability of mattering, and limits that allow for not knowing which do. There " +
			"may be far more predictors than rows. --new FILE gives prediction intervals.",
		Citation: "Lai, Hannig and Lee (2015), Generalized fiducial inference for ultrahigh-dimensional regression.",
		Layouts:  []core.Layout{regress.Layout()},
		Options: append([]core.Option{
			{Name: "gamma", Kind: core.Positive, Default: "1", Help: "the penalty for each further predictor; a larger value keeps fewer of them"},
			{Name: "report", Kind: core.Text, Help: "predictors whose coefficients are listed however unlikely, with commas between"},
		}, regress.Options()...),
		Example: core.Example{
			Note: "simulated: 40 rows of y = 2 x1 - 1.5 x2 with errors of standard deviation 1, and 48 predictors that do not matter",
			CSV:  example, Truth: map[string]float64{"intercept": 0, "beta_x1": 2, "beta_x2": -1.5, "sd": 1},
			Inputs: []string{"x1=rnorm(0, 1)", "x2=rnorm(0, 1)", "beta_x1=2", "beta_x2=-1.5", "idle=48", "sd=1"},
		},
		Inputs: append(regress.Inputs("sd"), core.Role{Name: "idle", Kind: core.Count, Optional: true, Help: "how many standard normal predictors to add that do not matter"}),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	d, notes, err := newDesign(data, options)
	if err != nil {
		return core.Problem{}, err
	}
	return core.Problem{Solver: engine.Asking(d.ask), Regression: d.regression, Notes: notes}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	mean, columns, err := regress.Mean(in)
	idle, rng := int(min(in.Or("idle", 0, 0), 1e9)), in.Seed.Rand()
	if err == nil && idle*len(mean) > 1e8 {
		err = core.Refuse("idle times the number of rows is over 1e8; ask for fewer of either")
	}
	if err != nil {
		return nil, err
	}
	for j := range idle {
		column := core.Column{Name: fmt.Sprint("z", j+1), Role: "predictors", Numbers: make([]float64, len(mean))}
		for i := range column.Numbers {
			column.Numbers[i] = math.Round(1e4*rng.NormFloat64()) / 1e4
		}
		columns = append(columns, column)
	}
	sd := in.Numbers("sd")
	y, err := regress.Respond(in, in.Each("y", func(row int, u float64) float64 { return mean[row] + sd[row]*distuv.UnitNormal.Quantile(u) }).Numbers)
	return append(columns, y), err
}
