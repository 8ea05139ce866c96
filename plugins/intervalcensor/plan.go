package intervalcensor

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/npmle"
)

func (s *sample) ask(ctx context.Context, request core.Request) (core.Plan, error) {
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
	estimate, err := s.maximumLikelihood(ctx)
	if err != nil {
		return core.Plan{}, err
	}
	if request.Scores {
		return s.scores(estimate), nil
	}

	shares := core.Table{
		Name: "cdf", Kind: core.CDFTable, Title: "Share whose event has happened by the given time", Axes: [2]string{"time", "share with the event"},
		Key: core.Column{Name: "at", Numbers: at}, Shape: core.Within, Curve: true, Probability: true, Tested: true,
		Known:  []core.Column{{Name: "npmle", Kind: core.LikeliestColumn, Heading: "likeliest", Numbers: s.likeliest(estimate, at)}},
		Reader: s.reader(s.readAt(at, request), (*curve).appendShare),
	}
	if s.survival {
		shares.Name, shares.Kind = "survival", core.SurvivalTable
		shares.Title, shares.Axes[1] = "Share with no event by the given time", "share with no event"
	}
	plan := core.Plan{Method: method, Prepare: s.prepare, Warnings: s.cautions(estimate, at, quantiles, request.Guards()), Tables: []core.Table{shares, {
		Name: "quantiles", Kind: core.QuantileTable, Title: "Quantiles: the time by which the given share have had the event", Axes: [2]string{1: "time"},
		Key: core.Column{Name: "p", Numbers: quantiles}, Shape: core.Within, Reader: s.reader(quantiles, (*curve).appendQuantile),
	}}}
	if s.steps != nil {
		if plan.Warnings = append(plan.Warnings, s.entryCautions()...); s.from > 0 {
			censor.Conditional(&plan, s.from)
		}
	}
	if s.horizon > 0 {
		s.addMean(&plan, estimate)
	}
	if request.Guards() {
		s.guard(&plan, request, estimate)
	}
	return plan, nil
}

// readAt returns where to read the curve for some times. As published, the gap before the first row's end may all lie at time 0,
// so the default reads that time from just before it.
func (s *sample) readAt(at []float64, request core.Request) []float64 {
	at = slices.Clone(at)
	for i, t := range at {
		if request.Guards() && s.isBeforeAnyEvent(t) {
			at[i] = math.Inf(-1)
		}
	}
	return at
}

func (s *sample) maximumLikelihood(ctx context.Context) (npmle.Estimate, error) {
	if s.steps != nil {
		return censor.Likeliest(ctx, censor.Given(s.given, s.from))
	}
	return npmle.Fit(ctx, s.npmleRows())
}

func (s *sample) npmleRows() []npmle.Row {
	rows := make([]npmle.Row, len(s.rows))
	for i, row := range s.rows {
		rows[i] = npmle.Row(row)
	}
	return rows
}

// inputs gives a simulation times from that estimate, spread evenly over each of its intervals. With
// delayed entry, each is beyond its row's entry.
func (s *sample) inputs(ctx context.Context, fit core.Estimates) ([]core.Column, error) {
	e, err := s.maximumLikelihood(ctx)
	if err != nil {
		return nil, err
	}
	times := fit.Drawn("time", func(u float64) float64 { return u })
	for i, u := range times.Numbers {
		entry := s.given[fit.Rows[i]].Entry
		before := e.At(entry)
		share := before + u*(1-before)
		j := max(sort.SearchFloat64s(e.CDF, share), 1) - 1
		if times.Numbers[i] = math.Inf(1); j < len(e.Right) && entry < e.Right[j] {
			times.Numbers[i] = e.Left[j] + (share-e.CDF[j])/e.Mass(j)*(e.Right[j]-e.Left[j])
			times.Numbers[i] = max(times.Numbers[i], math.Nextafter(max(e.Left[j], entry), e.Right[j]))
		}
		if s.closed {
			times.Numbers[i] = math.Ceil(times.Numbers[i])
		}
	}
	return []core.Column{times}, nil
}

// addMean adds the table of the restricted mean.
func (s *sample) addMean(plan *core.Plan, estimate npmle.Estimate) {
	plan.Tables = append(plan.Tables, core.Table{
		Name: "parameters", Kind: core.ParameterTable, Title: fmt.Sprintf("Mean time without the event, from %g to %g", s.from, s.horizon),
		Key: core.Column{Name: "name", Texts: []string{"restricted_mean"}}, Shape: core.Within, Reader: s.reader([]float64{s.horizon}, (*curve).appendMean),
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
