package bench

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/test/bench/internal/plain"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestDeconvolutionAgreesWithAlgorithm1(t *testing.T) {
	for name, c := range map[string]struct {
		flags, header string
		at            []float64
		row           func(i int) (x, size float64)
		count         func(x, size float64) plain.Count
	}{
		"binomial": {
			"--model binomial", "successes,trials", []float64{0.1, 0.5, 0.9},
			func(i int) (x, m float64) { return float64(i * i % (3 + i%5*4)), float64(2 + i%5*4) },
			plain.Binomial,
		},
		"poisson with exposures": {
			"--model poisson", "count,exposure", []float64{0.5, 2, 5},
			func(i int) (x, exposure float64) { return float64(i * i % 7), float64(1+i%3) / 2 },
			// No rate that these counts allow comes near a count of 60.
			func(x, exposure float64) plain.Count { return plain.Poisson(x, exposure, 0, 60) },
		},
		"poisson truncated at both ends": {
			"--model poisson --set min=1 --set max=5", "count,exposure", []float64{0.5, 3, 20},
			func(i int) (x, exposure float64) { return float64(1 + i*i%9%5), 1 },
			func(x, exposure float64) plain.Count { return plain.Poisson(x, exposure, 1, 5) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var counts []plain.Count
			csv := c.header + "\n"
			for i := range 25 {
				x, size := c.row(i)
				counts, csv = append(counts, c.count(x, size)), csv+fmt.Sprintln(x, ",", size)
			}
			at := strings.ReplaceAll(strings.Trim(fmt.Sprint(c.at), "[]"), " ", ",")
			got := rig.Draws(t, c.flags+" --draws 20000 --at "+at, rig.Write(t, csv))
			for name, want := range boundsOf(plain.NewDeconvolution(counts, rand.New(rand.NewPCG(1, 1))), 100, 6000, c.at...) {
				drawtest.Same(t, name, got[name], want)
			}
		})
	}
}

// BenchmarkDeconvolutionFrequencies compares a sweep of claims.csv with one of the
// same table for a hundred times the units.
func BenchmarkDeconvolutionFrequencies(b *testing.B) {
	data := rig.ReadColumns(b, rig.RealData(b, "claims.csv"))
	perSweep := func(factor float64) float64 {
		csv := "count,freq\n"
		for i, x := range data["count"] {
			csv += fmt.Sprintf("%g,%.0f\n", x, factor*data["freq"][i])
		}
		return secondsPerSweep(onOneCore(b, "--model poisson --draws 4000", rig.Write(b, csv)))
	}
	for b.Loop() {
		b.ReportMetric(perSweep(100)/perSweep(1), "times-the-cost")
	}
}
