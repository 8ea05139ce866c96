package mixed

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mixed/internal/smc"
)

const (
	// leastRuns is enough to tell how much runs differ.
	leastRuns, runSize = 16, 1000
	mostParticles      = 2_000_000

	// collapsed is an effective size that is no sample at all.
	collapsed = 2

	// budget is the particles times rows times 2^d at which an automatic run gives up: about a minute.
	budget = 1e9
)

// prepare runs sequential Monte Carlo.
func (s *sample) prepare(ctx context.Context, request core.Request) (core.Sampler, error) {
	d := len(s.names)
	count, size := leastRuns, int(min(max(request.ESS/2, 100), runSize))
	total, fixed := request.Options.Numbers["particles"]
	if fixed {
		if total < 100*leastRuns || total > mostParticles {
			return core.Sampler{}, core.Refuse("--set particles=%g is not from %d to %d", total, 100*leastRuns, mostParticles)
		}
		count = max(leastRuns, int(total)/runSize)
		size = int(total) / count
	}
	most := int(min(budget*max(1, request.ESS/1000)/float64(s.units<<d), mostParticles)) / size

	// The host resamples the pool, which adds its own error. So the pool needs some to spare.
	var runs []smc.Run
	effective, wanted := 0.0, 2.5*request.ESS
	for len(runs) < count {
		var err error
		if runs, err = s.extend(ctx, runs, count, size, request); err != nil {
			return core.Sampler{}, err
		}
		if !slices.ContainsFunc(runs, func(r smc.Run) bool { return r.Points != nil }) {
			return core.Sampler{}, core.Refuse("method smc found no parameters that fit all the rows; look for a wild value of y, or raise --set particles")
		}
		if effective = smc.Effective(runs, d); !fixed && effective < collapsed && len(runs) > 2*leastRuns {
			return core.Sampler{}, core.Refuse("method smc's weights all fall on one particle, as when a value of y is wild; look for one, or use the default method")
		} else if !fixed && effective < wanted {
			count = min(int(math.Ceil(float64(count)*min(max(wanted/effective, 1.3), 4))), most)
		}
	}
	for _, run := range runs {
		for point := range slices.Chunk(run.Points, d) {
			s.restore(point)
		}
	}
	weights := smc.Weights(runs)
	return core.Sampler{Start: pool{runs, floats.CumSum(weights, weights), d}.start, Effective: effective, Warnings: s.cautions(runs)}, nil
}

// cautions names the effects that may be absent. The draws of their sd reach down towards 0, but
// never to it.
func (s *sample) cautions(runs []smc.Run) []string {
	const near = 0.25 // of the median
	var names []string
	for j := len(s.centres); j < len(s.names)-1; j++ {
		if q := smc.Quantiles(runs, len(s.names), j, 0.025, 0.5); q[0] < near*q[1] {
			names = append(names, s.names[j])
		}
	}
	if names == nil {
		return nil
	}
	return []string{fmt.Sprintf("the data allow %s to be 0, which this method's limits cannot reach; take 0 as the lower limit", strings.Join(names, " and "))}
}

// extend adds independent runs, up to a count.
func (s *sample) extend(ctx context.Context, runs []smc.Run, count, size int, request core.Request) ([]smc.Run, error) {
	var group errgroup.Group
	group.SetLimit(max(request.Threads, 1))
	all := append(slices.Clip(runs), make([]smc.Run, count-len(runs))...)
	for r := len(runs); r < count; r++ {
		group.Go(func() (err error) {
			all[r], err = s.design.Run(ctx, request.Seed.Derive(fmt.Sprint("run ", r)), size)
			return err
		})
	}
	return all, group.Wait()
}

// pool resamples the runs' points.
type pool struct {
	runs    []smc.Run
	through []float64 // the runs' cumulative weights
	d       int
}

func (p pool) start(_ context.Context, seed core.Seed, _ int) (core.Path, error) {
	rng := seed.Rand()
	return core.EachTheta(func(_ context.Context, dst []float64, _ bool) ([]float64, error) {
		run, _ := slices.BinarySearch(p.through, (1-rng.Float64())*p.through[len(p.through)-1])
		points := p.runs[run].Points
		return append(dst, points[rng.IntN(len(points)/p.d)*p.d:][:p.d]...), nil
	}), nil
}
