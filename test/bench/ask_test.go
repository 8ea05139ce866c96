package bench

import (
	"testing"
	"time"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkAsk compares a new --at on a saved deconvolution of 2,000 units with its fit. Each time is the least of several.
func BenchmarkAsk(b *testing.B) {
	data, saved := rig.Simulated(b, 2000, "--model binomial --input p=rbeta(2,5) --input trials=floor(runif(10,100))"), rig.Write(b, "")
	rig.Fit(b, "--model binomial", data, "--save-fit", saved)
	least := func(b *testing.B, args ...string) (seconds float64) {
		for i := range 3 {
			start := time.Now()
			if err := rig.Command(b, args...).Run(); err != nil {
				b.Fatal(args, err)
			}
			if took := time.Since(start).Seconds(); i == 0 || took < seconds {
				seconds = took
			}
		}
		return seconds
	}
	for _, format := range []string{"text", "json"} {
		b.Run(format, func(b *testing.B) {
			asked := least(b, "ask", saved, "--at", "0.33", "--format", format)
			b.ReportMetric(asked/least(b, "--model", "binomial", data, "--format", format), "of-the-fit")
		})
	}
}
