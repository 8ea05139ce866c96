package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/plain"
	"github.com/fidhost/fidhost/core/drawtest"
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
	return write(t, csv.String())
}

func TestIntervalsAgreeWithAlgorithm1(t *testing.T) {
	for name, c := range map[string]struct {
		inspections int
		resolution  float64
	}{"current status": {1, 1e-6}, "four inspections": {4, 1e-6}, "many ties": {3, 0.25}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := inspected(t, 300, c.inspections, c.resolution)
			data := readColumns(t, path)
			got := drawsOf(t, "--model intervalcensor --draws 40000 --at 0,0.25,0.7,2", path)
			for name, want := range boundsOf(plain.NewIntervals(data["left"], data["right"], rand.New(rand.NewPCG(1, 1))), 100, 8000, 0, 0.25, 0.7, 2) {
				drawtest.Same(t, name, got[name], want)
			}
		})
	}
}

func TestNPMLEIsKaplanMeiersEstimate(t *testing.T) {
	got := fit(t, "--model intervalcensor --set curve=survival --at 9,13,18,23,31,34,48",
		write(t, "time,status\n9,1\n13,1\n13,0\n18,1\n23,1\n28,0\n31,1\n34,1\n45,0\n48,1\n161,0\n"))
	want := 1.0
	for i, atRisk := range []float64{11, 10, 8, 7, 5, 4, 2} {
		if want *= 1 - 1/atRisk; math.Abs(got.number(t, "survival", i, "npmle")-want) > 1e-9 {
			t.Errorf("row %d: got %v, want %g", i, got.Tables["survival"][i], want)
		}
	}
}

// BenchmarkIntervalSize compares a sweep at a million rows with one at 100,000. The
// cost of a sweep is the difference between a long run and a short one.
func BenchmarkIntervalSize(b *testing.B) {
	for name, c := range map[string]struct{ inspections, sweeps int }{"current-status": {1, 40_000}, "four-inspections": {4, 400}} {
		b.Run(name, func(b *testing.B) {
			perSweep := func(n int) (seconds, megabytes float64) {
				path := inspected(b, n, c.inspections, 1e-9)
				run := func(draws int) outcome {
					return onOneCore(b, "--model intervalcensor --warmup 0", path, "--draws", fmt.Sprint(draws))
				}
				sweeps := c.sweeps * int(math.Sqrt(1e6/float64(n)))
				long := run(48 + sweeps)
				return (long.seconds - run(48).seconds) / float64(sweeps), peakMegabytes(long.state)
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
