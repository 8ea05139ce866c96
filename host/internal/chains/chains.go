// Package chains is the third stage of a fit. It runs chains of θ in parallel, reads the tables off
// them, and stops when those are precise enough. It can begin from the draws that an earlier run kept.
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
	"github.com/fidhost/fidhost/host/internal/bind"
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

	// Keep keeps the draws of θ, if they are not too large. KeepAll reads tables by row off
	// every draw, and not just enough.
	Keep, KeepAll bool

	// From, if set, is what an earlier run kept, with the same chains and seed. This one goes on from it.
	From *Kept

	// Progress, if set, is told of the sweeps done and expected, from any goroutine.
	Progress func(done, expected int64)
}

// Run is the outcome of sampling. The groups are sampled side by side, so their draws pair up.
type Run struct {
	Chains   int
	Sweeps   int // made by each chain, warm-up included
	Schedule     // of the tables that are monitored

	// Series has the draws of each table of each part, or nil for one that has none.
	Series [][]*Series

	// Effective is the least of the samplers'. The diagnoses allow for it.
	Effective float64

	// Kept is nil if it was not asked for, or θ is too large.
	Kept *Kept
}

// Draws returns the number of draws kept, over all chains.
func (r *Run) Draws() int { return r.Chains * r.draws(r.Sweeps) }

// Worst returns the worst figures of any monitored value.
func (r *Run) Worst() diagnose.Diagnosis {
	var all []diagnose.Diagnosis
	for _, s := range slices.Concat(r.Series...) {
		if s != nil {
			all = append(all, s.Diagnoses...)
		}
	}
	return diagnose.Worst(all)
}

// runner is a run in progress.
type runner struct {
	Run
	settings Settings
	groups   []group
	walkers  []walker // nil until the chains start
	threads  *semaphore.Weighted

	full, thinned int // the values in a draw of all groups: those held at every draw, and those that are thinned

	done     atomic.Int64 // sweeps, over all chains and groups
	expected int64        // of one group
}

// group is a part that has draws.
type group struct {
	bind.Part
	along []*Series // are read as the chains run
	after []*Series // are read at the end, off the draws of θ
}

// seed returns that of one of the group's chains. It follows from the label, so no group depends on the others.
func (g group) seed(run core.Seed, chain int) core.Seed {
	seed := run.Derive(fmt.Sprint("chain ", chain))
	if g.Label == "" {
		return seed
	}
	return seed.Derive("group " + g.Label)
}

// Sample draws the tables of some parts.
func Sample(ctx context.Context, parts []bind.Part, settings Settings) (*Run, error) {
	r := newRunner(parts, settings, bind.Table.IsMany)
	if err := r.checkSize(); err != nil {
		return nil, err
	}
	if settings.From != nil {
		if err := r.readKept(ctx, func(g group) []*Series { return g.along }); err != nil {
			return nil, err
		}
	}
	if err := r.run(ctx); err != nil {
		return nil, err
	}
	err := r.readKept(ctx, func(g group) []*Series { return g.after })
	if !settings.Keep {
		r.Kept = nil
	}
	return &r.Run, err
}

// Read reads them off the draws of Settings.From alone, and does not diagnose them.
func Read(ctx context.Context, parts []bind.Part, settings Settings) (*Run, error) {
	r := newRunner(parts, settings, func(bind.Table) bool { return true })
	if err := r.checkSize(); err != nil {
		return nil, err
	}
	return &r.Run, r.readKept(ctx, func(g group) []*Series { return g.after })
}

func newRunner(parts []bind.Part, settings Settings, isReadAfter func(bind.Table) bool) *runner {
	r := &runner{
		Run:      Run{Chains: settings.Chains, Schedule: Schedule{firstWarmup(settings), 1}},
		settings: settings,
		threads:  semaphore.NewWeighted(int64(settings.Threads)),
	}
	if from := settings.From; from != nil {
		r.Kept, r.Schedule, r.Sweeps = from.Clone(), from.Schedule, from.Sweeps
	}
	for _, part := range parts {
		g, all := group{Part: part}, make([]*Series, len(part.Tables))
		for i, t := range part.Tables {
			if t.Reader == nil {
				continue
			}
			if all[i] = (&Series{table: t, schedule: r.Schedule, values: make([][]float64, r.Chains)}); isReadAfter(t) {
				g.after = append(g.after, all[i])
			} else if g.along = append(g.along, all[i]); !t.Whole {
				all[i].Diagnoses = make([]diagnose.Diagnosis, t.Width())
			}
			if all[i].Diagnoses != nil || settings.KeepAll {
				r.full += t.Width()
			} else {
				r.thinned += t.Width()
			}
		}
		if r.Series = append(r.Series, all); g.along != nil || g.after != nil {
			r.groups = append(r.groups, g)
		}
		if effective := part.Sampler.Effective; effective > 0 && (r.Effective == 0 || effective < r.Effective) {
			r.Effective = effective
		}
	}
	if r.Kept == nil && (settings.Keep || r.readsAfter()) {
		r.Kept = &Kept{Schedule: r.Schedule, Thetas: map[string][][][]float64{}}
		for _, g := range r.groups {
			r.Kept.Thetas[g.Label] = make([][][]float64, r.Chains)
		}
	}
	return r
}

func (r *runner) readsAfter() bool {
	return slices.ContainsFunc(r.groups, func(g group) bool { return g.after != nil })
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
	type place struct {
		*Series
		value int
	}
	var places []place
	for _, g := range r.groups {
		for _, s := range g.along {
			for value := range s.Diagnoses {
				places = append(places, place{s, value})
			}
		}
	}
	var jobs errgroup.Group
	threads := min(r.settings.Threads, len(places), max(mostDraws/max(r.Draws(), 1), 1))
	for thread := range threads {
		jobs.Go(func() error {
			var workspace diagnose.Workspace
			var draws []float64
			for i := thread; i < len(places) && ctx.Err() == nil; i += threads {
				draws = places[i].column(draws[:0], places[i].value)
				d := workspace.Diagnose(draws, r.Chains)
				if r.Effective > 0 { // the two errors add
					d.BulkESS, d.TailESS = 1/(1/d.BulkESS+1/r.Effective), 1/(1/d.TailESS+1/r.Effective)
				}
				places[i].Diagnoses[places[i].value] = d
			}
			return ctx.Err()
		})
	}
	return jobs.Wait()
}
