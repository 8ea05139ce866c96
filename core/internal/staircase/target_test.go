package staircase

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

// probe is where a draw is read: Fᴸ and Fᵁ at each of at, the two bounds of the
// median, and one unit of each row.
type probe struct {
	counts *core.Counts
	at     []float64
}

var median = []float64{0.5}

// reject draws (u, w) uniformly until they meet condition (4), and reads the
// bounds from their definitions in section 2.1 of the paper.
func (p probe) reject(rng *rand.Rand) []float64 {
	type unit struct{ l, r, w float64 }
	var units []unit
	var firsts []int
	for accepted := false; !accepted; {
		units, firsts, accepted = units[:0], firsts[:0], true
		for i := 0; i < len(p.counts.X) && accepted; i++ {
			law, x := p.counts.Monotone.(core.Laws)[i], p.counts.X[i]
			firsts = append(firsts, len(units))
			for n := 0; n < int(p.counts.Freq[i]) && accepted; n++ {
				u := rng.Float64()
				a := unit{law.Inverse(x-1, u), law.Inverse(x, u), rng.Float64()}
				accepted = !slices.ContainsFunc(units, func(b unit) bool { return a.r <= b.l && a.w >= b.w || b.r <= a.l && b.w >= a.w })
				units = append(units, a)
			}
		}
	}

	var draw []float64
	for _, theta := range p.at {
		lower, upper := 0.0, 1.0
		for _, a := range units {
			if a.r <= theta {
				lower = max(lower, a.w)
			}
			if theta < a.l {
				upper = min(upper, a.w)
			}
		}
		draw = append(draw, lower, upper)
	}
	inverse := func(w float64) []float64 { // the range of F⁻¹(w)
		least, greatest := p.counts.Min, p.counts.Max
		for _, a := range units {
			if a.w <= w {
				least = max(least, a.l)
			}
			if a.w >= w {
				greatest = min(greatest, a.r)
			}
		}
		return []float64{least, greatest}
	}
	draw = append(draw, inverse(median[0])...)
	for _, first := range firsts {
		draw = append(draw, inverse(units[first].w)[rng.IntN(2)])
	}
	return draw
}

// variant is one way of running the sampler.
type variant struct {
	route              route
	start              Start
	inseparable, batch bool
	slopeless          bool
}

var variants = map[string]variant{
	"as shipped":           {},
	"rejection":            {route: byRejection, start: Pooled},
	"table":                {route: byTable},
	"exchange":             {route: byExchange, start: Pooled},
	"walk":                 {route: byWalk, start: Pooled},
	"walk with no slopes":  {route: byWalk, slopeless: true},
	"no separable form":    {route: byRejection, inseparable: true},
	"batches of questions": {batch: true, start: Pooled},
}

