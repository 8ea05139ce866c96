// Package ld50 is the model in which a subject responds if its error Z is at most a + b·dose:
// E, Hannig and Iyer, as in section 4.2 of Hannig, Iyer, Lai and Lee (2016).
//
// The equation and its inverse set, a polygon of lines, are in law.go. If some subjects respond with
// no dose there is no such polygon, and natural.go has a density instead.
package ld50

import (
	"context"
	_ "embed" // for the example

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/variate"
)

// Model is the family of dose-response curves. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	dose := core.Role{Name: "dose", Kind: core.Real, Help: "what the subjects were given", Synonyms: []string{"conc", "concentration"}}
	trials := core.Role{Name: "trials", Kind: core.Count, Help: "how many subjects had that dose", Synonyms: []string{"n", "total", "subjects"}}
	successes := core.Role{Name: "successes", Kind: core.Count, Help: "how many of them responded", Synonyms: []string{"responses", "response", "responded", "dead", "died", "deaths", "killed", "r", "y"}}
	failures := core.Role{Name: "failures", Kind: core.Count, Help: "how many did not", Synonyms: []string{"alive", "live", "survived", "survivors", "surviving"}}
	spare := failures
	spare.Optional, spare.Help = true, "how many did not, as a check of the other two"
	return core.Description{
		Name:    "ld50",
		Version: core.Version,
		Summary: "responses to doses: the median lethal dose and the whole curve",
		Details: "Estimates the dose at which half of the subjects respond. --quantile 0.9 gives that for any other share. " +
			"It answers even when the responses go from none to all between two doses, where maximum likelihood cannot.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, section 4.2, after E, Hannig and Iyer.",
		Layouts: []core.Layout{
			{dose, trials, successes, spare},
			{dose, successes, failures},
			{dose, {Name: "response", Kind: core.Indicator, Help: "whether the row's one subject responded", Synonyms: []string{"responded", "dead", "died", "death", "killed", "status", "outcome", "y"}}},
		},
		Options: []core.Option{
			{Name: "link", Kind: core.Text, Choices: []string{"logit", "probit"}, Default: "logit", Help: "the shape of the curve: logistic (logit) or normal (probit)"},
			{Name: "dose", Kind: core.Text, Choices: []string{"linear", "log"}, Default: "linear", Help: "whether the curve is a line in the dose or in its natural logarithm; with log, a dose of 0 is a control"},
		},
		Example: core.Example{
			Note: "made up: five doses, each given to ten subjects", CSV: example,
			Truth: map[string]float64{"intercept": -3.6, "slope": 1.2}, Inputs: []string{"dose=6*row/n", "trials=10"},
		},
		Inputs: []core.Role{dose, trials, {Name: "intercept", Kind: core.Real}, {Name: "slope", Kind: core.Real}, {Name: "control", Kind: core.Real, Optional: true, Help: "the share that respond whatever the dose; 0 if absent"}},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	a, err := newAssay(data, scalesOf(options))
	if err != nil {
		return core.Problem{}, err
	}
	return core.Problem{Solver: engine.Asking(a.ask), Notes: a.notes, Warnings: a.warnings}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	s, rng, doses, trials := scalesOf(in.Options), in.Seed.Rand(), in.Numbers("dose"), in.Numbers("trials")
	successes := make([]float64, len(doses))
	for i, dose := range doses {
		share, natural := 0.0, in.Or("control", i, 0)
		if s.log && dose < 0 || natural < 0 || natural > 1 {
			return nil, core.Refuse("a dose is %g and control is %g; give a control from 0 to 1, and under dose=log no negative dose", dose, natural)
		} else if !s.log || dose > 0 {
			share = s.response(in.Numbers("intercept")[i] + in.Numbers("slope")[i]*s.toLine(dose))
		}
		successes[i] = variate.Binomial(rng, trials[i], natural+(1-natural)*share)
	}
	return []core.Column{{Name: "dose", Numbers: doses}, {Name: "trials", Numbers: trials}, {Name: "successes", Numbers: successes}}, nil
}
