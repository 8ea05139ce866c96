package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// simulated returns the path of data from a model's own equation. The flags are split at spaces.
func simulated(t testing.TB, rows int, flags string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := command(t, append([]string{"simulate", "--n", fmt.Sprint(rows)}, strings.Fields(flags)...)...)
	cmd.Stderr = &stderr
	csv, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd.Args[1:], err, &stderr)
	}
	return write(t, string(csv))
}

// onAllCores runs a fit whose time and memory are to be measured.
func onAllCores(b *testing.B, flags string, more ...string) outcome {
	b.Helper()
	forgetPeak()
	return finish(b, command(b, append(strings.Fields(flags), more...)...), exitImprecise)
}

// onOneCore does so with the host and its plugin on the same core, where the system can
// arrange that, and otherwise with one thread each.
func onOneCore(b *testing.B, flags string, more ...string) outcome {
	b.Helper()
	cmd := command(b, append(strings.Fields(flags), more...)...)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=1")
	if taskset, err := exec.LookPath("taskset"); err == nil {
		cmd.Path, cmd.Args = taskset, slices.Concat([]string{taskset, "--cpu-list", firstCPU()}, cmd.Args)
	}
	forgetPeak()
	return finish(b, cmd, exitImprecise)
}

func (o outcome) secondsPerSweep() float64 { return o.seconds / o.Sampling.Sweeps / o.Sampling.Chains }
