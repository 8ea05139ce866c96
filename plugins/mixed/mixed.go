// Package mixed is the normal linear mixed model
//
//	Y = Xβ + Σₖ ZₖΛₖUₖ + σU,
//
// where the U are standard normal, Zₖ picks each row's level of the kth random effect, and Λₖ holds
// that effect's standard deviations and correlations. The equation is in law.go.
//
// The default method is the Jacobian formula, whose density package reml states. The other, in
// package smc, is the sequential Monte Carlo of section 4.4 of Hannig, Iyer, Lai and Lee (2016), on
// responses of a stated resolution.
package mixed

import (
	"cmp"
	"context"
	_ "embed" // for the example

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/plugins/mixed/internal/reml"
)

// Model is the family of mixed models. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	random := core.Role{Name: "random", Kind: core.Covariates, Help: "the columns that label the random effects' levels"}
	return core.Description{
		Name:    "mixed",
		Version: core.Version,
		Summary: "variance components and fixed effects, balanced or not",
		Details: "Estimates a standard deviation for each random effect and for the error, and any fixed effects. " +
			"Give a formula, as in y ~ x + (1 + x | subject) + (1 | site/day), or for random intercepts alone, random=a,b.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Theorem 2.1. " +
			"For method smc: Cisewski and Hannig (2012), Generalized fiducial inference for normal linear mixed models.",
		Layouts: []core.Layout{append(regress.Layout(), random)},
		Options: append([]core.Option{
			{Name: "random", Kind: core.Text, Labels: true, Help: "the columns that group the rows, each a random effect, with commas between; a:b has a level for each pair"},
			{Name: "resolution", Kind: core.Positive, Help: "y was rounded to the nearest multiple of this; giving it chooses --method smc, which otherwise guesses it from the digits"},
			{Name: "particles", Kind: core.Count, Help: "how many particles --method smc uses; giving it chooses that method, which otherwise uses as many as the precision needs"},
		}, regress.Options()...),
		Example: core.Example{
			Note: "simulated: six batches of four, with mean 50, and standard deviations of 3 between batches and 2 within",
			CSV:  example, Options: map[string]string{"random": "batch"},
			Truth:  map[string]float64{"intercept": 50, "sd_batch": 3, "sd": 2},
			Inputs: []string{"batch=floor((row + 4)/5)", "sd_batch=3", "intercept=50", "sd=2"},
		},
		Inputs: append(regress.Inputs("sd"), core.Role{Name: "random", Kind: core.Covariates, Optional: true, Help: "the labels that --set random or the formula names, with each sd and correlation, as in sd_a, sd_a_b, sd_x_g and cor_x_g"}),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	design, err := regress.NewDesign(data, "predictors", options)
	if err != nil {
		return core.Problem{}, err
	}
	if err := cmp.Or(checkEffects(design.Effects, len(data.Freq), floats.Sum(data.Freq)), regress.CheckNames(parameterNames(design))); err != nil {
		return core.Problem{}, err
	}
	p := &problem{design: design, freq: data.Freq, fresh: data.NewRows()}
	bound := core.Problem{Solver: engine.Asking(p.ask), Regression: design.Regression(""), Inputs: p.inputs, Notes: design.Notes}
	if !choosesParticles(options) {
		if p.model, p.fault = reml.New(design, data.Freq); p.fault == nil {
			bound.Delay = delay(p.model)
		}
	}
	return bound, nil
}
