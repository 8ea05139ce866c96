package main

import (
	"fmt"
	"strings"
	"testing"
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
				args[1] = realData(b, args[1])
			}
			for b.Loop() {
				b.ReportMetric(peakMegabytes(onAllCores(b, "--model", args...).state), "peak-MB")
			}
		})
	}
}

// BenchmarkRead fits one p to many rows, which is nearly all reading.
func BenchmarkRead(b *testing.B) {
	var seconds []float64
	for _, n := range []int{1_000_000, 10_000_000} {
		o := onAllCores(b, "--model binomial --set mixing=none", write(b, counts(n)))
		seconds = append(seconds, o.seconds)
		b.ReportMetric(peakMegabytes(o.state), "peak-MB")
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