func (v variant) chain(t testing.TB, counts *core.Counts, seed core.Seed) *Chain {
	t.Helper()
	copied := *counts
	if v.slopeless {
		copied.Separable = &core.Separable{Basis: counts.Separable.Basis, Weights: counts.Separable.Weights}
	}
	if v.inseparable {
		copied.Separable = nil
	}
	if v.batch {
		copied.Monotone = batchOnly{counts.Monotone}
	}
	sampler, err := New(t.Context(), &copied)
	if err != nil {
		t.Fatal(err)
	}
	if sampler.route = v.route; v.route != cheapest && sampler.separable != nil {
		sampler.slopes, sampler.walks = copied.Separable.Slopes, v.route == byWalk
		if err := sampler.measureStrides(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	chain, err := sampler.Start(t.Context(), seed, v.start)
	if err != nil {
		t.Fatal(err)
	}
	return chain
}

func (p probe) sample(t *testing.T, v variant, n int) [][]float64 {
	t.Helper()
	const warmup = 300
	chain, draws := v.chain(t, p.counts, core.Seed{1}.Derive(t.Name())), make([][]float64, warmup+n)
	for i := range draws {
		draws[i] = make([]float64, 2*len(p.at)+2+len(p.counts.X))
		sweep(t, chain, 1)
		set, within := Set(chain.AppendSet(nil)), core.Range{p.counts.Min, p.counts.Max}
		set.CDF(within, p.at, draws[i])
		set.Quantiles(within, median, draws[i][2*len(p.at):])
		if err := chain.Units(t.Context(), []core.Draw{{Theta: set, Seed: core.Seed{2}.Nth(i)}}, draws[i][2*len(p.at)+2:]); err != nil {
			t.Fatal(err)
		}
	}
	return draws[warmup:]
}

func TestAgreesWithRejectionSampling(t *testing.T) {
	for name, p := range map[string]probe{
		"both ends of the range": {binomialCounts([3]float64{0, 5, 1}, [3]float64{1, 5, 1}, [3]float64{3, 4, 1}, [3]float64{6, 6, 1}, [3]float64{7, 10, 1}), []float64{0.2, 0.5, 0.8}},
		"one unit":               {poissonCounts([3]float64{3, 1, 1}), []float64{2, 4}},
		"all zeros":              {poissonCounts([3]float64{0, 1, 3}, [3]float64{0, 10, 2}), []float64{0, 0.1, 1}},
		"exposures":              {poissonCounts([3]float64{0, 2, 1}, [3]float64{1, 0.5, 2}, [3]float64{4, 3, 2}), []float64{0.3, 1, 3}},
		"precise and apart":      {binomialCounts([3]float64{100, 1000, 1}, [3]float64{500, 1000, 2}), []float64{0.1, 0.49, 0.51}},
		"two equal units":        {binomialCounts([3]float64{2, 5, 2}), []float64{0.3, 0.6}},
		"four equal units":       {poissonCounts([3]float64{3, 1, 4}), []float64{2, 4}},
		"precise among vague":    {binomialCounts([3]float64{300, 1000, 1}, [3]float64{0, 1, 4}, [3]float64{1, 1, 3}), []float64{0.29, 0.31, 0.7}},
		"one inside another":     {poissonCounts([3]float64{5, 1e9, 1}, [3]float64{0, 1, 1}, [3]float64{3, 1e-9, 1}), []float64{1e-7, 1, 1e3}},
		"large frequencies":      {binomialCounts([3]float64{1, 1, 2}, [3]float64{0, 1, 24}), []float64{0.02, 0.1, 0.5}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng, oracle := core.Seed{1}.Derive(name).Rand(), make([][]float64, 25_000)
			for i := range oracle {
				oracle[i] = p.reject(rng)
			}
			for name, v := range variants {
				t.Run(name, func(t *testing.T) { drawtest.Compare(t, p.sample(t, v, 25_000), oracle) })
			}
		})
	}
}

// Rejection cannot reach sizes at which the shortcuts do most of the work. There
// they are held to the plainest variant, which takes none of them.
func TestShortcutsAgreeOnHundredsOfUnits(t *testing.T) {
	p := probe{poissonCounts([3]float64{0, 1, 150}, [3]float64{1, 1, 70}, [3]float64{2, 1, 25}, [3]float64{5, 2, 8}, [3]float64{40, 10, 3}), []float64{0.1, 0.5, 2}}
	plain := p.sample(t, variant{route: byTable, batch: true}, 10_000)
	for _, v := range []variant{{route: byRejection}, {route: byExchange, start: Pooled}, {route: byWalk}} {
		t.Run(fmt.Sprint("route ", v.route), func(t *testing.T) {
			t.Parallel()
			drawtest.Compare(t, p.sample(t, v, 20_000), plain)
		})
	}
}

// When the intervals cannot overlap, Fᴸ above k of n units is the kth of n uniform
// order statistics, and Fᵁ the next.
func TestPreciseUnitsGiveOrderStatistics(t *testing.T) {
	const n, k = 60, 20
	var rows [][3]float64
	for i := range n {
		rows = append(rows, [3]float64{float64(i+1) * 1e4, 1, 1})
	}
	p := probe{poissonCounts(rows...), []float64{k*1e4 + 5e3}}
	p.counts.Pooled = 3e5
	rng, oracle := rand.New(rand.NewPCG(1, 1)), make([][]float64, 5000)
	for i := range oracle {
		w := make([]float64, n)
		for j := range w {
			w[j] = rng.Float64()
		}
		slices.Sort(w)
		oracle[i] = w[k-1 : k+1]
	}
	drawtest.Compare(t, p.sample(t, variant{start: Pooled}, 5000), oracle)
}
