package bench

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/test/bench/internal/plain"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// rival is an engine, and a plain sampler of one quantity that it draws.
type rival struct {
	name, flags, quantity string
	data                  func(testing.TB) string
	baseline              func(data map[string][]float64, rng *rand.Rand) (next func() float64)
	sweeps                int // of the baseline, which first discards a tenth as many
}

func published(name string) func(testing.TB) string {
	return func(t testing.TB) string { t.Helper(); return rig.RealData(t, name) }
}

func generated(rows int, flags string) func(testing.TB) string {
	return func(t testing.TB) string { t.Helper(); return rig.Simulated(t, rows, flags) }
}

func lowerBounds(chain staircaseChain, at float64) func() float64 {
	return func() float64 {
		chain.Sweep()
		lower, _ := chain.Bounds(at)
		return lower
	}
}

func cauchyRival(name, flags string) rival {
	return rival{
		name, "--model cauchyreg " + flags, "x", generated(30, "--model cauchyreg --input x=row/10 --input beta_x=2 --input scale=1"),
		func(d map[string][]float64, rng *rand.Rand) func() float64 {
			return plain.CauchySlopes(d["x"], d["y"], 1, rng)
		}, 200_000,
	}
}

func assayRival(data func(testing.TB) string, sweeps int) rival {
	return rival{"polygon", "--model ld50 --ess 10000", "ld50", data, func(d map[string][]float64, rng *rand.Rand) func() float64 {
		return plain.MedianDoses(d["dose"], d["trials"], d["successes"], rng)
	}, sweeps}
}

var rivals = []rival{
	{
		"deconvolution", "--model binomial --table cdf", "cdf_lower[0.5]", published("surgery.csv"),
		func(d map[string][]float64, rng *rand.Rand) func() float64 {
			var counts []plain.Count
			for i, x := range d["successes"] {
				counts = append(counts, plain.Binomial(x, d["trials"][i]))
			}
			return lowerBounds(plain.NewDeconvolution(counts, rng), 0.5)
		}, 1000,
	},
	{
		"interval", "--model intervalcensor --at 0.2:4:20", "cdf_lower[0.6]",
		func(t testing.TB) string { t.Helper(); return inspected(t, 5000, 1, 1e-9) },
		func(d map[string][]float64, rng *rand.Rand) func() float64 {
			return lowerBounds(plain.NewIntervals(d["left"], d["right"], rng), 0.6)
		}, 1000,
	},
	cauchyRival("adaptive", "--ess 100000"),
	cauchyRival("nonintrusive", "--ess 10000 --method nonintrusive"),
	cauchyRival("intrusive", "--ess 10000 --method intrusive"),
	assayRival(published("beetles.csv"), 2000),
	{
		"sparse", "--model sparsereg --draws 10000", "sd", generated(300, sparse(1000)),
		func(d map[string][]float64, rng *rand.Rand) func() float64 {
			predictors := [][]float64{d["x1"], d["x2"]}
			for j := range 998 {
				predictors = append(predictors, d[fmt.Sprint("z", j+1)])
			}
			return plain.SparseSigmas(predictors, d["y"], rng)
		}, 100,
	},
	{
		"wavelet", "--model wavelet --set wavelet=haar --table parameters", "sd", generated(1024, doppler),
		func(d map[string][]float64, rng *rand.Rand) func() float64 { return plain.HaarSigmas(d["y"], rng) }, 2000,
	},
}

// run returns the baseline's draws, and the seconds that they took after the warm-up.
func (r rival) run(t testing.TB, path string) (draws []float64, seconds float64) {
	t.Helper()
	next := r.baseline(rig.ReadColumns(t, path), rand.New(rand.NewPCG(1, 1)))
	for range r.sweeps / 10 {
		next()
	}
	start := time.Now()
	for range r.sweeps {
		draws = append(draws, next())
	}
	return draws, time.Since(start).Seconds()
}

func TestEnginesAgreeWithPlainSamplers(t *testing.T) {
	assay := func(t testing.TB) string {
		t.Helper()
		return rig.Write(t, "dose,trials,successes\n1,8,1\n2,8,2\n3,8,5\n4,8,5\n5,8,7\n")
	}
	for _, r := range []rival{cauchyRival("adaptive", "--ess 10000"), assayRival(assay, 10_000)} {
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			path := r.data(t)
			want, _ := r.run(t, path)
			drawtest.Same(t, r.quantity, rig.Draws(t, r.flags, path)[r.quantity], want)
		})
	}
}

// BenchmarkBaseline compares effective draws a second on one core. The time of fidhost is that
// of the whole command. The baseline is charged neither for its start nor for its warm-up.
func BenchmarkBaseline(b *testing.B) {
	for _, r := range rivals {
		b.Run(r.name, func(b *testing.B) {
			path, saved := r.data(b), rig.Write(b, "")
			draws, seconds := r.run(b, path)
			theirs := new(diagnose.Workspace).Diagnose(draws, 1).BulkESS / seconds

			var effective, spent float64
			for seed := range 3 {
				o := onOneCore(b, r.flags, path, "--seed", fmt.Sprint(seed+1), "--save-draws", saved)
				ess := new(diagnose.Workspace).Diagnose(rig.ReadColumns(b, saved)[r.quantity], 4).BulkESS
				if o.Method == "nonintrusive" { // its draws are resampled, and are worth less than they look
					ess = o.Sampling.ESS
				}
				effective, spent = effective+ess, spent+o.Seconds
			}
			b.ReportMetric(effective/spent, "ESS/s")
			b.ReportMetric(theirs, "baseline-ESS/s")
			b.ReportMetric(effective/spent/theirs, "times-baseline")
		})
	}
}

// staircaseChain is one of the papers' samplers of a pair of bounds.
type staircaseChain interface {
	Sweep()
	Bounds(at float64) (lower, upper float64)
}

// boundsOf returns a chain's draws at each point, named as fidhost names them.
func boundsOf(chain staircaseChain, warmup, sweeps int, at ...float64) map[string][]float64 {
	draws := map[string][]float64{}
	for range warmup {
		chain.Sweep()
	}
	for range sweeps {
		chain.Sweep()
		for _, x := range at {
			lower, upper := chain.Bounds(x)
			for name, value := range map[string]float64{fmt.Sprintf("cdf_lower[%g]", x): lower, fmt.Sprintf("cdf_upper[%g]", x): upper} {
				draws[name] = append(draws[name], value)
			}
		}
	}
	return draws
}
