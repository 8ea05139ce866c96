//go:build !linux

package bench

import (
	"math"
	"os"
)

// The benchmarks measure memory and choose a core on Linux only.

func forgetPeak()                            {}
func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }
func firstCPU() string                       { return "0" }
