package bind

import (
	"context"
	"errors"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// allPairs is the most groups of which every pair is compared. More are each compared with the first.
const allPairs = 6

// Pair is a group, and an earlier one that it is compared with. They are indices of parts.
type Pair struct {
	Group, Versus int

	// Scores are two for each row of the first and then of the second, if their curves are to be tested.
	Scores [2][]float64
}

// pair lists the pairs of groups.
func (b *Binder) pair(ctx context.Context, plans *Plans) (err error) {
	references := len(plans.Parts)
	if references > allPairs {
		if references = 1; plans.Compares(Differences) && plans.Reports(Differences) {
			plans.Notes = append(plans.Notes, "there are more than six groups, so each is compared with the first only")
		}
	}
	tested := plans.Compares(Tests) && plans.Reports(Tests)
	for versus := range references {
		for group := versus + 1; group < len(plans.Parts) && err == nil; group++ {
			pair := Pair{Group: group, Versus: versus}
			if tested {
				pair.Scores, err = b.scores(ctx, joined(plans.Parts[group].Data, plans.Parts[versus].Data), plans.Request)
			}
			plans.Pairs = append(plans.Pairs, pair)
		}
	}
	return err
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
func (b *Binder) scores(ctx context.Context, data core.Data, request core.Request) (scores [2][]float64, err error) {
	g, err := b.bind(ctx, data)
	if err != nil {
		return scores, err
	}
	plan, err := g.ask(ctx, core.Request{Scores: true, Level: request.Level, Edition: request.Edition, Options: request.Options}, len(data.Freq))
	if err != nil {
		return scores, err
	}
	if !plan.Tables[0].PerRow || len(plan.Tables[0].Known) != len(scores) {
		return scores, errors.New("the model's plan is faulty: it does not give two scores for each row")
	}
	return [2][]float64{plan.Tables[0].Known[0].Numbers, plan.Tables[0].Known[1].Numbers}, nil
}
