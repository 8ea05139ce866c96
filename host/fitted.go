package host

import (
	"context"
	"reflect"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/replicate"
)

// Fitted is a fit that can be asked more, now or after it is saved. It holds the data as they were
// read, and the draws of θ.
type Fitted struct{ record record }

// record is the content of a saved fit. Every field that it reaches is part of that format.
type record struct {
	Model, Version string // of the plugin
	Data           *input.Dataset
	New            []core.Column // the covariates of the rows to predict
	Large          bool          // as in bind.Question

	// The last question, and what it left.
	Settings Settings
	Result   *reply
	Groups   map[string]bind.Memory
	Kept     *chains.Kept // nil if there are no draws, or they cannot answer another question
}

// reply is the part of a [Result] that its question decides.
type reply struct {
	Method          string
	Data            Data
	Tables          []Table
	Sampling        *Sampling
	Notes, Warnings []string
}

// keep returns the fit with a result as its last.
func (fit record) keep(r *Result, plans *bind.Plans, run *chains.Run) *Fitted {
	fit.Settings, fit.Version = r.Settings, r.Model.Version
	fit.Settings.New, fit.Settings.Detail, fit.Settings.Progress, fit.Settings.Announce = nil, nil, nil, nil
	fit.Settings.KeepDraws, fit.Settings.KeepUnitDraws, fit.Settings.KeepFit, fit.Settings.Traces, fit.Settings.Threads = false, false, false, false, 0
	fit.Result = &reply{r.Method, r.Data, r.Tables, r.Sampling, slices.Clip(r.Notes), slices.Clip(r.Warnings)}
	if run != nil || plans.Earlier == nil || !plans.Parts[0].Restored { // otherwise the earlier draws still stand
		fit.Groups, fit.Kept = map[string]bind.Memory{}, nil
		for _, part := range plans.Parts {
			part.Sampler.Start = nil
			fit.Groups[part.Label] = part.Memory
		}
	}
	if run != nil {
		fit.Kept = run.Kept
	}
	if plans.Parts[0].Ranked {
		fit.Data.FindLabels()
	}
	return &Fitted{fit}
}

// Model returns the name of the model that was fitted.
func (f *Fitted) Model() string { return f.record.Model }

// Settings returns those of the fit, from which to make a question.
func (f *Fitted) Settings() Settings {
	s := f.record.Settings
	s.Threads = Defaults().Threads
	return s
}

// Ask answers a question from the fit's draws, and extends the chains if those are too few for it. The
// settings that say what is fitted, and the chains' number, seed and warm-up, stay the fit's own. If
// the draws cannot answer, the model is fitted again, and a note says so.
func (f *Fitted) Ask(ctx context.Context, model core.Model, question Settings) (*Result, error) {
	s, q := f.record.Settings, question
	s.Level, s.Side, s.At, s.Quantiles, s.Derive, s.Table = q.Level, q.Side, q.At, q.Quantiles, q.Derive, q.Table
	s.Units, s.Predict, s.New, s.ESS, s.Draws = q.Units, q.Predict, q.New, q.ESS, q.Draws
	s.KeepDraws, s.KeepUnitDraws, s.Traces = q.KeepDraws, q.KeepUnitDraws, q.Traces
	isTheFitsOwn := reflect.DeepEqual(s.resolved(), f.record.Settings.resolved()) && q.Detail == nil
	s.KeepFit, s.Threads, s.Detail, s.Progress, s.Announce = q.KeepFit, q.Threads, q.Detail, q.Progress, q.Announce
	if err := s.Check(); err != nil {
		return nil, err
	}
	description, err := model.Describe(ctx)
	if err != nil {
		return nil, err
	}
	if !isTheFitsOwn {
		return f.record.answer(ctx, model, description, s.resolved())
	}
	last := f.record.Result
	r := &Result{
		Model: description, Method: last.Method, Settings: s, Options: f.record.Data.Options, Data: last.Data,
		Tables: last.Tables, Sampling: last.Sampling, Notes: last.Notes, Warnings: last.Warnings,
	}
	if r.Model.Version = f.record.Version; s.KeepFit {
		r.Fitted = f
	}
	return r, nil
}

// Simulate returns a new data set from the fitted model, in the columns of the fit's own file. Its
// responses are new, and its covariates, sizes and censoring are like the data's. The model must be a [core.Equation].
func (f *Fitted) Simulate(ctx context.Context, model core.Model, seed core.Seed) ([]core.Column, error) {
	description, err := model.Describe(ctx)
	if err != nil {
		return nil, err
	}
	equation, ok := model.(core.Equation)
	if !ok || description.Inputs == nil {
		return nil, core.Refuse("model %s has no data-generating equation, so it cannot be simulated", description.Name)
	}
	binder := &bind.Binder{Model: model, Data: f.record.Data, New: f.record.New}
	defer binder.Release(ctx)
	s := f.Settings()
	s.Table, s.Units, s.Derive = "", false, nil
	q := f.record.question(description, s)
	q.NoLimits = true
	plans, err := binder.Pose(ctx, q)
	if err != nil {
		return nil, err
	}
	sampling, _ := f.record.sampling(plans, s)
	run, err := sample(ctx, plans, sampling, s)
	if err != nil {
		return nil, err
	}
	return replicate.Simulate(ctx, description, equation, f.record.Data, plans, run, seed)
}
