package study

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/simulate"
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
	Search   discover.Search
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
	simulators, versions, err := r.prepare(ctx, s)
	if err != nil {
		return err
	}
	log := work.newLog(shard, versions)
	defer log.close()
	var next, done atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(max(r.Threads, 1), len(jobs)) {
		group.Go(func() error {
			w := worker{Runner: r, study: s, edition: log.head.edition()}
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

// prepare checks each scenario against its model, and returns the versions of all the programs.
func (r Runner) prepare(ctx context.Context, s *Study) (simulators []*simulate.Simulator, versions string, err error) {
	w := worker{Runner: r}
	defer w.stop()
	programs := []string{"fidhost " + core.Version}
	for _, c := range s.cells {
		if err := w.start(ctx, c); err != nil {
			return nil, "", err
		}
		model, err := w.plugins[c.model].Describe(ctx)
		if err != nil {
			return nil, "", err
		}
		simulator, err := simulate.New(model, c.design)
		if err != nil {
			return nil, "", s.faultIn(c, err)
		}
		if simulators = append(simulators, simulator); !slices.Contains(programs, c.model+" "+model.Version) {
			programs = append(programs, c.model+" "+model.Version)
		}
	}
	return simulators, strings.Join(programs, ", "), nil
}

// fileFault is a fault of the study file, and not of one replicate.
type fileFault struct{ error }

func (f fileFault) Unwrap() error { return f.error }

func (s *Study) faultIn(c *cell, err error) error {
	return fileFault{core.Refuse("%s, scenario %s: %v", s.path, c.scenario, err)}
}
