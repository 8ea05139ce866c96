// Package mixed is the normal linear mixed model, on responses of a stated resolution: section
// 4.4 of Hannig, Iyer, Lai and Lee (2016).
package mixed

import (
	"context"
	_ "embed" // for the example
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/regress"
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
			"random=a,b crosses two effects, random=a,a:b nests b in a, and random=a,b,a:b adds their interaction.",
		Citation: "Cisewski and Hannig (2012), Generalized fiducial inference for normal linear mixed models.",
		Layouts:  []core.Layout{append(regress.Layout(), random)},
		Options: append([]core.Option{
			{Name: "random", Kind: core.Text, Labels: true, Help: "the random effects, with commas between; a:b has a level for each pair"},
			{Name: "resolution", Kind: core.Positive, Help: "y was rounded to the nearest multiple of this; taken from its digits if absent"},
			{Name: "particles", Kind: core.Count, Help: "how many in all; as many as the precision needs if absent"},
		}, regress.Options()...),
		Example: core.Example{
			Note: "simulated: six batches of four, with mean 50, and standard deviations of 3 between batches and 2 within",
			CSV:  example, Options: map[string]string{"random": "batch"},
			Truth:  map[string]float64{"intercept": 50, "sd_batch": 3, "sd": 2},
			Inputs: []string{"batch=floor((row + 4)/5)", "sd_batch=3", "intercept=50", "sd=2"},
		},
		Inputs: append(regress.Inputs("sd"), core.Role{Name: "random", Kind: core.Covariates, Help: "the labels that --set random names, with each effect's sd as sd_a or sd_a_b"}),
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	s, notes, err := newSample(data, options)
	if err != nil {
		return core.Problem{}, err
	}
	return core.Problem{Solver: s, Notes: notes}, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	effects, err := effectsOf(in.Data, in.Options)
	if err != nil {
		return nil, err
	}
	sds := slices.Clone(in.Columns)
	in.Columns = slices.DeleteFunc(slices.Clone(in.Columns), func(c core.Column) bool { return strings.HasPrefix(c.Name, "sd_") })
	y, covariates, err := regress.Mean(in)
	if err != nil {
		return nil, err
	}
	rng := in.Seed.Rand()
	for _, e := range effects {
		name := "sd_" + strings.ReplaceAll(e.name, ":", "_")
		j := slices.IndexFunc(sds, func(c core.Column) bool { return c.Name == name && c.Numbers != nil })
		if j < 0 {
			return nil, core.Refuse("the effect %s needs the input %s; add it", e.name, name)
		}
		z := make([]float64, e.count)
		for level := range z {
			z[level] = rng.NormFloat64()
		}
		for row, level := range e.levels {
			y[row] += sds[j].Numbers[row] * z[level]
		}
	}
	for row, sd := range in.Numbers("sd") {
		if y[row] += sd * rng.NormFloat64(); in.Options.Numbers["resolution"] > 0 {
			y[row] = grid.Tidy(in.Options.Numbers["resolution"] * math.Round(y[row]/in.Options.Numbers["resolution"]))
		}
	}
	return slices.Concat(covariates, in.Covariates("random"), []core.Column{{Name: "y", Numbers: y}}), nil
}
