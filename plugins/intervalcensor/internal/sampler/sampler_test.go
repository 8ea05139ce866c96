package sampler

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

var (
	inf   = math.Inf(1)
	times = []float64{0, 1, 2, 2.5, 4, 6}
)

func exact(t, freq float64) Row { return Row{math.Nextafter(t, 0), t, freq} }

// read lists both bounds at each time, and the median's. It adds the gap from each
// Fᴸ to the Fᵁ of the time before, which is right only if the two are of one state.
func read(at func(float64) (float64, float64), quantile func(float64) (float64, float64)) []float64 {
	least, greatest := quantile(0.5)
	draw := []float64{max(least, 0), greatest}
	for i, t := range times {
		lower, upper := at(t)
		_, earlier := at(times[max(i-1, 0)])
		draw = append(draw, lower, upper, math.Round(1e9*(lower-earlier)))
	}
	return draw
}

// reject draws u until it meets condition (4), and reads the bounds by their definitions.
func reject(rows []Row, rng *rand.Rand) []float64 {
	type unit struct {
		Row
		u float64
	}
	var units []unit
	for accepted := false; !accepted; {
		units, accepted = units[:0], true
		for _, r := range rows {
			for n := 0; n < int(r.Freq) && accepted; n++ {
				a := unit{r, rng.Float64()}
				accepted = !slices.ContainsFunc(units, func(b unit) bool { return a.Right <= b.Left && a.u >= b.u || b.Right <= a.Left && b.u >= a.u })
				units = append(units, a)
			}
		}
	}
	at := func(t float64) (lower, upper float64) {
		upper = 1
		for _, a := range units {
			if a.Right <= t {
				lower = max(lower, a.u)
			}
			if t <= a.Left {
				upper = min(upper, a.u)
			}
		}
		return lower, upper
	}
	return read(at, func(p float64) (least, greatest float64) {
		greatest = inf
		for _, a := range units {
			if a.u < p {
				least = max(least, a.Left)
			} else {
				greatest = min(greatest, a.Right)
			}
		}
		return least, greatest
	})
}

func sample(rows []Row, seed core.Seed, early bool, n int) [][]float64 {
	const warmup = 200
	chain, draws := New(rows, 0).Start(seed, early), make([][]float64, warmup+n)
	var b Bounds
	for i := range draws {
		chain.Sweep(&b)
		flat := Flat(b.Append(nil))
		draws[i] = read(flat.At, flat.Quantile)
	}
	return draws[warmup:]
}

func TestAgreesWithRejectionSampling(t *testing.T) {
	for name, rows := range map[string][]Row{
		"every kind":          {{0, 2, 1}, {1, 4, 1}, exact(2, 1), {3, 6, 1}, {4, inf, 1}, {5, 8, 1}, {0, 7, 1}},
		"two that overlap":    {{0.5, 2, 1}, {1, 3, 1}},
		"one inside another":  {{0.5, 6, 1}, {2, 2.5, 1}},
		"current status":      {{0, 1, 1}, {1, inf, 2}, {0, 2, 2}, {2.5, inf, 1}, {0, 4, 3}, {4, inf, 1}, {0, 6, 2}},
		"right-censored":      {exact(1, 1), {1, inf, 2}, exact(2, 2), {2.5, inf, 1}, exact(4, 1), {6, inf, 1}},
		"no event":            {{1, inf, 3}, {4, inf, 2}, {0, inf, 1}},
		"only left-censored":  {{0, 1, 3}, {0, 4, 20}},
		"ties at a right end": {exact(6, 3), {2, 6, 4}, exact(4, 1)},
		"a large frequency":   {{0.5, 1, 1}, {1, 2, 2}, {2, 4, 1}, {0.5, 6, 60}, {0, 5, 30}, {4, inf, 1}},
		"a few over many":     {exact(1, 1), exact(2, 1), exact(2.5, 1), exact(4, 1), {0.5, 6, 3}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			seed := core.Seed{1}.Derive(name)
			rng, oracle := seed.Derive("oracle").Rand(), make([][]float64, 20_000)
			for i := range oracle {
				oracle[i] = reject(rows, rng)
			}
			drawtest.Compare(t, sample(rows, seed, false, 30_000), oracle)
			drawtest.Compare(t, sample(rows, seed, true, 30_000), oracle)
		})
	}
}

// Where the rows do not overlap, Fᴸ above k of n units is the kth of n uniform order
// statistics, and Fᵁ the next.
func TestOrderedRowsGiveOrderStatistics(t *testing.T) {
	var distinct []Row
	for i := range 200 {
		distinct = append(distinct, exact(float64(i+1)/40, 1))
	}
	for name, c := range map[string]struct {
		rows []Row
		k, n float64
	}{
		"exact times":             {distinct, 80, 200},
		"a million in three rows": {[]Row{{0, 1, 2e5}, {1, 2, 3e5}, {2, inf, 5e5}}, 5e5, 1e6},
	} {
		draws := sample(c.rows, core.Seed{1}, true, 5000)
		const atTwo = 2 + 3*2
		drawtest.Follows(t, name+", lower", drawtest.Column(draws, atTwo), distuv.Beta{Alpha: c.k, Beta: c.n - c.k + 1}.Quantile)
		drawtest.Follows(t, name+", upper", drawtest.Column(draws, atTwo+1), distuv.Beta{Alpha: c.k + 1, Beta: c.n - c.k}.Quantile)
	}
}

func TestASweepDoesNotAllocate(t *testing.T) {
	chain, b := New([]Row{{0, 2, 5}, {1, 4, 3}, exact(2, 1), {3, inf, 4}}, 0).Start(core.Seed{1}, true), new(Bounds)
	for range 5000 {
		chain.Sweep(b)
	}
	if n := testing.AllocsPerRun(100, func() { chain.Sweep(b) }); n > 0 {
		t.Errorf("a sweep makes %g allocations", n)
	}
}
