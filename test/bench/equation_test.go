package bench

import (
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkEquation compares each twin's two forms at an effective size of 10,000, and times NIST's problems.
func BenchmarkEquation(b *testing.B) {
	for _, w := range rig.Twins {
		b.Run(w.Model, func(b *testing.B) {
			own := onAllCores(b, "--ess 10000 --set norm=2 --method adaptive --model "+w.Model, w.Example()).Seconds
			b.ReportMetric(onAllCores(b, "--ess 10000 --model equation --at 1", w.Example(), "--set", "equation="+w.Equation).Seconds/own, "times-go")
		})
	}
	b.Run("michaelis", func(b *testing.B) {
		b.ReportMetric(onAllCores(b, "--model michaelis --col x=conc --col y=rate", rig.RealData(b, "puromycin.csv")).Seconds, "seconds")
	})
	b.Run("nist", func(b *testing.B) {
		seconds := 0.0
		for _, p := range rig.NISTProblems(b) {
			seconds += onAllCores(b, "--model equation", p.Path, "--set", "equation="+p.Equation).Seconds
		}
		b.ReportMetric(seconds, "seconds")
	})
}
