package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/simulate"
	"github.com/fidhost/fidhost/host/table"
)

// worker keeps a process of each plugin for many replicates.
type worker struct {
	Runner
	study   *Study
	edition core.Edition
	plugins map[string]*process.Process
}

// start starts those of a cell's plugins that are not running.
func (w *worker) start(ctx context.Context, c *cell) error {
	if w.plugins == nil {
		w.plugins = map[string]*process.Process{}
	}
	for _, model := range append([]host.Candidate{{Name: c.model}}, c.compared...) {
		if w.plugins[model.Name] != nil {
			continue
		}
		found, err := w.Search.Find(model.Name)
		if err != nil {
			return err
		}
		p, err := process.Start(ctx, found, w.Timeout)
		if err != nil {
			return err
		}
		w.plugins[model.Name] = p
	}
	return nil
}

func (w *worker) stop() {
	for _, p := range w.plugins {
		_ = p.Close() // an offence has already failed the call that it came in
	}
	w.plugins = nil
}

func (w *worker) fit(ctx context.Context, c *cell, data *table.Table, settings host.Settings) (*host.Result, error) {
	if settings.AllGroups = true; c.compared == nil {
		return host.Fit(ctx, w.plugins[c.model], data, settings)
	}
	candidates := slices.Clone(c.compared)
	for i := range candidates {
		candidates[i].Model = w.plugins[candidates[i].Name]
	}
	return host.Compare(ctx, candidates, data, settings)
}

// run returns a replicate's result, which may be that it failed. A plugin's fault could be
// left over from another replicate, so it counts only if it recurs in a new process. A
// plugin that is killed from outside never counts.
func (w *worker) run(ctx context.Context, j job, simulator *simulate.Simulator) (result replicate, err error) {
	c := w.study.cells[j.cell]
	seed := core.Seed{w.study.Seed}.Derive(fmt.Sprintf("scenario %q, n %d, replicate %d", c.scenario, c.n(), j.index))
	for range 2 {
		if err := w.start(ctx, c); err != nil {
			return result, err
		}
		result, err = w.replicate(ctx, c, simulator, seed)
		if _, fatal := errors.AsType[fileFault](err); err == nil || fatal || ctx.Err() != nil {
			return result, err
		}
		if isRefusal(err) || errors.Is(err, errUndefined) {
			break
		}
		w.stop()
	}
	cause, _, _ := strings.Cut(err.Error(), "\n")
	if errors.Is(err, process.ErrKilled) {
		return result, fmt.Errorf("scenario %s, replicate %d was not saved: %s. A limit of time or memory may have ended it; raise that, and resume", c.scenario, j.index+1, cause)
	}
	return replicate{Failure: cause}, nil
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*core.InputError](err)
	return ok
}

func (w *worker) replicate(ctx context.Context, c *cell, simulator *simulate.Simulator, seed core.Seed) (result replicate, err error) {
	sample, err := simulator.Sample(ctx, w.plugins[c.model], seed)
	if isRefusal(err) {
		return result, w.study.faultIn(c, err)
	} else if err != nil {
		return result, err
	}
	settings, data, heldOut := c.settings, host.Table{Columns: sample.Data}, 0.0
	if settings.Seed, settings.Edition = seed.Derive("fit")[0], w.edition; c.holdOut {
		if data, heldOut, settings.New, err = holdOut(data, slices.ContainsFunc(c.targets, func(t target) bool { return t.truth == "" })); err != nil {
			return result, w.study.faultIn(c, err)
		}
	}
	if c.compared == nil && !slices.ContainsFunc(c.targets, func(t target) bool { return t.table != "tests" }) {
		settings.Table = "tests" // which needs no draws
	}
	rows, err := table.FromColumns("the simulated data", data.Columns)
	if err != nil {
		return result, err
	}
	fitted, err := w.fit(ctx, c, rows, settings)
	if err != nil {
		return result, err
	}
	result.Warned, result.Unconverged = len(fitted.Warnings) > 0, fitted.Sampling != nil && !fitted.Sampling.Converged
	for _, t := range c.targets {
		score, err := t.score(fitted, sample, heldOut)
		if errors.Is(err, errUndefined) {
			return result, fmt.Errorf("%s: %w", t.label, err)
		} else if err != nil {
			return result, w.study.faultIn(c, fmt.Errorf("target %s: %w", t.label, err))
		}
		result.Scores = append(result.Scores, score)
	}
	return result, nil
}

// holdOut takes off the last row, as a value to predict and its covariates. The value is
// not needed if every target has a truth of its own.
func holdOut(all host.Table, needed bool) (rest host.Table, value float64, covariates *table.Table, err error) {
	rows := make([]int, all.Len())
	for i := range rows {
		rows[i] = i
	}
	last := all.Pick(rows[len(rows)-1:]).Columns
	known := slices.DeleteFunc(slices.Clone(last), func(c core.Column) bool { return c.Role == "" })
	last = slices.DeleteFunc(last, func(c core.Column) bool { return c.Role != "" })
	if len(last) == 1 && last[0].Numbers != nil {
		value = last[0].Numbers[0]
	} else if needed {
		return rest, 0, nil, errors.New("a prediction can be scored only on exact values in one group")
	}
	if len(known) > 0 {
		covariates, err = table.FromColumns("the row to predict", known)
	}
	return all.Pick(rows[:len(rows)-1]), value, covariates, err
}
