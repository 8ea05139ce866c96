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

	// blockValues is the most values in a call, unless one draw has more. Each chain of each group keeps
	// buffers of that size, so many groups have bufferedValues between them.
	blockValues, bufferedValues = 1 << 16, 1 << 26

	// mostSpeedUp is how many times longer a call may be than the one that was timed.
	mostSpeedUp = 16
)

// walker is one chain of every group, and the pace at which it is driven.
type walker struct {
	paths   []core.Path
	readers []reading.Reader
	sweeps  int   // about how many of one group take blockTime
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

// advance takes every chain on to a sweep, making a draw every thin sweeps. The distance must be a
// multiple of thin. One group goes all the way before the next, so that the time of a block is not shared among them.
func (r *runner) advance(ctx context.Context, until, thin int) error {
	err := r.eachChain(ctx, func(ctx context.Context, chain int) (err error) {
		for i := 0; i < len(r.groups) && err == nil; i++ {
			err = r.advanceGroup(ctx, i, chain, until, thin)
		}
		return err
	})
	if r.Sweeps = until; r.Kept != nil {
		r.Kept.Sweeps, r.Kept.Draws = until, r.settings.Draws
	}
	return err
}

// advanceGroup does so for one chain of the ith group, a block at a time.
func (r *runner) advanceGroup(ctx context.Context, i, chain, until, thin int) error {
	w, room := &r.walkers[chain], min(blockValues, bufferedValues/(r.Chains*len(r.groups)))
	for sweep := r.Sweeps; sweep < until; {
		width := max(w.readers[i].Width()+w.sizes[i], 1)
		draws := max(1, min(w.sweeps/thin, (until-sweep)/thin, room/width))
		if err := r.onThread(ctx, func() error { return r.block(ctx, i, chain, sweep, thin, draws) }); err != nil {
			return err
		}
		if sweep += draws * thin; r.settings.Progress != nil {
			r.settings.Progress(r.done.Add(int64(draws*thin))/int64(len(r.groups)), r.expected)
		}
	}
	return nil
}

// block makes the next draws of one chain of the ith group.
func (r *runner) block(ctx context.Context, i, chain, after, thin, draws int) error {
	w, g, start := &r.walkers[chain], r.groups[i], time.Now()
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
	w.pace(draws*thin, time.Since(start))
	return store(g.along, chain, b.Stretch, w.block)
}

// pace sizes the next call by the time that some sweeps took. A quick call never slows the pace,
// since a short one is mostly its round trip.
func (w *walker) pace(sweeps int, taken time.Duration) {
	fitting := int(float64(sweeps) * min(mostSpeedUp, float64(blockTime)/float64(taken+1)))
	if fitting > w.sweeps || taken > blockTime {
		w.sweeps = fitting
	}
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
