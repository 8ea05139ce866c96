package bench

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkUnits times the default deconvolution of ever more units. Its JSON has a line for each.
func BenchmarkUnits(b *testing.B) {
	for _, c := range []struct{ model, inputs string }{
		{"binomial", "--input p=rbeta(2,3) --input trials=floor(runif(5,401))"},
		{"poisson", "--input rate=exp(rnorm(3,2)) --input exposure=exp(rnorm(0,1))"},
	} {
		before := 0.0
		for _, units := range []int{1000, 10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprint(c.model, "/", units), func(b *testing.B) {
				o := onAllCores(b, "--model "+c.model, rig.Simulated(b, units, "--model "+c.model+" "+c.inputs))
				b.ReportMetric(o.Seconds, "seconds")
				b.ReportMetric(peakMegabytes(o.State), "peak-MB")
				if before > 0 {
					b.ReportMetric(o.Seconds/before, "times-a-tenth")
				}
				before = o.Seconds
			})
		}
	}
}

// BenchmarkFigure gives the time of a fit with its figure, over that of the fit alone.
func BenchmarkFigure(b *testing.B) {
	path := rig.RealData(b, "surgery.csv")
	var alone, drawn float64
	for seed := range 3 {
		flags := fmt.Sprint("--model binomial --seed ", seed)
		alone += onAllCores(b, flags, path).Seconds
		drawn += onAllCores(b, flags, path, "--plot", filepath.Join(b.TempDir(), "figure.png")).Seconds
	}
	b.ReportMetric(drawn/alone, "times-the-fit")
}
