package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/simulate"
	"github.com/fidhost/fidhost/host/table"
)

// Shard is the Ith of N parts of a study, from 1. Each has a like share of every scenario.
type Shard struct{ I, N int }

// Whole is all of a study.
var Whole = Shard{1, 1}

// job is a replicate to run.
type job struct{ cell, index int }

func (j job) shard(n int) int { return (j.cell+j.index)%n + 1 }

// Runner says how to run replicates. None of it affects their results.
type Runner struct {
	Plugin   discover.Plugin
	Timeout  time.Duration
	Threads  int
	Progress func(done, total int64) // may be nil
}

// Run runs and saves the replicates of a shard that the work lacks. They are taken across the
// scenarios in turn, so that the pace is steady and a fault in any of them shows at once.
func (r Runner) Run(ctx context.Context, work *Work, shard Shard) error {
	s := work.study
	jobs := slices.DeleteFunc(work.missing(), func(j job) bool { return j.shard(shard.N) != shard.I })
	if len(jobs) == 0 {
		return nil
	}
	var model core.Description
	err := process.With(ctx, r.Plugin, r.Timeout, func(p *process.Process) (err error) {
		model, err = p.Describe(ctx)
		return err
	})
	if err != nil {
		return err
	}
	simulators := make([]*simulate.Simulator, len(s.cells))
	for i, c := range s.cells {
		if simulators[i], err = simulate.New(model, c.design); err != nil {
			return s.faultIn(c, err)
		}
	}

	log := work.newLog(shard, model.Version)
	defer log.close()
	var next, done atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(max(r.Threads, 1), len(jobs)) {
		group.Go(func() error {
			w := worker{Runner: r, study: s}
			defer w.stop()
			for i := next.Add(1) - 1; i < int64(len(jobs)); i = next.Add(1) - 1 {
				result, err := w.run(ctx, jobs[i], simulators[jobs[i].cell])
				if err == nil {
					err = log.add(jobs[i], result)
				}
				if err != nil {
					return err
				}
				if r.Progress != nil {
					r.Progress(done.Add(1), int64(len(jobs)))
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// fileFault is a fault of the study file, and not of one replicate.
type fileFault struct{ error }

func (f fileFault) Unwrap() error { return f.error }

func (s *Study) faultIn(c *cell, err error) error {
	return fileFault{core.Refuse("%s, scenario %s: %v", s.path, c.scenario, err)}
}

// worker keeps one plugin process for many replicates.
type worker struct {
	Runner
	study  *Study
	plugin *process.Process
}

func (w *worker) stop() {
	if w.plugin != nil {
		_ = w.plugin.Close() // an offence has already failed the call that it came in
	}
	w.plugin = nil
}

// run returns a replicate's result, which may be that it failed. A plugin's fault could be
// left over from another replicate, so it counts only if it recurs in a new process.
func (w *worker) run(ctx context.Context, j job, simulator *simulate.Simulator) (result replicate, err error) {
	c := w.study.cells[j.cell]
	seed := core.Seed{w.study.Seed}.Derive(fmt.Sprintf("scenario %q, n %d, replicate %d", c.scenario, c.n(), j.index))
	for range 2 {
		if w.plugin == nil {
			if w.plugin, err = process.Start(ctx, w.Plugin, w.Timeout); err != nil {
				return result, err
			}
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
	return replicate{Failure: cause}, nil
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*core.InputError](err)
	return ok
}

func (w *worker) replicate(ctx context.Context, c *cell, simulator *simulate.Simulator, seed core.Seed) (result replicate, err error) {
	sample, err := simulator.Sample(ctx, w.plugin, seed)
	if isRefusal(err) {
		return result, w.study.faultIn(c, err)
	} else if err != nil {
		return result, err
	}
	settings, data, heldOut := c.settings, host.Table{Columns: sample.Data}, 0.0
	if settings.Seed = seed.Derive("fit")[0]; c.holdOut {
		if data, heldOut, settings.New, err = holdOut(data); err != nil {
			return result, w.study.faultIn(c, err)
		}
	}
	rows, err := table.FromColumns("the simulated data", data.Columns)
	if err != nil {
		return result, err
	}
	fitted, err := host.Fit(ctx, w.plugin, rows, settings)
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

// holdOut takes off the last row, as a value to predict and its covariates.
func holdOut(all host.Table) (rest host.Table, value float64, covariates *table.Table, err error) {
	rows := make([]int, all.Len())
	for i := range rows {
		rows[i] = i
	}
	last := all.Pick(rows[len(rows)-1:]).Columns
	known := slices.DeleteFunc(slices.Clone(last), func(c core.Column) bool { return c.Role == "" })
	last = slices.DeleteFunc(last, func(c core.Column) bool { return c.Role != "" })
	if len(last) != 1 || last[0].Numbers == nil {
		return rest, 0, nil, errors.New("a prediction can be scored only on exact values in one group")
	}
	if len(known) > 0 {
		covariates, err = table.FromColumns("the row to predict", known)
	}
	return all.Pick(rows[:len(rows)-1]), last[0].Numbers[0], covariates, err
}
