package bench

import (
	"os"
	"regexp"
	"runtime/debug"
	"syscall"
)

// forgetPeak resets the peak memory of this process, from which that of a child starts.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // without it a peak reads too high
}

func peakMegabytes(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

// firstCPU returns the number of a core that this process may use.
func firstCPU() string {
	status, _ := os.ReadFile("/proc/self/status")
	if match := regexp.MustCompile(`Cpus_allowed_list:\s*(\d+)`).FindSubmatch(status); match != nil {
		return string(match[1])
	}
	return "0"
}
