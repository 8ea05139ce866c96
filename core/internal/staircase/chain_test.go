package staircase

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

func claimsLike(scale float64) *core.Counts {
	return poissonCounts([3]float64{0, 1, 800 * scale}, [3]float64{1, 1, 130 * scale}, [3]float64{2, 1, 25 * scale}, [3]float64{6, 1, scale})
}

func sweep(t testing.TB, chain *Chain, n int) {
	t.Helper()
	for range n {
		if err := chain.Sweep(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAFrequencyTableIsNeverExpanded(t *testing.T) {
	for name, v := range map[string]variant{"laws": {}, "pooled": {start: Pooled}, "batches": {batch: true}} {
		chain := v.chain(t, claimsLike(1000), core.Seed{1})
		sweep(t, chain, 5)
		held := cap(chain.cells) + cap(chain.atoms) + cap(chain.candidates) + cap(chain.allocation.spacings)
		if held > 250_000 {
			t.Errorf("%s: a chain on 956,000 units holds %d items", name, held)
		}
	}
}

func TestASweepDoesNotAllocate(t *testing.T) {
	for name, v := range variants {
		chain := v.chain(t, claimsLike(1), core.Seed{1})
		sweep(t, chain, 200)
		if allocations := testing.AllocsPerRun(100, func() { sweep(t, chain, 1) }); allocations > 0 {
			t.Errorf("%s: %g allocations a sweep", name, allocations)
		}
	}
}

type counted struct {
	core.Monotone
	calls int
}

func (c *counted) CDF(ctx context.Context, b core.Batch, dst []float64) error {
	c.calls++
	return c.Monotone.CDF(ctx, b, dst)
}

func (c *counted) Inverse(ctx context.Context, b core.Batch, dst []float64) error {
	c.calls++
	return c.Monotone.Inverse(ctx, b, dst)
}

func (c *counted) LogPMF(ctx context.Context, b core.Batch, dst []float64) error {
	c.calls++
	return c.Monotone.LogPMF(ctx, b, dst)
}

func TestARemoteModelGetsAFixedNumberOfCalls(t *testing.T) {
	for _, scale := range []float64{1, 100} {
		counts := claimsLike(scale)
		model := &counted{Monotone: counts.Monotone}
		counts.Monotone = model
		chain := variant{}.chain(t, counts, core.Seed{1})
		model.calls = 0
		if sweep(t, chain, 3); model.calls > 3*24 {
			t.Errorf("at scale %g, three sweeps made %d calls, want at most 24 each", scale, model.calls)
		}
	}
}

func TestTheTwoStartsAreFarApart(t *testing.T) {
	counts := claimsLike(1)
	counts.Pooled = 0.2
	spread := func(start Start) float64 {
		chain := variant{start: start}.chain(t, counts, core.Seed{1})
		steps, _ := Set(chain.AppendSet(nil)).bounds()
		return reach(steps, 0.75, math.Inf(1)) - reach(steps, 0.25, math.Inf(1))
	}
	if scattered, pooled := spread(Scattered), spread(Pooled); scattered < 0.5 || pooled > 0.05 {
		t.Errorf("interquartile ranges: scattered %g, pooled %g", scattered, pooled)
	}
}

type nanCDF struct{ poisson }

func (nanCDF) CDF(_, _ float64) float64 { return math.NaN() }

func TestAFaultyModelIsAnError(t *testing.T) {
	nan, slow := claimsLike(1), claimsLike(1)
	nan.Monotone.(core.Laws)[1] = nanCDF{1}
	for i := range slow.Separable.Weights { // the same likelihood, split so as to understate G's slope
		slow.Separable.Weights[i] = [2]float64{slow.X[i], 0.5}
	}
	slow.Separable.Truncation = func(rate float64) float64 { return rate / 2 }

	for want, counts := range map[string]*core.Counts{"gave NaN": nan, "falls faster": slow} {
		err := variant{}.chain(t, counts, core.Seed{1}).Sweep(t.Context())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
