package chains

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/reading"
)

const (
	// blockTime is how long a call should take: enough to hide the round trip,
	// and little enough for a smooth progress bar.
	blockTime = 50 * time.Millisecond

	// blockValues is the most values in a call, unless one draw has more.
	blockValues = 1 << 16
)

// walker is one chain of every group, and the pace at which it is driven.
type walker struct {
	paths   []core.Path
	readers []reading.Reader
	sweeps  int   // about how many take blockTime
	sizes   []int // of each group's latest θ, if those are kept
	block   []float64
}

// start starts the chains. One that goes on from kept draws has lost its state, so it begins
// afresh, with a stream and a warm-up of its own.
func (r *runner) start(ctx context.Context) error {
	r.walkers = make([]walker, r.Chains)
	return r.eachChain(ctx, func(ctx context.Context, chain int) error {
		return r.onThread(ctx, func() error {
			w := &r.walkers[chain]
			for _, g := range r.groups {
				seed := g.seed(r.settings.Seed, chain)
				if r.Sweeps > 0 {
					seed = seed.Derive(fmt.Sprint("from sweep ", r.Sweeps))
				}
				path, err := g.Sampler.Start(ctx, seed, chain)
				if err == nil && r.Sweeps > 0 {
					_, err = path.Draw(ctx, max(r.Warmup, minWarmup), 1)
				}
				if err != nil {
					return err
				}
				w.paths, w.readers, w.sizes = append(w.paths, path), append(w.readers, readerOf(g.along)), append(w.sizes, 0)
			}
			return nil
		})
	})
}

func readerOf(series []*Series) (reader reading.Reader) {
	for _, s := range series {
		reader.Tables = append(reader.Tables, s.table.Table)
	}
	return reader
}

// advance takes every chain on to a sweep, making a draw every thin sweeps. The
// distance must be a multiple of thin.
func (r *runner) advance(ctx context.Context, until, thin int) error {
	err := r.eachChain(ctx, func(ctx context.Context, chain int) error {
		w := &r.walkers[chain]
		for sweep := r.Sweeps; sweep < until; {
			draws := max(1, min(w.sweeps/thin, (until-sweep)/thin, blockValues/w.widest()))
			if err := r.onThread(ctx, func() error { return r.block(ctx, chain, sweep, thin, draws) }); err != nil {
				return err
			}
			if sweep += draws * thin; r.settings.Progress != nil {
				r.settings.Progress(r.done.Add(int64(draws*thin)), r.expected)
			}
		}
		return nil
	})
	if r.Sweeps = until; r.Kept != nil {
		r.Kept.Sweeps, r.Kept.Draws = until, r.settings.Draws
	}
	return err
}

// widest returns the most values that a draw of one group brings.
func (w *walker) widest() int {
	widest := 1
	for i := range w.readers {
		widest = max(widest, w.readers[i].Width()+w.sizes[i])
	}
	return widest
}

// block makes the next draws of one chain, and sizes its next call by the time taken.
func (r *runner) block(ctx context.Context, chain, after, thin, draws int) error {
	w, start := &r.walkers[chain], time.Now()
	for i, g := range r.groups {
		size := draws * w.readers[i].Width()
		w.block = slices.Grow(w.block[:0], size)[:size]
		b := reading.Block{Stretch: reading.Stretch{Seed: g.seed(r.settings.Seed, chain), After: after, Thin: thin}, Count: draws, Values: w.block}
		if r.Kept != nil {
			kept, sweep := &r.Kept.Thetas[g.Label][chain], after
			b.Keep = func(theta []float64) {
				if sweep, w.sizes[i] = sweep+thin, len(theta); r.Kept.holds(sweep) {
					*kept = append(*kept, slices.Clone(theta))
				}
			}
		}
		if err := w.readers[i].Follow(ctx, w.paths[i], b); err != nil {
			return err
		}
		if err := store(g.along, chain, b.Stretch, w.block); err != nil {
			return err
		}
	}
	w.sweeps = int(float64(draws*thin) * min(16, float64(blockTime)/float64(time.Since(start)+1)))
	return nil
}

// store deals some draws among the series whose values they hold.
func store(series []*Series, chain int, at reading.Stretch, values []float64) error {
	for sweep := at.After + at.Thin; len(values) > 0; sweep += at.Thin {
		for _, s := range series {
			if err := s.add(chain, sweep, values[:s.table.Width()]); err != nil {
				return err
			}
			values = values[s.table.Width():]
		}
	}
	return nil
}
