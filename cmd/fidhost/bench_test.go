package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fidhost/fidhost/host/diagnose"
)

// onOneCore runs a fit with the host and its plugin on the same core, where the
// system can arrange that, and otherwise with one thread each.
func onOneCore(b *testing.B, args ...string) outcome {
	b.Helper()
	cmd := command(b, args...)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=1")
	if taskset, err := exec.LookPath("taskset"); err == nil {
		cmd.Path, cmd.Args = taskset, slices.Concat([]string{taskset, "--cpu-list", firstCPU()}, cmd.Args)
	}
	return finish(b, cmd, exitImprecise)
}

func (o outcome) secondsPerSweep() float64 { return o.seconds / o.Sampling.Sweeps / o.Sampling.Chains }

// reportSpeedup compares effective draws a second of Fᴸ at a point, on one core. The
// time of fidhost is that of the whole command. The baseline is charged neither for
// its start nor for its warm-up.
func reportSpeedup(b *testing.B, baseline staircaseChain, at float64, args ...string) {
	b.Helper()
	ess := func(draws map[string][]float64, chains int) float64 {
		return new(diagnose.Workspace).Diagnose(draws[fmt.Sprintf("cdf_lower[%g]", at)], chains).BulkESS
	}
	boundsOf(baseline, 30, 0)
	start := time.Now()
	draws := boundsOf(baseline, 0, 1000, at)
	theirs := ess(draws, 1) / time.Since(start).Seconds()

	var effective, seconds float64
	for seed := range 5 {
		saved := write(b, "")
		seconds += onOneCore(b, append(args, "--seed", fmt.Sprint(seed+1), "--save-draws", saved)...).seconds
		effective += ess(readColumns(b, saved), 4)
	}
	b.ReportMetric(theirs, "baseline-ESS/s")
	b.ReportMetric(effective/seconds, "ESS/s")
	b.ReportMetric(effective/seconds/theirs, "times-baseline")
}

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
				b.ReportMetric(peakMegabytes(fit(b, "--model", args...).state), "peak-MB")
			}
		})
	}
}

// BenchmarkRead fits one p to many rows, which is nearly all reading.
func BenchmarkRead(b *testing.B) {
	var seconds []float64
	for _, n := range []int{1_000_000, 10_000_000} {
		var csv strings.Builder
		csv.WriteString("successes,trials\n")
		for i := range n {
			fmt.Fprintf(&csv, "%d,%d\n", i*7919%101, 100+i%53)
		}
		o := fit(b, "--model binomial --set mixing=none", write(b, csv.String()))
		seconds = append(seconds, o.seconds)
		b.ReportMetric(peakMegabytes(o.state), "peak-MB")
	}
	b.ReportMetric(seconds[1], "seconds")
	b.ReportMetric(seconds[1]/seconds[0], "times-a-tenth")
}
