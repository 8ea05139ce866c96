// Package host fits a model to a table. It is the library behind the fidhost
// command, and knows nothing of any one model.
//
// A model is any [core.Model]: a Go value in this process, or a plugin that
// packages discover and process have found and started.
package host

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/answer"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/fallback"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/judge"
	"github.com/fidhost/fidhost/host/table"
)

// Fit fits a model to data, or to its own example if data is nil. A fault in the
// data or the settings is a [core.InputError]. Chains that do not converge are no
// error: the result's Sampling and Warnings say so.
func Fit(ctx context.Context, model core.Model, data *table.Table, settings Settings) (*Result, error) {
	if err := settings.Check(); err != nil {
		return nil, err
	}
	description, err := model.Describe(ctx)
	if err != nil {
		return nil, err
	}
	settings, dataset, err := read(description, data, settings.resolved())
	if err != nil {
		return nil, err
	}
	fit := record{Model: description.Name, Version: description.Version, Data: dataset, Large: bind.IsLarge(dataset.Groups)}
	return fit.answer(ctx, model, description, settings)
}

// answer takes a question through the stages that follow reading: bind, sample, answer and judge.
// The record may have the draws of an earlier question.
func (fit record) answer(ctx context.Context, model core.Model, description core.Description, s Settings) (_ *Result, err error) {
	if s.New != nil {
		if fit.New, err = fit.Data.ReadNew(s.New); err != nil {
			return nil, err
		}
	}
	binder := &bind.Binder{Model: model, Data: fit.Data, New: fit.New}
	defer binder.Release(ctx)
	fit.Large = fit.Large && s.Draws == 0 && !s.KeepDraws
	plans, err := binder.Pose(ctx, fit.question(description, s))
	if err != nil {
		return nil, err
	}

	sampling, refitted := fit.sampling(plans, s)
	run, err := sample(ctx, plans, sampling, s)
	if err != nil {
		return nil, err
	}

	r := newResult(description, s, fit.Data, plans)
	if s.evidence {
		if r.likelihood, err = likelihoodOf(ctx, plans.Parts[0].Problem.Density); err != nil {
			return nil, err
		}
	}
	if s.New != nil {
		r.Notes = append(r.Notes, s.New.Notes...)
	}
	tables := r.tabulate(fit.Data, plans, run)
	verdict := judge.Judge(description.Name, plans, run, sampling, tables)
	r.Sampling = (*Sampling)(verdict.Sampling)
	r.Notes, r.Warnings = append(r.Notes, verdict.Notes...), append(r.Warnings, verdict.Warnings...)

	if s.KeepFit {
		r.Fitted = fit.keep(r, plans, run)
	}
	if refitted != "" {
		r.Notes = append(r.Notes, refitted+", so it was fitted again from the saved data")
	}
	r.keepDraws(plans, run)
	r.Detailed, err = r.detail(ctx, binder, plans, run, sampling)
	return r, err
}

// question returns what some settings ask.
func (fit record) question(model core.Description, s Settings) bind.Question {
	q := bind.Question{
		Request: core.Request{
			Level: 1 - 2*s.tail(), OneSided: s.Side != Both, At: s.At, Quantiles: s.Quantiles, Units: s.Units, Predict: s.Predict, Evidence: s.evidence,
			Method: s.Method, Edition: s.Edition, Options: fit.Data.Options, ESS: cmp.Or(s.ESS, float64(s.Draws)), Seed: core.Seed{s.Seed}, Threads: s.Threads,
		},
		Derive: s.Derive, Table: s.Table, Level: s.Level, Tail: s.tail(),
		Large: fit.Large, UnitDraws: s.KeepUnitDraws, AllGroups: s.AllGroups, Announce: s.Announce,
	}
	if fit.Kept != nil && model.Version == fit.Version {
		q.Earlier, q.Announce = fit.Groups, nil
	}
	return q
}

