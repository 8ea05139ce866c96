// Package negbinomial is the model of the trials Tᵢ that a unit needs for a fixed number rᵢ of
// successes, each of probability Pᵢ.
//
// The contract of counts needs larger counts for a larger parameter, so the count is -T.
package negbinomial

import (
	"context"
	_ "embed" // for the example

	"github.com/fidhost/fidhost/core"
)

// Model is the negative binomial family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "negbinomial",
		Version: core.Version,
		Summary: "trials until a fixed number of successes, where each unit has its own probability p",
		Details: "Estimates the distribution of p among units, with no assumption about its shape, and each unit's own p. " +
			"With mixing=none it estimates one p that all units share. If the number of trials was fixed, use binomial.",
		Citation: "Cui and Hannig, A fiducial approach to nonparametric deconvolution problem: discrete case. " +
			"For mixing=none: Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Example 4.1.",
		Layouts: []core.Layout{{
			{Name: "trials", Kind: core.Count, Help: "how many trials it took, the successes included", Synonyms: []string{"n", "attempts"}},
			{Name: "successes", Kind: core.Count, Help: "how many successes were waited for", Synonyms: []string{"r", "k"}},
		}},
		Options: []core.Option{core.MixingOption()},
		Axes:    []string{"p ({successes} / {trials})"},
		Example: core.Example{
			Note: "simulated: 40 units that wait for 10 successes, with p from Beta(3, 4)",
			CSV:  example, Truth: map[string]float64{"p": 0.4}, Inputs: []string{"p=rbeta(3, 4)", "successes=10"},
		},
		Inputs: []core.Role{{Name: "p", Kind: core.Positive, Help: "the unit's probability"}, {Name: "successes", Kind: core.Count, Help: "how many successes the unit waits for"}},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	t, r := data.Numbers("trials"), data.Numbers("successes")
	counts := &core.Counts{Parameter: "p", Min: 0, Max: 1, Freq: data.Freq, Common: options.Common()}
	var laws core.Laws
	for i := range t {
		if r[i] == 0 {
			return core.Problem{}, core.RefuseRow(i, "successes is 0, and a unit must wait for at least 1; if the trials were fixed, use --model binomial")
		}
		if r[i] > t[i] {
			return core.Problem{}, core.RefuseRow(i, "successes (%.0f) exceeds trials (%.0f); trials counts the successes too, and not only the failures", r[i], t[i])
		}
		laws, counts.X, counts.Raw = append(laws, law{r[i]}), append(counts.X, -t[i]), append(counts.Raw, r[i]/t[i])
	}
	if total := data.Total(t); total > core.MaxCount {
		return core.Problem{}, core.Refuse("the trials add up to %g, and the most that can be counted exactly is %g; fit part of the data", total, core.MaxCount)
	}
	if counts.Common {
		laws = append(laws, law{data.Total(r)}) // the sum of the waits is a wait too
	}
	counts.Monotone, counts.Pooled = laws, data.Total(r)/(data.Total(t)+0.5)
	return core.Problem{Counts: counts}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	p, r := in.Numbers("p"), in.Numbers("successes")
	for i := range p {
		if p[i] > 1 || r[i] == 0 || r[i]/p[i] > 1e12 {
			return nil, core.Refuse("p is %g and successes %g; p must be at most 1, successes at least 1, and their ratio at most 1e12", p[i], r[i])
		}
	}
	t := in.Each("trials", func(i int, u float64) float64 { return core.CountAt(wait{law{r[i]}}, p[i], u) })
	return []core.Column{t, {Name: "successes", Numbers: r}}, nil
}
