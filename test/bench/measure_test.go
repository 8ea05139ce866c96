package bench

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// onAllCores runs a fit whose time and memory are to be measured.
func onAllCores(b *testing.B, flags string, more ...string) rig.Outcome {
	b.Helper()
	forgetPeak()
	return rig.Finish(b, rig.Command(b, append(strings.Fields(flags), more...)...), rig.ExitImprecise)
}

// onOneCore does so with the host and its plugin on the same core, where the system can
// arrange that, and otherwise with one thread each.
func onOneCore(b *testing.B, flags string, more ...string) rig.Outcome {
	b.Helper()
	cmd := rig.Command(b, append(strings.Fields(flags), more...)...)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=1")
	if taskset, err := exec.LookPath("taskset"); err == nil {
		cmd.Path, cmd.Args = taskset, slices.Concat([]string{taskset, "--cpu-list", firstCPU()}, cmd.Args)
	}
	forgetPeak()
	return rig.Finish(b, cmd, rig.ExitImprecise)
}

func secondsPerSweep(o rig.Outcome) float64 { return o.Seconds / o.Sampling.Sweeps / o.Sampling.Chains }
