// Package poisson is the model Xᵢ ~ Poisson(exposureᵢ·Θᵢ), where the rates Θᵢ come
// from an unknown distribution F: Cui and Hannig, "A fiducial approach to
// nonparametric deconvolution problem: discrete case". The counts may be
// truncated at either end.
package poisson

import (
	"context"
	_ "embed" // for the example
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Model is the Poisson family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "poisson",
		Version: core.Version,
		Summary: "counts of events, where each unit has its own rate",
		Details: "Estimates the distribution of the rate among units, with no assumption about its shape, and each " +
			"unit's own rate. With mixing=none it estimates one rate that all units share. Set min or max when " +
			"units with fewer or more events are absent from the data; the result then describes the units recorded.",
		Citation: "Cui and Hannig, A fiducial approach to nonparametric deconvolution problem: discrete case. " +
			"For mixing=none: Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Example 4.1.",
		Layouts: []core.Layout{{
			{Name: "count", Kind: core.Count, Help: "how many events the unit had", Synonyms: []string{"counts", "x", "y", "events", "cases"}},
			{
				Name: "exposure", Kind: core.Positive, Optional: true, Help: "the time, area or size observed; 1 if absent",
				Synonyms: []string{"exposures", "person years", "person time"},
				Cues:     []string{"time", "hours", "days", "months", "years", "pyears", "py", "duration", "at risk", "area", "size", "population", "pop", "expected"},
				Decoys:   []core.Decoy{{Words: []string{"offset", "log", "ln"}, Advice: "a logarithm; give the exposure itself"}},
			},
		}},
		Options: []core.Option{
			core.MixingOption(),
			{Name: "min", Kind: core.Count, Default: "0", Help: "units with a lower count were not recorded"},
			{Name: "max", Kind: core.Count, Help: "units with a higher count were not recorded"},
		},
		Axes: []string{"rate ({count} per {exposure})", "rate of {count}"},
		Example: core.Example{
			Note: "simulated: 60 units, with rates from the gamma distribution of shape 2 and mean 6",
			CSV:  example, Truth: map[string]float64{"rate": 6},
			Inputs: []string{"rate=rgamma(2, 1/3)"},
		},
		Inputs: []core.Role{{Name: "rate", Kind: core.Positive, Help: "the unit's rate"}, {Name: "exposure", Kind: core.Positive, Optional: true, Help: "the time, area or size observed; 1 if absent"}},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	s, err := newSample(data, options)
	if err != nil {
		return core.Problem{}, err
	}
	laws, raw := s.laws(), make([]float64, len(s.x))
	floats.DivTo(raw, s.x, s.exposure)
	if options.Common() {
		laws = append(laws, s.total())
	}
	return core.Problem{
		Counts: &core.Counts{
			Parameter: "rate", Min: 0, Max: math.Inf(1),
			X: s.x, Freq: s.freq, Raw: raw, Pooled: (s.events + 0.5) / s.time,
			Monotone:  laws,
			Separable: s.separable(),
			Common:    options.Common(),
		},
		Notes:    s.notes(options.Common()),
		Warnings: s.warnings(),
	}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	in.Columns = append(in.Columns, core.Column{Name: "count", Numbers: slices.Repeat([]float64{in.Options.Numbers["min"]}, len(in.Freq))})
	s, err := newSample(in.Data, in.Options)
	if err != nil {
		return nil, err
	}
	laws, rate := s.laws(), in.Numbers("rate")
	columns := []core.Column{in.Each("count", func(i int, u float64) float64 { return core.CountAt(laws[i], rate[i], u) })}
	if in.Numbers("exposure") != nil {
		columns = append(columns, core.Column{Name: "exposure", Numbers: s.exposure})
	}
	return columns, nil
}
