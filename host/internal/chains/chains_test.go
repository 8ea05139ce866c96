package chains

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// walk is a chain z' = rho·z + noise, from start. A draw holds z, and then for each
// per-row quantity the number of the sweep.
type walk struct {
	rho, start float64
	rows       int
	spoil      func(draw []float64, chain int)
}

type walking struct {
	walk
	rng          *rand.Rand
	z            float64
	chain, sweep int
}

func (w walk) Start(_ context.Context, seed core.Seed, chain int) (core.Chain, error) {
	return &walking{walk: w, rng: seed.Rand(), z: w.start, chain: chain}, nil
}

func (w *walking) Advance(_ context.Context, thin int, dst []float64) error {
	for draw := range slices.Chunk(dst, 2+w.rows) {
		for range thin {
			w.z = w.rho*w.z + math.Sqrt(1-w.rho*w.rho)*w.rng.NormFloat64()
			w.sweep++
		}
		for i := range draw {
			draw[i] = float64(w.sweep)
		}
		draw[0], draw[1] = w.z, w.z
		if w.spoil != nil {
			w.spoil(draw, w.chain)
		}
	}
	return nil
}

func (w walk) sample(ctx context.Context, change func(*Settings)) (*Run, error) {
	s := Settings{Chains: 4, Threads: 2, Seed: core.Seed{1}, ESS: 1000, Warmup: -1}
	if change != nil {
		change(&s)
	}
	return Sample(ctx, core.Plan{Gibbs: w, Tables: []core.Table{
		{Name: "z", Key: core.Column{Numbers: []float64{0}}, Shape: core.Bounds},
		{Name: "sweeps", Key: core.Column{Numbers: make([]float64, w.rows)}, Shape: core.Point, PerRow: true},
	}}, s)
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
		if worst, made := run.Worst(), float64(4*(run.Sweeps-run.Warmup())); worst.ESS() < 1000 || worst.RHat > MaxRHat || made < 0.7*needed || made > 2.5*needed {
			t.Errorf("rho %g: %+v after %g sweeps, where about %.0f are needed", rho, worst, made, needed)
		}
		if run.Draws() > 8000 {
			t.Errorf("rho %g: %d draws were held", rho, run.Draws())
		}
	}
}

func TestWarmupGrowsToCoverAFarStart(t *testing.T) {
	run := walk{rho: 0.98, start: 1e6}.mustSample(t, nil)
	if farthest := slices.Max(run.Column(0)); farthest > 6 {
		t.Errorf("a draw of %g survived a warm-up of %d", farthest, run.Warmup())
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
		for sweep := run.Warmup() + 1; sweep <= run.Sweeps; sweep++ {
			if sweep%run.Thin() == 0 {
				want = append(want, float64(sweep))
			}
		}
		if got := run.Column(2); !slices.Equal(got, slices.Repeat(want, 4)) || len(run.Column(0)) != run.Draws() || len(got) != run.Draws() {
			t.Errorf("%s: kept %d draws of %d, with warm-up %d and thinning %d", name, len(got), run.Draws(), run.Warmup(), run.Thin())
		}
		if name == "fixed" && run.Draws() != 1004 || name == "automatic" && run.Thin() == 1 {
			t.Errorf("%s: %d draws, thinned by %d", name, run.Draws(), run.Thin())
		}
	}
}

func TestPerRowMemoryDoesNotGrowWithTheRun(t *testing.T) {
	run := walk{rows: 3000}.mustSample(t, func(s *Settings) { s.Draws, s.ESS = 9000, 0 })
	if kept := len(run.Column(2)); kept < perRowDraws || kept > 2*perRowDraws {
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

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := walk{rho: 0.9}.sample(ctx, func(s *Settings) { s.Progress = func(_, _ int64) { cancel() } })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
