// Package intervalcensor is the model Tᵢ = F⁻¹(Uᵢ), for any distribution F of event
// times that are seen only to lie in intervals (lᵢ, rᵢ]. Its inverse set is
//
//	Q(u) = {F : F(lᵢ) < uᵢ ≤ F(rᵢ) for all i}:
//
// Cui, Hannig and Kosorok, "A unified nonparametric fiducial approach to
// interval-censored data", equation (3).
//
// A draw of u gives the least and the greatest F of that set, Fᴸ and Fᵁ. Package sampler draws them,
// or with delayed entry product.go does, and chain.go puts the paper's curve between the two.
package intervalcensor

import (
	"context"
	_ "embed" // for the example

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/engine"
)

// Model is the nonparametric family of event times. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "intervalcensor",
		Version: core.Version,
		Summary: "event times that are exact or censored in any way",
		Details: "Estimates the distribution of the time to an event, with no assumption about its shape. A row says " +
			"that the event came after left and no later than right. Exact, right-censored, left-censored and " +
			"interval-censored rows may be mixed. When a unit is inspected must not depend on its event time.",
		Citation: "Cui, Hannig and Kosorok, A unified nonparametric fiducial approach to interval-censored data.",
		Layouts:  censor.WithEntry(censor.Intervals(), censor.Status(), censor.Inspection()),
		Options: []core.Option{
			{Name: "curve", Kind: core.Text, Choices: []string{"cdf", "survival"}, Default: "cdf", Help: "report the share that have had the event by each time (cdf), or that have not (survival)"},
			{Name: "horizon", Kind: core.Positive, Help: "also report restricted_mean, the mean time without the event up to this time"},
			censor.FromOption(),
			{Name: "ends", Kind: core.Text, Choices: []string{"open", "closed"}, Default: "open", Help: "open: the event came after left; closed: left and right count whole periods, such as months, and it may be in either"},
			{Name: "grid", Kind: core.Text, Help: "the times through which the curve is drawn, as FROM:TO:COUNT; 101 over the range of the data if absent"},
		},
		Example: core.Example{
			Note:   "simulated: 80 times from the gamma distribution of shape 2 and mean 2, each inspected twice",
			CSV:    example,
			Inputs: []string{"time=rgamma(2, 1)", "first=runif(0, 2)", "second=first + runif(0.5, 2.5)"},
		},
		Inputs: append([]core.Role{{Name: "time", Kind: core.Positive, Help: "the true time of the event, before any censoring"}, censor.Entry()}, censor.Inputs()...),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	s, err := newSample(data, options)
	if err != nil {
		return core.Problem{}, err
	}
	return core.Problem{Solver: engine.Asking(s.ask), Inputs: s.inputs, Notes: []string{s.census.String()}}, nil
}

// Generate implements [core.Equation]. F may be any distribution, so its times are an input.
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	for i, entry := range in.Numbers("entry") {
		if time := in.Numbers("time")[i]; time <= entry {
			return nil, core.Refuse("a time of %g is not after its entry, %g; make each time later than its entry, as in time=entry + rexp(1)", time, entry)
		}
	}
	return censor.Observe(in.Numbers("time"), in), nil
}