// sampling returns the settings of the chains. If the draws of an earlier question cannot serve, it also says why.
func (fit record) sampling(plans *bind.Plans, s Settings) (settings chains.Settings, why string) {
	all := func(test func(bind.Part) bool) bool {
		return !slices.ContainsFunc(plans.Parts, func(p bind.Part) bool { return !test(p) })
	}
	answers := all(func(p bind.Part) bool { return p.Answers })
	settings = chains.Settings{
		Chains: s.Chains, Threads: s.Threads, Seed: core.Seed{s.Seed}, Draws: s.Draws, ESS: s.ESS, Warmup: s.Warmup,
		Keep: answers && (s.KeepFit || s.Detail != nil), KeepAll: s.KeepUnitDraws, Progress: s.Progress,
	}
	switch {
	case fit.Result == nil: // this is the first question
	case !answers:
		why = "model " + fit.Model + " cannot answer from saved draws"
	case fit.Result.Method != plans.Method:
		why = "this needs the method " + plans.Method
	case fit.Kept == nil && fit.Result.Sampling != nil:
		why = "the draws of this fit were too large to save"
	case fit.Kept == nil:
	case !all(func(p bind.Part) bool { return p.Restored && fit.Kept.Thetas[p.Label] != nil }):
		why = "model " + fit.Model + " has changed since the fit was saved"
	default:
		settings.From = fit.Kept
	}
	return settings, why
}

// sample runs the chains, if anything needs them. Otherwise the run is nil.
func sample(ctx context.Context, plans *bind.Plans, settings chains.Settings, s Settings) (*chains.Run, error) {
	needed := s.KeepDraws || s.Traces || plans.NeedDraws() && s.Table != bind.Tests
	switch {
	case s.KeepDraws && !plans.HasDraws():
		return nil, core.Refuse("method %s makes no draws; leave out --save-draws", plans.Method)
	case !needed, !plans.HasDraws(), s.evidence && s.Quantiles == nil:
		return nil, nil
	}
	return chains.Sample(ctx, plans.Parts, settings)
}

// newResult returns one with all that is known before sampling.
func newResult(model core.Description, s Settings, d *input.Dataset, plans *bind.Plans) *Result {
	if model.Axes == nil {
		model.Axes = fallback.Axes
	}
	r := &Result{
		Model: model, Method: plans.Method, Settings: s, Options: d.Options,
		Notes: slices.Concat(d.Notes, plans.Notes), Warnings: slices.Concat(d.Warnings, plans.Warnings), readNotes: d.Notes,
		Data: Data{Source: d.Source, Example: d.Example, Rows: d.Rows, Dropped: d.Dropped, Units: d.Units, Columns: maps.Clone(d.Columns), Unused: slices.Clone(d.Unused)},
	}
	for i := 0; s.By != "" && i < len(d.Groups); i++ {
		g := d.Groups[i]
		r.Data.Groups = append(r.Data.Groups, Group{Label: g.Label, Units: g.Units, Refused: plans.Refused[g.Label]})
	}
	for _, p := range plans.Parts {
		sample := Sample{Label: p.Label, Data: p.Data, Regression: p.Problem.Regression}
		if c := p.Problem.Counts; c != nil && !c.Common && len(c.Raw) == len(p.Freq) {
			sample.Raw, sample.Range = c.Raw, [2]float64{c.Min, c.Max}
		}
		r.Samples, r.evidence = append(r.Samples, sample), p.Sampler.Evidence
	}
	return r
}

// tabulate sets the tables, and returns the whole answer.
func (r *Result) tabulate(d *input.Dataset, plans *bind.Plans, run *chains.Run) answer.Answer {
	settings := answer.Settings{OnlyLower: r.Settings.Side == Lower, OnlyUpper: r.Settings.Side == Upper}
	if plans.Parts[0].Ranked && plans.Has(func(t bind.Table) bool { return t.PerRow && plans.Reports(t.Name) }) {
		d.FindLabels()
		if settings.Labels = d.Labels.Texts; d.Labels.Name != "" {
			r.Data.Columns["label"] = d.Labels.Name
			r.Data.Unused = slices.DeleteFunc(r.Data.Unused, func(unused string) bool { return unused == d.Labels.Name })
		}
	}
	a := answer.Write(plans, run, settings)
	for _, t := range a.Tables {
		r.Tables = append(r.Tables, Table(t))
	}
	return a
}
