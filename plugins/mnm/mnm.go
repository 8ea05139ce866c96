// Package mnm is the many normal means model Xᵢ = θᵢ + Zᵢ, with standard normal Zᵢ, by the
// inferential models of Liu (2023), "Another look at the problem of many-normal-means".
// Equation numbers here and in the packages below are that paper's.
//
// If the θᵢ are drawn from G, the values F(Xᵢ) of the mixture F = G * Φ are uniform. A G
// is plausible as far as the sorted F(Xᵢ) look like sorted uniforms. Package boundary measures
// that by a function B, plausibility.go turns B into regions of G, and package mixing finds the most
// that any G of a region allows. Where the standard errors differ, pooled.go has another method.
package mnm

import (
	"context"
	_ "embed" // for the example
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// Model is the family of noisy measurements, each of its own mean. It implements
// [core.Model] and [core.Equation].
type Model struct{}

// defaultSlack is that of the option.
const defaultSlack = 0.01

//go:embed example.csv
var example string

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	x := core.Role{
		Name: "x", Kind: core.Real, Help: "the measurement", Synonyms: []string{"y", "z", "value", "estimate", "effect"},
		Decoys: []core.Decoy{{Words: []string{"z"}, Beside: "se", Advice: "a z-score, which is already divided by its standard error; leave that out with --col se="}},
	}
	se := core.Role{
		Name: "se", Kind: core.Positive, Optional: true, Help: "its standard error; 1 if absent",
		Synonyms: []string{"stderr", "std error", "standard error", "sem", "sei"}, Cues: []string{"se", "error", "err", "uncertainty", "sigma"},
		Decoys: []core.Decoy{
			{Words: []string{"vi", "v", "var", "variance"}, Advice: "a variance; give its square root"},
			{Words: []string{"sd", "stdev", "deviation"}, Advice: "a standard deviation; if it is of single values, divide it by the root of their number"},
			{Words: []string{"ci", "moe", "margin", "lower", "upper", "lcl", "ucl"}, Advice: "part of an interval; one of 95% is 3.92 standard errors wide"},
			{Words: []string{"weight", "wi", "precision"}, Advice: "a weight; if it is an inverse variance, give one over its square root"},
			{Words: []string{"cv", "rse", "rsd"}, Advice: "a relative error; multiply it by the measurement"},
		},
	}
	return core.Description{
		Name:    "mnm",
		Version: core.Version,
		Summary: "many normal means: noisy measurements, each of its own quantity",
		Details: "Estimates the true value (the mean) behind each measurement, with an interval, by pooling what all of them say of the " +
			"distribution of the means. The errors must be independent and normal, with known standard errors. " +
			"It also gives the overall mean and the sd about it, as a meta-analysis needs, and with --predict the mean of a new row. " +
			"Coverage is an average over the rows, and is lower for the most extreme means.",
		Citation: "Liu (2023), Another look at the problem of many-normal-means.",
		Layouts: []core.Layout{{
			x,
			se,
			{Name: "label", Kind: core.Text, Optional: true, Help: "a name for the row, repeated in the result", Synonyms: []string{"name"}},
		}},
		Options: []core.Option{
			{Name: "kind", Kind: core.Text, Choices: []string{"empirical-bayes", "classic"}, Default: "empirical-bayes", Help: "empirical-bayes: the true means come from one distribution; classic: they are fixed numbers, and get no intervals"},
			{Name: "slack", Kind: core.Real, Default: fmt.Sprint(defaultSlack), Help: "how much worse than the best a distribution of the means may fit and still count in the estimates; 0 uses the best alone"},
			{Name: "interval", Kind: core.Text, Choices: []string{"fixed", "adaptive"}, Default: "fixed", Help: "how the width of the limits is tuned: by a fixed rule, or by simulating from the fit"},
			{Name: "beyond", Kind: core.Positive, Default: "2", Help: "a true mean more than this many standard errors from 0 counts as an outlier"},
			{Name: "estimator", Kind: core.Text, Choices: []string{"partial", "full"}, Default: "partial", Help: "for kind=classic: estimate each mean from its own value (partial), or from all the values (full)"},
		},
		Axes: []string{"mean of {x}"},
		Example: core.Example{
			Note:   "the effect of coaching on test scores in eight schools (Rubin, 1981)",
			CSV:    example,
			Inputs: []string{"mean=rnorm(0, 1)"},
		},
		Inputs: []core.Role{{Name: "mean", Kind: core.Real, Help: "the quantity that is measured"}, se},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	isClassic := options.Texts["kind"] == "classic"
	switch {
	case options.Numbers["slack"] < 0:
		return core.Problem{}, core.Refuse("--set slack=%g: it cannot be negative; 0 uses the best fit alone", options.Numbers["slack"])
	case isClassic && options.Texts["interval"] == "adaptive":
		return core.Problem{}, core.Refuse("--set interval=adaptive: the classic kind has no intervals; leave out kind=classic")
	case !isClassic && options.Texts["estimator"] == "full":
		return core.Problem{}, core.Refuse("--set estimator=full belongs to the classic kind; add --set kind=classic")
	}
	s, err := newSample(data)
	if err != nil {
		return core.Problem{}, err
	}
	problem := core.Problem{Solver: engine.Asking(empiricalKind{s}.ask), Inputs: s.inputs}
	if isClassic {
		problem.Solver, problem.Notes = engine.Asking(classicKind{s}.ask), classicKind{s}.notes()
	}
	return problem, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	mean := in.Numbers("mean")
	columns := []core.Column{in.Each("x", func(row int, u float64) float64 {
		return mean[row] + in.Or("se", row, 1)*distuv.UnitNormal.Quantile(u)
	})}
	if se := in.Numbers("se"); se != nil {
		columns = append(columns, core.Column{Name: "se", Numbers: se})
	}
	return columns, nil
}
