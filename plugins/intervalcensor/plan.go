package intervalcensor

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/npmle"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/sampler"
)

// Plan implements [core.Solver].
func (s *sample) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	method, err := request.Choose("gibbs")
	if err != nil {
		return core.Plan{}, err
	}
	at, quantiles := request.At, request.Quantiles
	if at == nil {
		if at = s.grid; !s.gridGiven {
			at = s.roundTimes()
		}
	}
	if quantiles == nil {
		quantiles = []float64{0.5}
	}
	rows := make([]npmle.Row, len(s.rows))
	for i, row := range s.rows {
		rows[i] = npmle.Row(row)
	}
	var estimate npmle.Estimate
	if s.steps != nil {
		estimate, err = censor.Likeliest(ctx, censor.Given(s.given, s.from))
	} else {
		estimate, err = npmle.Fit(ctx, rows)
	}
	if err != nil {
		return core.Plan{}, err
	}
	if request.Scores {
		return s.scores(estimate), nil
	}

	curve := core.Table{
		Name: "cdf", Title: "Share whose event has happened by the given time", Axes: [2]string{"time", "share with the event"},
		Key: core.Column{Name: "at", Numbers: at}, Shape: core.Within, Curve: true, Probability: true, Tested: true,
		Known: []core.Column{{Name: "npmle", Numbers: s.likeliest(estimate, at)}},
	}
	if s.survival {
		curve.Name, curve.Title, curve.Axes[1] = "survival", "Share with no event by the given time", "share with no event"
	}
	plan := core.Plan{Method: method, Warnings: s.cautions(estimate, at, quantiles, request.Guards()), Tables: []core.Table{curve, {
		Name: "quantiles", Title: "Quantiles: the time by which the given share have had the event", Axes: [2]string{1: "time"},
		Key: core.Column{Name: "p", Numbers: quantiles}, Shape: core.Within,
	}}}
	g := gibbs{sample: s, at: at, quantiles: quantiles}
	if s.steps == nil {
		g.sampler = sampler.New(s.rows, s.origin)
	} else if plan.Warnings = append(plan.Warnings, s.entryCautions()...); s.from > 0 {
		censor.Conditional(&plan, s.from)
	}
	if s.horizon > 0 {
		s.addMean(&plan, estimate)
	}
	if request.Guards() {
		g.whole = s.guard(&plan, request, rows, estimate)
	}
	plan.Gibbs = g
	return plan, nil
}

// addMean adds the table of the restricted mean.
func (s *sample) addMean(plan *core.Plan, estimate npmle.Estimate) {
	plan.Tables = append(plan.Tables, core.Table{
		Name: "parameters", Title: fmt.Sprintf("Mean time without the event, from %g to %g", s.from, s.horizon),
		Key: core.Column{Name: "name", Texts: []string{"restricted_mean"}}, Shape: core.Within,
	})
	if last := len(estimate.Left) - 1; math.IsInf(estimate.Right[last], 1) && estimate.Left[last] < s.horizon {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf("no unit was followed beyond %g, so the restricted mean to %g rests on a guess; read its limits, or give an earlier horizon",
			estimate.Left[last], s.horizon))
	}
}

// roundTimes returns the default points at which to report.
func (s *sample) roundTimes() []float64 {
	first, last := s.grid[0], s.grid[len(s.grid)-1]
	if times := slices.DeleteFunc(grid.Round(first, last), func(t float64) bool { return t <= s.origin }); len(times) > 0 {
		return times
	}
	return []float64{last}
}

func (s *sample) likeliest(estimate npmle.Estimate, at []float64) []float64 {
	values := make([]float64, len(at))
	for i, t := range at {
		if values[i] = estimate.At(t); !estimate.Converged {
			values[i] = math.NaN()
		} else if s.survival {
			values[i] = 1 - values[i]
		}
	}
	return values
}
