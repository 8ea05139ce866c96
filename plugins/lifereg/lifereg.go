// Package lifereg is the accelerated failure time model
//
//	log T = xβ + σZ,
//
// for times that may be censored in any way, and units that may enter late. The equation is in
// law.go, and the likelihood and the Jacobian are in density.go.
package lifereg

import (
	"context"
	_ "embed" // for the example
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/regress"
)

// Model is the family of lifetime regressions. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	layouts := censor.WithEntry(censor.Status(), censor.Intervals(), censor.Inspection())
	for i := range layouts {
		layouts[i] = append(layouts[i], core.Role{Name: "predictors", Kind: core.Covariates, Optional: true, Help: "the covariates that the formula names"})
	}
	return core.Description{
		Name:    "lifereg",
		Version: core.Version,
		Summary: "lifetimes against covariates, with any censoring: Weibull, lognormal and others",
		Details: "Fits log time = covariates + sigma × error, from as few as two failures. A time ratio is the factor by which " +
			"one unit of a term multiplies the life. With --new FILE, --quantile and --at describe the life at other covariates, " +
			"such as the conditions of use after an accelerated test.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Theorem 2.1 and section 4.3.",
		Layouts:  layouts,
		Options: []core.Option{
			{Name: "formula", Kind: core.Text, Formula: true, Default: "~ 1", Help: "the model in R's notation, as in time ~ sex + age"},
			{
				Name: "family", Kind: core.Text, Choices: []string{"weibull", "lognormal", "loglogistic", "exponential", "normal"}, Default: "weibull",
				Help: "the distribution of a life; normal is a model of the time itself",
			},
			{Name: "curve", Kind: core.Text, Choices: []string{"cdf", "survival"}, Default: "cdf", Help: "what --at reports: the share that have failed by a time (cdf), or that last beyond it (survival)"},
			censor.FromOption(), core.DensityOptions()[0],
		},
		Example: core.Example{
			Note: "simulated: 24 Weibull lives of shape 2 at three stresses, in a test that ends at 150",
			CSV:  example, Options: map[string]string{"formula": "time ~ stress"},
			Inputs: []string{"stress=1 + floor(3*(row - 1)/n)", "intercept=6", "beta_stress=-0.8", "sigma=0.5", "end=150"},
		},
		Inputs: slices.Concat(censor.Inputs()[:2], []core.Role{
			censor.Entry(), {Name: "every", Kind: core.Positive, Optional: true, Help: "the units are inspected only at multiples of this"},
		}, regress.Inputs("sigma")),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(ctx context.Context, data core.Data, options core.Options) (core.Problem, error) {
	s, err := newSample(data, options)
	if err != nil {
		return core.Problem{}, err
	}
	d, err := newDensity(ctx, s)
	if err != nil {
		return core.Problem{}, err
	}
	problem := core.Problem{Density: d.contract(options), Regression: s.design.Regression(s.link()), Notes: s.notes}
	if s.fixed {
		problem.Inputs = func(_ context.Context, fit core.Estimates) ([]core.Column, error) {
			return []core.Column{fit.Constant("sigma", "", 1)}, nil
		}
	}
	problem.Warnings, err = d.openings(ctx)
	problem.Solver = d.guarded(problem.Density, problem.Warnings != nil)
	return problem, err
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	f := families[in.Options.Texts["family"]]
	mean, covariates, err := regress.Mean(in)
	if err != nil {
		return nil, err
	}
	times := in.Each("time", func(row int, u float64) float64 {
		return f.time(mean[row], in.Numbers("sigma")[row], f.scaled(in.Or("entry", row, math.Inf(-1))), u)
	})
	columns := censor.Observe(times.Numbers, in)
	for i, every := range in.Numbers("every") {
		if left, right := columns[0].Numbers, columns[1].Numbers; left[i] == right[i] {
			left[i] = every * math.Floor(left[i]/every)
			right[i] = min(left[i]+every, in.Or("end", i, math.Inf(1)))
		}
	}
	return append(columns, covariates...), nil
}
