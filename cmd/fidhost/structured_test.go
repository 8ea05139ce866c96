package main

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// sparse simulates a response that depends on the first three of many predictors.
func sparse(t testing.TB, rows, predictors int) string {
	t.Helper()
	var csv strings.Builder
	for j := range predictors {
		fmt.Fprintf(&csv, "x%d,", j+1)
	}
	csv.WriteString("y\n")
	rng := core.Seed{1}.Rand()
	for range rows {
		y := rng.NormFloat64()
		for j := range predictors {
			x := rng.NormFloat64()
			if fmt.Fprintf(&csv, "%.3f,", x); j < 3 {
				y += x
			}
		}
		fmt.Fprintf(&csv, "%.3f\n", y)
	}
	return write(t, csv.String())
}

// doppler simulates Donoho and Johnstone's curve, at four times the noise.
func doppler(t testing.TB, rows int) string {
	t.Helper()
	var csv strings.Builder
	csv.WriteString("y\n")
	rng := core.Seed{1}.Rand()
	for i := range rows {
		x := float64(i+1) / float64(rows)
		fmt.Fprintln(&csv, math.Sqrt(x*(1-x))*math.Sin(2.1*math.Pi/(x+0.05))+0.07*rng.NormFloat64())
	}
	return write(t, csv.String())
}

// BenchmarkStructured times the whole command on one core, at sizes for which R packages have figures.
func BenchmarkStructured(b *testing.B) {
	for name, c := range map[string]struct {
		flags string
		data  func(*testing.B) string
	}{
		"mixed/dyestuff":      {"--model mixed --col y=yield --set random=batch --set particles=30000", func(b *testing.B) string { return realData(b, "dyestuff.csv") }},
		"sparsereg/300x1000":  {"--model sparsereg --draws 10000", func(b *testing.B) string { return sparse(b, 300, 1000) }},
		"sparsereg/500x50000": {"--model sparsereg", func(b *testing.B) string { return sparse(b, 500, 50_000) }},
		"wavelet/1024":        {"--model wavelet", func(b *testing.B) string { return doppler(b, 1024) }},
	} {
		b.Run(name, func(b *testing.B) {
			args := append(strings.Fields(c.flags), c.data(b))
			for b.Loop() {
				b.ReportMetric(peakMegabytes(onOneCore(b, args...).state), "peak-MB")
			}
		})
	}
}
