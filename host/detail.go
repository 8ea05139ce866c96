package host

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
)

// Detail is what a figure needs beyond the tables of a result.
type Detail struct {
	At    []float64 // more points of the curve
	Units bool      // each row's own estimate
	Table string    // as in Settings
}

// detail asks the fit a second question, if Settings.Detail wants one. It returns nil if the model
// has no answer: no curve, say, or not at those points.
func (r *Result) detail(ctx context.Context, binder *bind.Binder, plans *bind.Plans, run *chains.Run, sampling chains.Settings) (*Result, error) {
	if r.Settings.Detail == nil {
		return nil, nil
	}
	detail := r.Settings.Detail(r)
	if detail.At == nil && (!detail.Units || r.Settings.Units) {
		return nil, nil
	}
	s := r.Settings
	s.Units, s.Table = s.Units || detail.Units, detail.Table
	q := plans.Question
	q.Request.Units, q.Table, q.UnitDraws, q.Announce, q.Earlier = s.Units, s.Table, false, nil, map[string]bind.Memory{}
	if detail.At != nil {
		q.Request.At = withPoints(plans.Parts[0], detail.At)
	}
	for _, part := range plans.Parts {
		q.Earlier[part.Label] = part.Memory
	}

	deep, err := binder.Pose(ctx, q)
	if err == nil && !maps.Equal(deep.Refused, plans.Refused) {
		return nil, nil
	}
	switch sampling.Keep, sampling.KeepAll, sampling.From = false, false, nil; {
	case err != nil:
	case run == nil || !deep.HasDraws():
		run = nil
	case run.Kept != nil:
		sampling.From = run.Kept
		run, err = chains.Read(ctx, deep.Parts, sampling)
	default:
		run, err = chains.Sample(ctx, deep.Parts, sampling)
	}
	if _, refused := errors.AsType[*core.InputError](err); refused {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	detailed := newResult(r.Model, s, binder.Data, deep)
	detailed.Sampling, detailed.Draws = r.Sampling, r.Draws
	detailed.tabulate(binder.Data, deep, run)
	return detailed, nil
}

// withPoints returns some more points of a curve, and those that are reported.
func withPoints(part bind.Part, more []float64) (at []float64) {
	every := 1
	for _, t := range part.Tables {
		if t.Key.Name == "at" {
			if at = append(at, t.Key.Numbers...); t.Likelihood != nil {
				every = 4 // each has limits to find, and those vary slowly
			}
		}
	}
	for points := range slices.Chunk(more, every) {
		at = append(at, points[0])
	}
	return slices.Compact(slices.Sorted(slices.Values(at)))
}
