// Package multinomial is the model of counts in categories: Example 4.2 of Hannig, Iyer, Lai
// and Lee (2016). The probabilities divide the interval from 0 to 1, and a unit falls in the category
// whose part holds its uniform Uᵢ. The inverse set is in law.go.
package multinomial

import (
	"context"
	_ "embed" // for the example
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/variate"
)

// Model is the multinomial family. It implements [core.Model] and [core.Equation].
type Model struct{}

//go:embed example.csv
var example string

const mostCategories = 2000

// Describe implements [core.Model].
func (Model) Describe(context.Context) (core.Description, error) {
	return core.Description{
		Name:    "multinomial",
		Version: core.Version,
		Summary: "counts in categories",
		Details: "Estimates each category's probability. List a possible category that was not seen with a count of 0. " +
			"--derive gives limits for a difference or a ratio. With order=rows the categories are on a scale, in the order of the file.",
		Citation: "Hannig, Iyer, Lai and Lee (2016), Generalized fiducial inference: a review and new results, Example 4.2.",
		Layouts: []core.Layout{{
			{Name: "category", Kind: core.Text, Help: "the category's name", Synonyms: []string{"class", "level", "outcome", "response"}},
			{Name: "count", Kind: core.Count, Optional: true, Help: "how many fell in it; 1 if absent", Synonyms: []string{"n", "counts"}},
		}},
		Ordered: true,
		Options: []core.Option{
			{Name: "order", Kind: core.Text, Choices: []string{"none", "rows"}, Default: "none", Help: "none: the categories have no order; rows: they are on a scale, in the order of the file"},
		},
		Example: core.Example{
			Note: "the seeds of Mendel's peas (1866)", CSV: example,
			Inputs: []string{"category=row", "weight=1/row", "total=10*n"},
		},
		Inputs: []core.Role{
			{Name: "category", Kind: core.Text, Help: "each row's own name"},
			{Name: "weight", Kind: core.Positive, Help: "its probability, or any multiple of that"},
			{Name: "total", Kind: core.Count, Help: "the sum of the counts; the first row's is used"},
		},
	}, nil
}

// Bind implements [core.Model].
func (Model) Bind(_ context.Context, data core.Data, options core.Options) (core.Problem, error) {
	var names []string
	totals := map[string]float64{}
	for i, name := range data.Texts("category") {
		if _, seen := totals[name]; !seen {
			names = append(names, name)
		}
		if totals[name] += data.Freq[i] * (core.Inputs{Data: data}).Or("count", i, 1); len(names) > mostCategories {
			return core.Problem{}, core.RefuseRow(i, "there are over %d categories; check that the column holds categories, and not measurements or each row's own name", mostCategories)
		}
	}
	ordered := options.Texts["order"] == "rows"
	if !ordered {
		slices.Sort(names)
	}
	counts := make([]float64, len(names))
	for k, name := range names {
		counts[k] = totals[name]
	}
	switch total := floats.Sum(counts); {
	case len(names) < 2:
		return core.Problem{}, core.Refuse("there is only the category %q; add the others that were possible, with a count of 0", names[0])
	case total == 0 || total > core.MaxCount:
		return core.Problem{}, core.Refuse("the counts add up to %g, and must be from 1 to %g; check that column", total, core.MaxCount)
	}
	problem := core.Problem{Solver: engine.Asking(newSet(names, counts, ordered).ask), Inputs: observed(data)}
	if len(names) > 2 && slices.Min(counts) < 5 {
		problem.Warnings = []string{"a category has a count below 5, and its upper limit may then be too low; read its conservative limits"}
	}
	return problem, nil
}

// Generate implements [core.Equation].
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	weights, left, rng := in.Numbers("weight"), in.Numbers("total")[0], in.Seed.Rand()
	counts, through := make([]float64, len(weights)), floats.CumSum(make([]float64, len(weights)), weights)
	for i, weight := range slices.Backward(weights) {
		counts[i] = variate.Binomial(rng, left, min(weight/through[i], 1))
		left -= counts[i]
	}
	names := in.Columns[slices.IndexFunc(in.Columns, func(c core.Column) bool { return c.Name == "category" })]
	return []core.Column{names, {Name: "count", Numbers: counts}}, nil
}
