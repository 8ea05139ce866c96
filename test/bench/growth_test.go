package bench

import (
	"fmt"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// doppler is Donoho and Johnstone's curve, at four times the noise.
const doppler = "--model wavelet --input _x=row/n --input curve=14*sqrt(_x*(1-_x))*sin(2.1*pi/(_x+0.05)) --input sd=1"

// sparse is a response that depends on two of many predictors.
func sparse(predictors int) string {
	return fmt.Sprint("--model sparsereg --input x1=rnorm(0,1) --input x2=rnorm(0,1) --input beta_x1=1 --input beta_x2=1 --input sd=1 --input idle=", predictors-2)
}

// BenchmarkGrowth times each engine's default fit at a size, at a tenth of it, and on one core.
func BenchmarkGrowth(b *testing.B) {
	rows := func(flags string) func(testing.TB, int) string {
		return func(t testing.TB, n int) string { t.Helper(); return rig.Simulated(t, n, flags) }
	}
	inspections := func(count int) func(testing.TB, int) string {
		return func(t testing.TB, n int) string { t.Helper(); return inspected(t, n, count, 1e-9) }
	}
	for _, c := range []struct {
		name, flags string
		size        int
		data        func(t testing.TB, size int) string
	}{
		{"deconvolution", "--model binomial --method staircase --table cdf", 10_000, rows("--model binomial --input p=rbeta(2,3) --input trials=floor(runif(5,401))")},
		{"current-status", "--model intervalcensor", 100_000, inspections(1)},
		{"four-inspections", "--model intervalcensor", 20_000, inspections(4)},
		{"adaptive", "--model weibull", 100_000, rows("--model weibull")},
		{"nonintrusive", "--model gamma --method nonintrusive", 1000, rows("--model gamma")},
		{"intrusive", "--model gamma --method intrusive", 1000, rows("--model gamma")},
		{"polygon", "--model ld50", 5000, rows("--model ld50 --input dose=runif(1,5) --input trials=1 --input intercept=-3 --input slope=1")},
		{"smc", "--model mixed --set random=batch --set resolution=0.1", 200, rows("--model mixed --set random=batch --set resolution=0.1")},
		{"sparse", "--model sparsereg", 50_000, func(t testing.TB, p int) string { t.Helper(); return rig.Simulated(t, 500, sparse(p)) }},
		{"wavelet", "--model wavelet", 10_240, rows(doppler)},
		{"mnm", "--model mnm", 100_000, rows("--model mnm --input mean=rnorm(0,2)")},
	} {
		b.Run(c.name, func(b *testing.B) {
			tenth, path := onAllCores(b, c.flags, c.data(b, c.size/10)), c.data(b, c.size)
			whole, alone := onAllCores(b, c.flags, path), onOneCore(b, c.flags, path)
			b.ReportMetric(whole.Seconds, "seconds")
			b.ReportMetric(whole.Seconds/tenth.Seconds, "times-a-tenth")
			b.ReportMetric(alone.Seconds/whole.Seconds, "gain-from-cores")
			b.ReportMetric(peakMegabytes(whole.State), "peak-MB")
		})
	}
}

// BenchmarkGroups compares the processor time of a fit by many groups with that of one by a tenth as many.
func BenchmarkGroups(b *testing.B) {
	const groups, rows = 1000, 10 // in each
	for _, c := range []struct{ name, model, inputs string }{
		{"exact", "--model binomial --set mixing=none", "--model binomial --input p=0.3 --input trials=20"},
		{"sampled", "--model normal", "--model normal --input mean=0 --input sd=1"},
		{"guarded-survival", "--model intervalcensor --at 1", "--model intervalcensor --input time=rexp(1) --input end=runif(0,4)"},
		{"guarded-deconvolution", "--model binomial --at 0.3 --table cdf", "--model binomial --input p=rbeta(3,7) --input trials=20"},
	} {
		b.Run(c.name, func(b *testing.B) {
			cost := func(groups int) (seconds, megabytes float64) {
				path := rig.Simulated(b, groups*rows, fmt.Sprintf("%s --input g=floor((row-1)/%d) --by g", c.inputs, rows))
				state := onAllCores(b, c.model+" --by g", path).State
				return (state.UserTime() + state.SystemTime()).Seconds(), peakMegabytes(state)
			}
			tenth, _ := cost(groups / 10)
			whole, peak := cost(groups)
			b.ReportMetric(whole, "cpu-seconds")
			b.ReportMetric(whole/tenth, "times-a-tenth")
			b.ReportMetric(peak, "peak-MB")
		})
	}
}

// BenchmarkLongRun compares the memory of a run that reports every row with that of one ten times as long.
func BenchmarkLongRun(b *testing.B) {
	path := rig.Simulated(b, 2048, doppler)
	peak := func(draws string) float64 {
		return peakMegabytes(onAllCores(b, "--model wavelet --draws "+draws, path).State)
	}
	b.ReportMetric(peak("40000")/peak("4000"), "times-the-memory")
}

// BenchmarkFewMeans fits as many means as the tables of the paper have.
func BenchmarkFewMeans(b *testing.B) {
	b.ReportMetric(onAllCores(b, "--model mnm", rig.Simulated(b, 20, "--model mnm --input mean=rnorm(0,2)")).Seconds, "seconds")
}
