// Package binomial is the model Xᵢ ~ Binomial(mᵢ, Pᵢ), where the Pᵢ come from an
// unknown distribution F: Cui and Hannig, "A fiducial approach to nonparametric
// deconvolution problem: discrete case".
package binomial

import (
	"context"
	_ "embed" // for the example
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Model is the binomial family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "binomial",
		Version: core.Version,
		Summary: "successes out of trials, where each unit has its own probability p",
		Details: "Estimates the distribution of p among units, with no assumption about its shape, and each " +
			"unit's own p. With mixing=none it estimates one p that all units share.",
		Citation: "Cui and Hannig, A fiducial approach to nonparametric deconvolution problem: discrete case. " +
			"For mixing=none: Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Example 4.1.",
		Layouts: []core.Layout{{
			{Name: "successes", Kind: core.Count, Help: "how many of the unit's trials succeeded", Synonyms: []string{"success", "x", "y", "k", "r", "events", "cases", "hits"}},
			{Name: "trials", Kind: core.Count, Help: "how many trials the unit had", Synonyms: []string{"n", "m", "size", "total", "attempts"}},
		}},
		Options: []core.Option{core.MixingOption()},
		Axes:    []string{"p ({successes} / {trials})"},
		Example: core.Example{
			Note: "simulated: 50 units of 20 trials, with p from Beta(5, 5)",
			CSV:  example, Truth: map[string]float64{"p": 0.5},
			Inputs: []string{"p=rbeta(5, 5)", "trials=20"},
		},
		Inputs: []core.Role{{Name: "p", Kind: core.Real, Help: "the unit's probability"}, {Name: "trials", Kind: core.Count, Help: "how many trials the unit has"}},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	x, m := data.Numbers("successes"), data.Numbers("trials")
	for i := range x {
		if x[i] > m[i] {
			return core.Problem{}, core.RefuseRow(i,
				"successes (%.0f) exceeds trials (%.0f); are the two columns swapped? Use --col successes=NAME", x[i], m[i])
		}
		if m[i] == 0 {
			return core.Problem{}, core.RefuseRow(i, "trials is 0, so the row says nothing about p; remove it")
		}
	}
	successes, trials := data.Total(x), data.Total(m)
	if trials > core.MaxCount {
		return core.Problem{}, core.Refuse("the trials add up to %g, and the most that can be counted exactly is %g; fit part of the data", trials, core.MaxCount)
	}

	laws, raw, weights := make(core.Laws, len(x)), make([]float64, len(x)), make([][2]float64, len(x))
	for i := range x {
		l := law{m[i]}
		laws[i], raw[i], weights[i] = l, x[i]/m[i], l.weights(x[i])
	}
	if options.Common() {
		laws = append(laws, law{trials}) // the sum of the successes is binomial too
	}
	return core.Problem{
		Counts: &core.Counts{
			Parameter: "p", Min: 0, Max: 1,
			X: x, Freq: data.Freq, Raw: raw, Pooled: (successes + 0.5) / (trials + 1),
			Monotone:  laws,
			Separable: &core.Separable{Basis: basis, Slopes: slopes, Weights: weights},
			Common:    options.Common(),
		},
	}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	p, m := in.Numbers("p"), in.Numbers("trials")
	if i := slices.IndexFunc(p, func(p float64) bool { return p < 0 || p > 1 }); i >= 0 {
		return nil, core.Refuse("p is %g, and must be from 0 to 1", p[i])
	}
	x := in.Each("successes", func(i int, u float64) float64 { return core.CountAt(law{m[i]}, p[i], u) })
	return []core.Column{x, {Name: "trials", Numbers: m}}, nil
}
