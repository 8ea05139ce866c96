package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// BenchmarkManyMeans fits means with a standard deviation of 2, on all cores.
func BenchmarkManyMeans(b *testing.B) {
	for _, n := range []int{20, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			var csv strings.Builder
			csv.WriteString("x\n")
			rng := core.Seed{1}.Rand()
			for range n {
				fmt.Fprintln(&csv, 2*rng.NormFloat64()+rng.NormFloat64())
			}
			o := fit(b, "--model mnm", write(b, csv.String()))
			b.ReportMetric(o.seconds, "seconds")
			b.ReportMetric(peakMegabytes(o.state), "peak-MB")
		})
	}
}
