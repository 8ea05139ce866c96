package mnm

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/plugins/mnm/internal/cochran"
)

// addOverall adds the means' own mean and standard deviation to a plan, and a new mean if that is
// wanted. Their limits are solved for, and draws are made only on request.
func (t standard) addOverall(ctx context.Context, plan *core.Plan, request core.Request) error {
	if floats.Sum(t.freq) < 2 {
		if request.Predict {
			return core.Refuse("--predict needs at least two rows, to see how the means vary; leave it out")
		}
		return nil
	}
	fit, tail := cochran.New(t.x, t.se, t.freq), (1-request.Level)/2
	solved := func(quantiles ...func(p float64) float64) []core.Column {
		columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
		for j, p := range []float64{0.5, tail, 1 - tail} {
			for _, quantile := range quantiles {
				columns[j].Numbers = append(columns[j].Numbers, quantile(p))
			}
		}
		return columns
	}
	overall := core.Table{
		Name: "parameters", Kind: core.ParameterTable, Key: core.Column{Name: "name", Texts: []string{"mean", "sd"}}, Shape: core.Point, Reader: core.PartOfTheta(0),
		Known: solved(func(p float64) float64 { return t.restore(fit.Mean(p)) }, func(p float64) float64 { return t.unit * fit.SD(p) }),
	}
	i := slices.IndexFunc(plan.Tables, func(t core.Table) bool { return t.Name == overall.Name })
	plan.Tables[i].Title = fmt.Sprintf("Overall mean, sd of the true means, and share of them over %g standard errors from 0 (outliers)", request.Options.Numbers["beyond"])
	plan.Tables[i].Axes = [2]string{}
	plan.Tables = slices.Insert(plan.Tables, i+1, overall)
	if request.Predict {
		next := solved(func(p float64) float64 { return t.restore(fit.Next(p)) })
		if fit.Heavy { // a normal would stop short of the far means
			pool, err := t.pool(ctx, request.Seed)
			if err != nil {
				return err
			}
			lower, upper := pool.Next().Limits(tail)
			next[1].Numbers[0], next[2].Numbers[0] = min(next[1].Numbers[0], t.restore(lower)), max(next[2].Numbers[0], t.restore(upper))
		}
		prediction := engine.Prediction(1, core.PartOfTheta(2))
		prediction.Title, prediction.Known = "Prediction of the true mean of one new row", next
		plan.Tables = append(plan.Tables, prediction)
	}
	if fit.SD(1-tail) == 0 {
		plan.Warnings = append(plan.Warnings, "the rows differ less than their standard errors alone would make them, so the upper limit of sd is 0, which is too low to trust; "+
			"check that the errors are not overstated, and that no rows are copies or share their data")
	}
	if plan.Prepare = t.overallDraws(fit); fit.Heavy {
		plan.Warnings = append(plan.Warnings, "a few means lie far from the rest, so the limits of sd are widened, and may still fall short; those of each row's mean allow for that")
	}
	return nil
}

// overallDraws makes independent draws of θ: the mean, the standard deviation and a new mean.
func (t standard) overallDraws(fit *cochran.Fit) func(context.Context) (core.Sampler, error) {
	return core.Ready(func(_ context.Context, seed core.Seed, _ int) (core.Path, error) {
		rng := seed.Rand()
		return core.EachTheta(func(ctx context.Context, dst []float64, _ bool) ([]float64, error) {
			mean, sd, next := fit.Draw(rng)
			return append(dst, t.restore(mean), t.unit*sd, t.restore(next)), core.Working(ctx)
		}), nil
	})
}

// inputs gives a simulation new means, from their fitted distribution.
func (s *sample) inputs(ctx context.Context, fit core.Estimates) ([]core.Column, error) {
	t, err := s.standard()
	if err != nil {
		return nil, err
	}
	pool, err := t.pool(ctx, core.Seed{})
	if err != nil {
		return nil, err
	}
	next := pool.Next()
	return []core.Column{fit.Drawn("mean", func(u float64) float64 { return t.restore(next.Quantile(u)) })}, nil
}
