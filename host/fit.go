// Package host fits a model to a table. It is the library behind the fidhost
// command, and knows nothing of any one model.
//
// A model is any [core.Model]: a Go value in this process, or a plugin that
// packages discover and process have found and started.
package host

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/input"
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
	result := &Result{Model: description, Settings: settings.resolved()}
	rows, err := result.read(data)
	if err != nil {
		return nil, err
	}

	merged := rows.Merged()
	problem, err := model.Bind(ctx, merged.Data, result.Options)
	if err != nil {
		return nil, locate(ctx, err, model, result.Options, rows, merged)
	}
	if problem.Release != nil {
		defer problem.Release(ctx)
	}
	plan, err := makePlan(ctx, problem, result.Settings, len(merged.Freq))
	if err != nil {
		return nil, err
	}
	result.Method, result.Notes = plan.Method, problem.Notes
	result.Warnings = slices.Concat(result.Warnings, problem.Warnings, plan.Warnings)

	run, err := sample(ctx, plan, result.Settings)
	if err != nil {
		return nil, err
	}
	result.tabulate(plan, run, merged)
	if slices.ContainsFunc(plan.Tables, isSampled) {
		result.judge(run)
	}
	if result.Settings.KeepDraws {
		result.keepDraws(plan, run, merged)
	}
	return result, nil
}

// read holds the options and the data to the model's description.
func (r *Result) read(data *table.Table) (rows input.Rows, err error) {
	if r.Options, err = input.Options(r.Model, r.Settings.Options); err != nil {
		return rows, err
	}
	if data == nil {
		if r.Model.Example.CSV == "" {
			return rows, core.Refuse("model %s has no example; give a file with --data", r.Model.Name)
		}
		r.Data.Example = r.Model.Example.Note
		if data, err = table.Read(strings.NewReader(r.Model.Example.CSV), "the built-in example"); err != nil {
			return rows, err
		}
	}
	casting, err := input.Cast(r.Model, data, r.Settings.Columns)
	if err != nil {
		return rows, err
	}
	if rows, err = casting.Read(); err != nil {
		return rows, err
	}
	r.Data.Source, r.Data.Rows, r.Data.Units = data.Source, len(data.Lines), rows.Units
	r.Data.Columns, r.Data.Unused, r.Warnings = casting.Headers(), casting.Unused(), casting.Warnings()
	return rows, nil
}

// locate turns a model's refusal of a merged row into that of a line. It binds
// the rows again in the file's order, so that the line is the first at fault.
func locate(ctx context.Context, err error, model core.Model, options core.Options, rows, merged input.Rows) error {
	refusal, ok := errors.AsType[*core.InputError](err)
	if !ok || refusal.Row < 1 || refusal.Row > len(merged.Lines) {
		return err
	}
	line := merged.Lines[refusal.Row-1]
	problem, err := model.Bind(ctx, rows.Data, options)
	if first, ok := errors.AsType[*core.InputError](err); ok && first.Row >= 1 && first.Row <= len(rows.Lines) {
		refusal, line = first, rows.Lines[first.Row-1]
	} else if problem.Release != nil {
		problem.Release(ctx)
	}
	return core.Refuse("%s line %d: %s", rows.Source, line, refusal.Message)
}

func makePlan(ctx context.Context, problem core.Problem, s Settings, rows int) (core.Plan, error) {
	solver, err := engine.For(problem)
	if err != nil {
		return core.Plan{}, err
	}
	plan, err := solver.Plan(ctx, core.Request{Level: s.Level, At: s.At, Quantiles: s.Quantiles, Units: s.Units})
	if err != nil {
		return core.Plan{}, err
	}
	if err := checkPlan(plan, rows); err != nil {
		return core.Plan{}, fmt.Errorf("the model's plan is faulty: %w", err)
	}
	var names []string
	for _, t := range plan.Tables {
		names = append(names, t.Name)
	}
	if s.Table != "" && !slices.Contains(names, s.Table) {
		return core.Plan{}, core.Refuse("--table %s: this fit has no such table, only %s. Where a model has them, "+
			"--quantile adds quantiles, and --table units gives each row's own estimate", s.Table, strings.Join(names, " and "))
	}
	return plan, nil
}

// sample runs the chains, or returns nil if nothing needs them.
func sample(ctx context.Context, plan core.Plan, s Settings) (*chains.Run, error) {
	switch {
	case s.KeepDraws && plan.Width() == 0:
		return nil, core.Refuse("method %s makes no draws; leave out --save-draws", plan.Method)
	case !s.KeepDraws && !slices.ContainsFunc(plan.Tables, isSampled):
		return nil, nil
	}
	return chains.Sample(ctx, plan, chains.Settings{
		Chains: s.Chains, Threads: s.Threads, Seed: core.Seed{s.Seed},
		Draws: s.Draws, ESS: s.ESS, Warmup: s.Warmup,
		KeepAll: s.KeepUnitDraws, Progress: s.Progress,
	})
}
