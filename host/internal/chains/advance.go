package chains

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fidhost/fidhost/core"
)

const (
	// blockTime is how long a call should take: enough to hide the round trip,
	// and little enough for a smooth progress bar.
	blockTime = 50 * time.Millisecond

	// blockValues is the most values in a call, unless one draw has more.
	blockValues = 1 << 16
)

// walker is a chain, and the pace at which it is driven.
type walker struct {
	chain  core.Chain
	sweeps int // about how many take blockTime
	block  []float64
	narrow []float64 // the plan's own values of a wider draw
}

// advance takes every chain on to a sweep, making a draw every thin sweeps. The
// distance must be a multiple of thin.
func (r *runner) advance(ctx context.Context, until, thin int) error {
	width := r.drawn.Width()
	err := r.eachChain(ctx, func(ctx context.Context, chain int) error {
		w := &r.walkers[chain]
		for sweep := r.Sweeps; sweep < until; {
			draws := max(1, min(w.sweeps/thin, (until-sweep)/thin, blockValues/width))
			if err := r.onThread(ctx, func() error { return w.advance(ctx, draws, thin, width) }); err != nil {
				return err
			}
			for draw := range slices.Chunk(w.block, width) {
				sweep += thin
				if err := check(r.drawn, draw); err != nil {
					return fmt.Errorf("chain %d, sweep %d: %w", chain+1, sweep, err)
				}
				if r.Wider != nil {
					r.Wider.perRow.add(chain, sweep, draw)
					w.narrow = w.narrow[:0]
					for _, place := range r.settings.Wider.Places {
						w.narrow = append(w.narrow, draw[place])
					}
					draw = w.narrow
				}
				r.monitored.add(chain, sweep, draw)
				r.perRow.add(chain, sweep, draw)
			}
			if done := r.done.Add(int64(draws * thin)); r.settings.Progress != nil {
				r.settings.Progress(done, r.expected)
			}
		}
		return nil
	})
	r.Sweeps = until
	return err
}

// advance fills the block with draws, and sizes the next call by the time taken.
func (w *walker) advance(ctx context.Context, draws, thin, width int) error {
	w.block = slices.Grow(w.block[:0], draws*width)[:draws*width]
	start := time.Now()
	err := w.chain.Advance(ctx, thin, w.block)
	w.sweeps = int(float64(draws*thin) * min(16, float64(blockTime)/float64(time.Since(start)+1)))
	return err
}

// check refuses a draw that would make a wrong interval look right.
func check(plan core.Plan, draw []float64) error {
	for _, table := range plan.Tables {
		values := draw[:table.Width()]
		draw = draw[len(values):]
		if slices.ContainsFunc(values, math.IsNaN) {
			return fmt.Errorf("the model drew NaN for table %s", table.Name)
		}
		for quantity := range slices.Chunk(values, max(1, table.Shape.Width())) {
			if !slices.IsSorted(quantity) {
				return fmt.Errorf("the model drew crossed bounds, %g, for table %s", quantity, table.Name)
			}
		}
	}
	return nil
}
