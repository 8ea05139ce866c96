package chains

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/host/internal/bind"
)

// walk is a chain z' = rho·z + noise, which starts at from. A draw holds z, and then for each
// per-row quantity the number of the sweep.
type walk struct {
	rho, from float64
	rows      int
	spoil     func(draw []float64, chain int)
}

func (w walk) start(_ context.Context, seed core.Seed, chain int) (core.Path, error) {
	rng, z, sweep := seed.Rand(), w.from, 0.0
	return core.EachTheta(func(_ context.Context, dst []float64, _ bool) ([]float64, error) {
		z, sweep = w.rho*z+math.Sqrt(1-w.rho*w.rho)*rng.NormFloat64(), sweep+1
		draw := append([]float64{z, z}, slices.Repeat([]float64{sweep}, w.rows)...)
		if w.spoil != nil {
			w.spoil(draw, chain)
		}
		return append(dst, draw...), nil
	}), nil
}

func (w walk) sample(ctx context.Context, change func(*Settings)) (*Run, error) {
	s := Settings{Chains: 4, Threads: 2, Seed: core.Seed{1}, ESS: 1000, Warmup: -1}
	if change != nil {
		change(&s)
	}
	tables := []bind.Table{{Table: core.Table{Name: "z", Key: core.Column{Numbers: []float64{0}}, Shape: core.Bounds, Reader: core.PartOfTheta(0)}}}
	if w.rows > 0 {
		sweeps := core.Table{Name: "sweeps", Key: core.Column{Numbers: make([]float64, w.rows)}, Shape: core.Point, PerRow: true, Reader: core.PartOfTheta(2)}
		tables = append(tables, bind.Table{Table: sweeps})
	}
	return Sample(ctx, []bind.Part{{Tables: tables, Memory: bind.Memory{Sampler: core.Sampler{Start: w.start}}}}, s)
}

