package bench

import (
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkDefaultFit measures what a user waits for, on all cores, and the peak
// memory of the larger of the two processes.
func BenchmarkDefaultFit(b *testing.B) {
	for _, flags := range []string{
		"binomial",
		"poisson",
		"intervalcensor",
		"normal",
		"linreg",
		"negbinomial",
		"multinomial",
		"ld50 beetles.csv",
		"mnm",
		"mnm prostate.csv",
		"intervalcensor hemophilia.csv --by=group",
		"binomial surgery.csv",
		"poisson claims.csv",
		"poisson butterflies.csv --set=min=1 --set=max=24",
		"poisson shakespeare.csv --set=min=1 --set=max=100",
	} {
		args := strings.Fields(flags)
		b.Run(strings.Join(args[:min(len(args), 2)], "/"), func(b *testing.B) {
			if len(args) > 1 {
				args[1] = rig.RealData(b, args[1])
			}
			for b.Loop() {
				b.ReportMetric(peakMegabytes(onAllCores(b, "--model", args...).State), "peak-MB")
			}
		})
	}
}

// BenchmarkGuard gives the time of a default fit, over that of the published method.
func BenchmarkGuard(b *testing.B) {
	for _, flags := range []string{"binomial surgery.csv", "poisson claims.csv", "poisson butterflies.csv --set=min=1 --set=max=24"} {
		args := strings.Fields(flags)
		b.Run(args[1], func(b *testing.B) {
			var guarded, published float64
			for seed := range 5 {
				args := slices.Concat(args[:1], []string{rig.RealData(b, args[1]), fmt.Sprint("--seed=", seed)}, args[2:])
				guarded += onAllCores(b, "--model", args...).Seconds
				published += onAllCores(b, "--method=staircase --model", args...).Seconds
			}
			b.ReportMetric(guarded/published, "times-published")
		})
	}
}

// BenchmarkRefusal measures files that unpack to more than can be read.
func BenchmarkRefusal(b *testing.B) {
	for name, parts := range map[string][2]string{
		"long cells": {"x\n", strings.Repeat("a", 60_000) + "\n"},
		"rows":       {"x\n", "1\n"},
		"records":    {"[", `{"x":1},`},
		"columns":    {strings.Repeat(",", 98) + "a,x\n", strings.Repeat("1,", 99) + "1\n"},
	} {
		b.Run(name, func(b *testing.B) {
			packed := func(text string) string {
				var out strings.Builder
				w := gzip.NewWriter(&out)
				_, _ = io.WriteString(w, text) // memory does not fail
				_ = w.Close()
				return out.String()
			}
			cmd := rig.Command(b, "--model=normal", rig.Write(b, packed(parts[0])+strings.Repeat(packed(strings.Repeat(parts[1], 8<<20/len(parts[1]))), 150)))
			b.ResetTimer()
			if output, _ := cmd.CombinedOutput(); !strings.Contains(string(output), "the most that can be") {
				b.Fatalf("%s", output)
			}
			b.ReportMetric(peakMegabytes(cmd.ProcessState), "peak-MB")
		})
	}
}

// BenchmarkRead fits one p to many rows, which is nearly all reading.
func BenchmarkRead(b *testing.B) {
	var seconds []float64
	for _, n := range []int{1_000_000, 10_000_000} {
		o := onAllCores(b, "--model binomial --set mixing=none", rig.Write(b, counts(n)))
		seconds = append(seconds, o.Seconds)
		b.ReportMetric(peakMegabytes(o.State), "peak-MB")
	}
	b.ReportMetric(seconds[1], "seconds")
	b.ReportMetric(seconds[1]/seconds[0], "times-a-tenth")
}

func counts(rows int) string {
	var csv strings.Builder
	csv.WriteString("successes,trials\n")
	for i := range rows {
		fmt.Fprintf(&csv, "%d,%d\n", i*7919%101, 100+i%53)
	}
	return csv.String()
}
