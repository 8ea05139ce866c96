package host

import (
	"context"
	"errors"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/host/internal/permute"
)

const testsTable = "tests"

func (f *fitting) hasTests() bool {
	return len(f.parts) > 1 && f.hasTable(func(t core.Table) bool { return t.Tested })
}

// test asks of each pair of groups whether their curves differ.
func (f *fitting) test(ctx context.Context) error {
	if !f.hasTests() || !f.reports(testsTable) {
		return nil
	}
	for group, versus := range f.pairs {
		both := joined(group.Data, versus.Data)
		scores, err := f.scores(ctx, both)
		if err != nil {
			return err
		}
		rng := core.Seed{f.Settings.Seed}.Derive("test").Derive(group.Label).Derive(versus.Label).Rand()
		p := permute.Test(rng, scores, both.Freq, len(group.Freq))
		f.add(Table{
			Name: testsTable, Title: "Whether the curves differ, by one being higher or by crossing (a small p_value says that they do)", Keys: 1,
			Columns: []core.Column{label("name", "curves"), {Name: "p_value", Numbers: []float64{p}}},
		}, label("group", group.Label), label("versus", versus.Label))
	}
	return nil
}

// joined returns the rows of one data set, and then those of another.
func joined(a, b core.Data) core.Data {
	both := core.Data{Freq: slices.Concat(a.Freq, b.Freq)}
	for j, c := range a.Columns {
		c.Numbers, c.Texts = slices.Concat(c.Numbers, b.Columns[j].Numbers), slices.Concat(c.Texts, b.Columns[j].Texts)
		both.Columns = append(both.Columns, c)
	}
	return both
}

// scores returns a model's two for each row.
func (f *fitting) scores(ctx context.Context, data core.Data) (scores [2][]float64, err error) {
	problem, err := f.bind(ctx, data)
	if err != nil {
		return scores, err
	}
	solver, err := engine.For(problem)
	if err != nil {
		return scores, err
	}
	plan, err := solver.Plan(ctx, core.Request{Scores: true, Level: f.Settings.Level, Edition: f.Settings.Edition, Options: f.Options})
	if err != nil {
		return scores, err
	}
	if checkPlan(plan, len(data.Freq)) != nil || !plan.Tables[0].PerRow || len(plan.Tables[0].Known) != len(scores) {
		return scores, errors.New("the model's plan is faulty: it does not give two scores for each row")
	}
	return [2][]float64{plan.Tables[0].Known[0].Numbers, plan.Tables[0].Known[1].Numbers}, nil
}
