package bench

import (
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/weibull"
	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkParametricEngine times an effective size of 10,000 on each example, which
// has 30 rows, in this process and on one thread.
func BenchmarkParametricEngine(b *testing.B) {
	for name, model := range map[string]core.Model{"cauchyreg": cauchyreg.Model{}, "gamma": gamma.Model{}, "weibull": weibull.Model{}} {
		b.Run(name, func(b *testing.B) {
			settings := host.Defaults()
			settings.ESS, settings.Threads = 10_000, 1
			for b.Loop() {
				for seed := range uint64(10) {
					settings.Seed = seed
					if _, err := host.Fit(b.Context(), model, nil, settings); err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(10*b.N), "ms/fit")
		})
	}
}

// BenchmarkParametricCommand times a high precision on each example, and the default on many rows.
func BenchmarkParametricCommand(b *testing.B) {
	for _, name := range []string{"cauchyreg", "gamma", "weibull"} {
		b.Run(name, func(b *testing.B) {
			model := "--model " + name
			seconds := func(rows int) float64 { return onAllCores(b, model, rig.Simulated(b, rows, model)).Seconds }
			b.ReportMetric(onAllCores(b, model, "--ess=100000").Seconds, "s-to-1e5")
			b.ReportMetric(seconds(100_000)/seconds(10_000), "times-a-tenth")
		})
	}
}
