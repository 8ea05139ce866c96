package mnm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

// rungs is the number of thresholds that Remark 3.4 tries, its m.
const rungs = 10

// adaptiveThreshold is Remark 3.4. Of the quantiles of B(U) at (s/m)√level, it returns the
// least whose intervals cover at the level on data simulated from the fit.
func (p *pool) adaptiveThreshold(ctx context.Context, null boundary.Null, level float64, request core.Request) (float64, error) {
	var thresholds [rungs]float64
	for s := range thresholds {
		thresholds[s] = null.Quantile(float64(s+1) / rungs * math.Sqrt(level))
	}
	// Misses come in clumps, a data set at a time, so many sets matter more than many rows.
	sets, rows := 100, min(p.units(), 20)
	misses := make([][rungs]int, sets)
	var group errgroup.Group
	group.SetLimit(max(request.Threads, 1))
	for i := range misses {
		group.Go(func() error {
			if core.Working(ctx) == nil {
				misses[i] = p.missesOnce(request.Seed.Derive(fmt.Sprint("adaptive ", i)), thresholds, level, rows)
			}
			return ctx.Err()
		})
	}
	err := group.Wait()
	for s, threshold := range thresholds {
		missed := 0
		for _, m := range misses {
			missed += m[s]
		}
		if float64(missed) <= (1-level)*float64(sets*rows) {
			return threshold, err
		}
	}
	return thresholds[rungs-1], err
}

// missesOnce simulates a data set from the fit, and counts at each threshold how many of
// its first rows have a mean outside their interval.
func (p *pool) missesOnce(seed core.Seed, thresholds [rungs]float64, level float64, rows int) (misses [rungs]int) {
	rng := seed.Rand()
	pick := distuv.NewCategorical(p.fit.Mass, rng)
	means, x := make([]float64, p.units()), make([]float64, p.units())
	for i := range x {
		means[i] = p.fit.Means[int(pick.Rand())]
		x[i] = means[i] + rng.NormFloat64()
	}
	simulated := tally(x, slices.Repeat([]float64{1}, len(x)))
	fit := mixing.NewFit(p.b.Terms(simulated.values, simulated.freq), mixing.NewGrid(simulated.values, p.margin))

	// The regions are nested, so a row that is covered once stays covered.
	var regions [rungs]*mixing.Region
	for i := range rows {
		for s, threshold := range thresholds {
			if regions[s] == nil {
				regions[s] = fit.Region(threshold - fit.B)
			}
			if regions[s].Covers(x[i], posteriorTail(level), means[i]) {
				break
			}
			misses[s]++
		}
	}
	return misses
}
