package main

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/host"
)

// Each limit of a method must sit, among the default's draws, within five of the
// standard errors that the two effective sizes imply.
func TestTheThreeEnginesAgree(t *testing.T) {
	for name, c := range map[string]struct{ flags, csv string }{
		"gamma":              {"--model gamma", "x\n0.4\n1.1\n2.9\n0.2\n1.7\n5.3"},
		"gamma, censored":    {"--model gamma", "left,right,freq\n0,0.5,3\n0.8,0.8,2\n1.9,1.9,1\n3.2,3.2,1\n4,Inf,1"},
		"weibull":            {"--model weibull", "x\n210\n260\n340\n480\n225\n301\n277"},
		"weibull, censored":  {"--model weibull --set location=0", "time,status\n34,1\n51,1\n63,1\n80,0\n88,1\n100,0"},
		"cauchyreg, rounded": {"--model cauchyreg", "x,y\n1,2\n2,4\n3,6\n4,7\n5,11\n6,30\n7,13\n8,17"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const size = 50_000
			path := write(t, c.csv)
			want := drawsOf(t, c.flags+fmt.Sprint(" --ess ", size), path)
			for _, method := range []string{"nonintrusive", "intrusive"} {
				got := fit(t, c.flags+" --ess 2000 --method "+method, path)
				for row, cells := range got.Tables["parameters"] {
					sorted := slices.Sorted(slices.Values(want[cells["name"].(string)]))
					for column, p := range map[string]float64{"lower": 0.025, "estimate": 0.5, "upper": 0.975} {
						share := stat.CDF(got.number(t, "parameters", row, column), stat.Empirical, sorted, nil)
						if math.Abs(share-p) > 5*math.Sqrt(p*(1-p)*(1/got.number(t, "parameters", row, "ess")+1.0/size)) {
							t.Errorf("%s: the %s of %s is at %.4f of the default's draws", method, column, cells["name"], share)
						}
					}
				}
			}
		})
	}
}

func TestThreadsChangeNoEngine(t *testing.T) {
	for _, flags := range []string{
		"--model gamma --at 1:9:5", "--model cauchyreg --method nonintrusive", "--model cauchyreg --method intrusive", "--model wavelet", "--model mixed", "--model mixed --method smc",
	} {
		if one, many := fit(t, flags, "--threads=1"), fit(t, flags, "--threads=3"); !reflect.DeepEqual(one.Tables, many.Tables) {
			t.Errorf("%s: three threads gave %v, and one gave %v", flags, many.Tables, one.Tables)
		}
	}
}

// BenchmarkParametricEngine times an effective size of 10,000 on each example, which
// has 30 rows, in this process and on one thread.
func BenchmarkParametricEngine(b *testing.B) {
	for _, name := range []string{"cauchyreg", "gamma", "weibull"} {
		b.Run(name, func(b *testing.B) {
			settings := host.Defaults()
			settings.ESS, settings.Threads = 10_000, 1
			for b.Loop() {
				for seed := range uint64(10) {
					settings.Seed = seed
					if _, err := host.Fit(b.Context(), models[name], nil, settings); err != nil {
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
			seconds := func(rows int) float64 { return onAllCores(b, model, simulated(b, rows, model)).seconds }
			b.ReportMetric(onAllCores(b, model, "--ess=100000").seconds, "s-to-1e5")
			b.ReportMetric(seconds(100_000)/seconds(10_000), "times-a-tenth")
		})
	}
}
