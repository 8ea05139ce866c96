package chains

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/reading"
)

const (
	// keptValues bounds the draws of θ in memory to 128 MiB, unless tables by row need more. Past it they
	// are thinned, and if that would leave too few to be of use, none is kept.
	keptValues = 1 << 24

	// A table that is not monitored is thinned to perRowValues in all, but never below about
	// perRowDraws, so its memory does not grow with the run.
	perRowValues, perRowDraws = 1 << 22, 1000

	// The many such tables of many groups are thinned to sharedValues between them. A run is
	// refused if they may still take over mostThinned, which is 4 GiB.
	sharedValues, mostThinned = 1 << 26, 1 << 29
)

// scheduleOf returns the draws of a table to hold after so many sweeps, of those on a schedule.
func (r *runner) scheduleOf(s *Series, finest Schedule, sweeps int) Schedule {
	finest.Stride = max(finest.Stride, s.schedule.Stride)
	if s.Diagnoses != nil || r.settings.KeepAll || s.table.Kind == core.ParameterTable { // parameters' draws must pair up
		return finest
	}
	room := min(perRowValues/s.table.Width(), sharedValues/r.thinned)
	return finest.within(sweeps, max(room, s.leastRoom())/r.Chains)
}

// leastRoom returns how many draws of a table that is thinned always have room. About half of it may be
// used. Those of a whole curve give only one factor of a band, and so may be fewer.
func (s *Series) leastRoom() int {
	if s.table.Whole {
		return perRowDraws
	}
	return 2 * perRowDraws
}

// thinKept makes room for the draws of θ up to a sweep.
func (r *runner) thinKept(sweeps int) {
	const overhead = 3 // values, of a slice
	size := 0
	for _, own := range r.walkers[0].sizes {
		size += own + overhead
	}
	room := keptValues / size / r.Chains
	switch {
	case r.settings.KeepAll:
		room = sweeps
	case r.readsAfter():
		room = max(room, 2*perRowDraws/r.Chains)
	case room < minDraws:
		r.Kept = nil
		return
	}
	r.Kept.reschedule(Schedule{r.Warmup, max(r.Stride, r.Kept.Stride)}.within(sweeps, room))
}

// readKept reads some of each group's tables off its draws of θ.
func (r *runner) readKept(ctx context.Context, which func(group) []*Series) error {
	for _, g := range r.groups {
		together := map[Schedule][]*Series{}
		for _, s := range which(g) {
			s.reschedule(r.scheduleOf(s, r.Kept.Schedule, r.Sweeps), r.Sweeps)
			together[s.schedule] = append(together[s.schedule], s)
		}
		for schedule, series := range together {
			err := r.eachChain(ctx, func(ctx context.Context, chain int) error {
				thetas := thinned(slices.Clone(r.Kept.Thetas[g.Label][chain]), 1, r.Kept.Schedule, schedule)
				at := reading.Stretch{Seed: g.seed(r.settings.Seed, chain), After: schedule.before(), Thin: schedule.Stride}
				return r.onThread(ctx, func() error { return read(ctx, series, chain, at, thetas) })
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// read reads some series off one chain's draws, a batch at a time.
func read(ctx context.Context, series []*Series, chain int, at reading.Stretch, thetas [][]float64) error {
	reader := readerOf(series)
	count := min(reading.Batch(thetas[0]), 1+blockValues/reader.Width())
	values := make([]float64, count*reader.Width())
	for batch := range slices.Chunk(thetas, count) {
		values = values[:len(batch)*reader.Width()]
		if err := reader.Read(ctx, at, batch, values); err != nil {
			return err
		}
		if err := store(series, chain, at, values); err != nil {
			return err
		}
		at.After += len(batch) * at.Thin
	}
	return nil
}