func (w walk) mustSample(t *testing.T, change func(*Settings)) *Run {
	t.Helper()
	run, err := w.sample(t.Context(), change)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestStopsSoonAfterTheTarget(t *testing.T) {
	for _, rho := range []float64{0, 0.7, 0.98} {
		run := walk{rho: rho}.mustSample(t, nil)
		needed := 1000 * (1 + rho) / (1 - rho)
		if worst, made := run.Worst(), float64(4*(run.Sweeps-run.Warmup)); worst.ESS() < 1000 || worst.RHat > MaxRHat || made < 0.7*needed || made > 2.5*needed {
			t.Errorf("rho %g: %+v after %g sweeps, where about %.0f are needed", rho, worst, made, needed)
		}
		if run.Draws() > 8000 {
			t.Errorf("rho %g: %d draws were held", rho, run.Draws())
		}
	}
}

func TestWarmupGrowsToCoverAFarStart(t *testing.T) {
	run := walk{rho: 0.98, from: 1e6}.mustSample(t, nil)
	if farthest := slices.Max(run.Series[0][0].Column(0)); farthest > 6 {
		t.Errorf("a draw of %g survived a warm-up of %d", farthest, run.Warmup)
	}
}

func TestKeepsEvenlySpacedDrawsAfterTheWarmup(t *testing.T) {
	for name, change := range map[string]func(*Settings){
		"automatic":      func(s *Settings) { s.KeepAll = true },
		"an odd warm-up": func(s *Settings) { s.KeepAll, s.Warmup = true, 777 },
		"fixed":          func(s *Settings) { s.KeepAll, s.Draws, s.ESS, s.Warmup = true, 1001, 0, 0 },
	} {
		run := walk{rho: 0.97, rows: 1}.mustSample(t, change)
		var want []float64
		for sweep := run.Warmup + 1; sweep <= run.Sweeps; sweep++ {
			if sweep%run.Stride == 0 {
				want = append(want, float64(sweep))
			}
		}
		if got := run.Series[0][1].Column(0); !slices.Equal(got, slices.Repeat(want, 4)) || len(run.Series[0][0].Column(0)) != run.Draws() || len(got) != run.Draws() {
			t.Errorf("%s: kept %d draws of %d, with warm-up %d and thinning %d", name, len(got), run.Draws(), run.Warmup, run.Stride)
		}
		if name == "fixed" && run.Draws() != 1004 || name == "automatic" && run.Stride == 1 {
			t.Errorf("%s: %d draws, thinned by %d", name, run.Draws(), run.Stride)
		}
	}
}

func TestPerRowMemoryDoesNotGrowWithTheRun(t *testing.T) {
	run := walk{rows: 3000}.mustSample(t, func(s *Settings) { s.Draws, s.ESS = 9000, 0 })
	if kept := len(run.Series[0][1].Column(0)); kept < perRowDraws || kept > 2*perRowDraws {
		t.Errorf("kept %d of each row's 9000 draws", kept)
	}
}

func TestGivesUpAtTheCap(t *testing.T) {
	apart := func(draw []float64, chain int) { draw[1] += 10 + float64(chain) }
	run := walk{spoil: apart}.mustSample(t, func(s *Settings) { s.ESS = 100 })
	if made := 4 * run.Sweeps; !(run.Worst().RHat > 1.1) || made < MaxSweeps(100) || made > MaxSweeps(100)+1000 {
		t.Errorf("stopped after %d sweeps with %+v", made, run.Worst())
	}
}

func TestAConstantHasConverged(t *testing.T) {
	run := walk{spoil: func(draw []float64, _ int) { clear(draw) }}.mustSample(t, nil)
	if run.Draws() > 2000 || !math.IsNaN(run.Worst().ESS()) {
		t.Errorf("%d draws, with %+v", run.Draws(), run.Worst())
	}
}

func TestBadDrawsAreErrors(t *testing.T) {
	for want, spoil := range map[string]func([]float64, int){
		"NaN for table sweeps": func(draw []float64, _ int) { draw[2] = math.NaN() },
		"crossed bounds":       func(draw []float64, _ int) { draw[0]++ },
	} {
		if _, err := (walk{rows: 1, spoil: spoil}).sample(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestARunTooLargeIsRefusedAtOnce(t *testing.T) {
	_, err := walk{}.sample(t.Context(), func(s *Settings) { s.Draws = 1e8 })
	if _, ok := errors.AsType[*core.InputError](err); !ok {
		t.Errorf("got %v", err)
	}
}

// groups returns so many parts, each with the same tables.
func groups(count int, start func(context.Context, core.Seed, int) (core.Path, error), tables ...bind.Table) []bind.Part {
	parts := make([]bind.Part, count)
	for i := range parts {
		parts[i].Label, parts[i].Tables, parts[i].Sampler.Start = fmt.Sprint(i), tables, start
	}
	return parts
}

func TestTheRowsOfManyGroupsAreRefusedTogether(t *testing.T) {
	rows := bind.Table{Table: core.Table{Key: core.Column{Numbers: make([]float64, 1000)}, Shape: core.Point, PerRow: true, Reader: core.PartOfTheta(0)}}
	_, err := Sample(t.Context(), groups(1000, walk{rows: 1000}.start, rows), Settings{Chains: 4, Threads: 2, ESS: 1000, Warmup: -1})
	if _, ok := errors.AsType[*core.InputError](err); !ok || !strings.Contains(err.Error(), "fewer than these 1000 groups") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyASlowCallSlowsThePace(t *testing.T) {
	w := walker{sweeps: 1000}
	if w.pace(1, blockTime/2); w.sweeps != 1000 {
		t.Errorf("after a short call the pace is %d", w.sweeps)
	}
	if w.pace(1000, 4*blockTime); w.sweeps < 249 || w.sweeps > 250 {
		t.Errorf("after a slow call the pace is %d", w.sweeps)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := walk{rho: 0.9}.sample(ctx, func(s *Settings) { s.Progress = func(_, _ int64) { cancel() } })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestARunGoesOnFromWhatWasKept(t *testing.T) {
	w := walk{rho: 0.8, from: 50}
	first := w.mustSample(t, func(s *Settings) { s.Keep = true })
	before := first.Series[0][0].Column(0)

	same := w.mustSample(t, func(s *Settings) { s.From, s.Progress = first.Kept, func(_, _ int64) { t.Error("it sampled again") } })
	if !slices.Equal(same.Series[0][0].Column(0), before) || same.Worst() != first.Worst() {
		t.Errorf("the kept draws give %+v, and gave %+v", same.Worst(), first.Worst())
	}

	longer := w.mustSample(t, func(s *Settings) { s.From, s.ESS = first.Kept, 3000 })
	after := longer.Series[0][0].Column(0)
	if longer.Worst().ESS() < 3000 || !slices.ContainsFunc(before, func(z float64) bool { return slices.Contains(after, z) }) {
		t.Errorf("the longer run has %+v, or none of the first one's draws", longer.Worst())
	}
	drawtest.Follows(t, "z", after, distuv.UnitNormal.Quantile)
	if far := slices.Max(after); far > 6 {
		t.Errorf("a draw of %g is left from the new start", far)
	}
}

func TestThetaIsThinnedAndThenDroppedAsItGrows(t *testing.T) {
	kept := func(size int) *Kept {
		part := bind.Part{Tables: []bind.Table{{Table: core.Table{Key: core.Column{Numbers: []float64{0}}, Shape: core.Point, Reader: core.PartOfTheta(0)}}}}
		part.Sampler.Start = walk{rows: size}.start
		run, err := Sample(t.Context(), []bind.Part{part}, Settings{Chains: 4, Threads: 2, Draws: 1000, Keep: true})
		if err != nil {
			t.Fatal(err)
		}
		return run.Kept
	}
	if k := kept(20_000); k == nil || k.Stride != 2 || !k.Check(4) {
		t.Error("want every second draw of a large θ")
	}
	if kept(50_000) != nil {
		t.Error("want none of a larger one")
	}
}
