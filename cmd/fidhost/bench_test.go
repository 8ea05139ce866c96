package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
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
	return finish(b, cmd)
}

func (o outcome) secondsPerSweep() float64 { return o.seconds / o.Sampling.Sweeps / o.Sampling.Chains }

// BenchmarkDefaultFit measures what a user waits for, on all cores, and the peak
// memory of the larger of the two processes.
func BenchmarkDefaultFit(b *testing.B) {
	for _, flags := range []string{
		"binomial",
		"poisson",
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
