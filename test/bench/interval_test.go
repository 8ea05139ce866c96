package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/test/bench/internal/plain"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// inspected simulates exponential event times. Each is inspected a number of times,
// at exponential intervals rounded up to a resolution.
func inspected(t testing.TB, n, inspections int, resolution float64) (path string) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	var csv strings.Builder
	csv.WriteString("left,right\n")
	for range n {
		event, l, r := rng.ExpFloat64(), 0.0, math.Inf(1)
		for range inspections {
			next := l + math.Ceil(rng.ExpFloat64()/float64(inspections)/resolution)*resolution
			if event <= next {
				r = next
				break
			}
			l = next
		}
		fmt.Fprintf(&csv, "%g,%g\n", l, r)
	}
	return rig.Write(t, csv.String())
}

func TestIntervalsAgreeWithAlgorithm1(t *testing.T) {
	for name, c := range map[string]struct {
		inspections int
		resolution  float64
	}{"current status": {1, 1e-6}, "four inspections": {4, 1e-6}, "many ties": {3, 0.25}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := inspected(t, 300, c.inspections, c.resolution)
			data := rig.ReadColumns(t, path)
			got := rig.Draws(t, "--model intervalcensor --method gibbs --draws 40000 --at 0,0.25,0.7,2", path)
			for name, want := range boundsOf(plain.NewIntervals(data["left"], data["right"], rand.New(rand.NewPCG(1, 1))), 100, 8000, 0, 0.25, 0.7, 2) {
				drawtest.Same(t, name, got[name], want)
			}
		})
	}
}

// BenchmarkIntervalSize compares a sweep at a million rows with one at 100,000. The
// cost of a sweep is the difference between a long run and a short one.
func BenchmarkIntervalSize(b *testing.B) {
	for name, c := range map[string]struct{ inspections, sweeps int }{"current-status": {1, 40_000}, "four-inspections": {4, 400}} {
		b.Run(name, func(b *testing.B) {
			perSweep := func(n int) (seconds, megabytes float64) {
				path := inspected(b, n, c.inspections, 1e-9)
				run := func(draws int) rig.Outcome {
					return onOneCore(b, "--model intervalcensor --warmup 0", path, "--draws", fmt.Sprint(draws))
				}
				sweeps := c.sweeps * int(math.Sqrt(1e6/float64(n)))
				long := run(48 + sweeps)
				return (long.Seconds - run(48).Seconds) / float64(sweeps), peakMegabytes(long.State)
			}
			for b.Loop() {
				small, _ := perSweep(100_000)
				large, megabytes := perSweep(1_000_000)
				b.ReportMetric(small*1e9/100_000, "ns/row/sweep")
				b.ReportMetric(large/small, "times-the-cost")
				b.ReportMetric(megabytes, "peak-MB")
			}
		})
	}
}
