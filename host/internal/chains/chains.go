// Package chains drives a Gibbs update: it runs chains in parallel, keeps their
// draws, and stops when they are precise enough.
//
// Every decision depends on the draws alone, so the outcome does not change with
// the number of threads or the speed of the machine.
package chains

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/diagnose"
)

// Settings says how to run.
type Settings struct {
	Chains, Threads int
	Seed            core.Seed

	// Draws fixes the length of the run, over all chains. If it is 0 the run goes
	// on until it reaches ESS.
	Draws int
	ESS   float64

	// Warmup is the sweeps that each chain discards, or negative for automatic.
	Warmup int

	// KeepAll keeps per-row quantities from every draw, and not just enough.
	KeepAll bool

	// Wider, if set, is sampled in place of the plan.
	Wider *Wider

	// Progress, if set, is told of the sweeps done and expected, from any goroutine.
	Progress func(done, expected int64)
}

// Wider is a plan whose draws hold all the values of another's, and more. Those have no say in the run.
type Wider struct {
	core.Plan
	Places []int // of the other's values
}

// Run is the outcome of sampling.
type Run struct {
	Chains int
	Sweeps int // made by each chain, warm-up included

	// Diagnoses has an entry for each value of a draw. Per-row quantities and whole curves
	// are not monitored, and theirs are undefined.
	Diagnoses []diagnose.Diagnosis

	// Effective is that of the plan. The diagnoses allow for it.
	Effective float64

	// Wider has the draws of that plan, thinned as per-row quantities are, and no diagnoses.
	Wider *Run

	monitored, perRow trace
}

// Warmup returns the sweeps that each chain discarded.
func (r *Run) Warmup() int { return r.monitored.warmup }

// Thin returns the sweeps between one kept draw and the next.
func (r *Run) Thin() int { return r.monitored.stride }

// Draws returns the number of draws kept, over all chains.
func (r *Run) Draws() int { return r.Chains * r.monitored.draws(r.Sweeps) }

// Column returns a copy of the draws of one value, chain after chain. Unless all
// were asked for, a per-row value may have fewer than Draws.
func (r *Run) Column(value int) []float64 {
	t := &r.monitored
	index, ok := slices.BinarySearch(t.columns, value)
	if !ok {
		t = &r.perRow
		index, _ = slices.BinarySearch(t.columns, value)
	}
	return t.column(make([]float64, 0, r.Chains*t.draws(r.Sweeps)), index)
}

// Worst returns the worst figures of any monitored value.
func (r *Run) Worst() diagnose.Diagnosis { return diagnose.Worst(r.Diagnoses) }

// runner is a run in progress.
type runner struct {
	Run
	settings    Settings
	plan, drawn core.Plan // the second is the wider, if there is one
	unmonitored []*trace
	walkers     []walker
	threads     *semaphore.Weighted

	done     atomic.Int64
	expected int64
}

// Sample runs a plan's Gibbs update.
func Sample(ctx context.Context, plan core.Plan, settings Settings) (*Run, error) {
	r := newRunner(plan, settings)
	if err := r.checkSize(); err != nil {
		return nil, err
	}
	err := r.eachChain(ctx, func(ctx context.Context, chain int) error {
		return r.onThread(ctx, func() (err error) {
			r.walkers[chain].chain, err = r.drawn.Gibbs.Start(ctx, settings.Seed.Derive(fmt.Sprint("chain ", chain)), chain)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	if err = r.run(ctx); r.Wider != nil {
		r.Wider.Sweeps = r.Sweeps
	}
	return &r.Run, err
}

func newRunner(plan core.Plan, settings Settings) *runner {
	r := &runner{
		Run:      Run{Chains: settings.Chains, Effective: plan.Effective},
		settings: settings,
		plan:     plan,
		drawn:    plan,
		walkers:  make([]walker, settings.Chains),
		threads:  semaphore.NewWeighted(int64(settings.Threads)),
	}
	for _, table := range plan.Tables {
		t := &r.monitored
		if table.PerRow || table.Whole {
			t = &r.perRow
		}
		for range table.Width() {
			t.columns = append(t.columns, len(r.Diagnoses))
			r.Diagnoses = append(r.Diagnoses, diagnose.Undefined())
		}
	}
	if r.unmonitored = []*trace{&r.perRow}; settings.Wider != nil {
		r.drawn, r.Wider = settings.Wider.Plan, &Run{Chains: settings.Chains}
		for value := range r.drawn.Width() {
			r.Wider.perRow.columns, r.Wider.Diagnoses = append(r.Wider.perRow.columns, value), append(r.Wider.Diagnoses, diagnose.Undefined())
		}
		r.unmonitored = append(r.unmonitored, &r.Wider.perRow)
	}
	for _, t := range append([]*trace{&r.monitored}, r.unmonitored...) {
		t.warmup, t.stride, t.values = firstWarmup(settings), 1, make([][]float64, settings.Chains)
	}
	return r
}

// eachChain calls f for every chain at once. The first error cancels the rest.
func (r *runner) eachChain(ctx context.Context, f func(ctx context.Context, chain int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for chain := range r.Chains {
		group.Go(func() error { return f(ctx, chain) })
	}
	return group.Wait()
}

// onThread calls f when one of the threads is free. Chains take turns a block at
// a time, so that they finish together whatever their number.
func (r *runner) onThread(ctx context.Context, f func() error) error {
	if err := r.threads.Acquire(ctx, 1); err != nil {
		return err
	}
	defer r.threads.Release(1)
	return f()
}

// diagnose judges every monitored value.
func (r *runner) diagnose(ctx context.Context) error {
	var group errgroup.Group
	threads := min(r.settings.Threads, len(r.monitored.columns), max(mostDraws/max(r.Draws(), 1), 1))
	for thread := range threads {
		group.Go(func() error {
			var workspace diagnose.Workspace
			var draws []float64
			for i := thread; i < len(r.monitored.columns) && ctx.Err() == nil; i += threads {
				draws = r.monitored.column(draws[:0], i)
				d := workspace.Diagnose(draws, r.Chains)
				if r.Effective > 0 { // the two errors add
					d.BulkESS, d.TailESS = 1/(1/d.BulkESS+1/r.Effective), 1/(1/d.TailESS+1/r.Effective)
				}
				r.Diagnoses[r.monitored.columns[i]] = d
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
