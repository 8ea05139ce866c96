package mnm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// scenario is a distribution of the means, with the paper's mean squared errors at n = 20
// (Table 1) where it has any.
type scenario struct {
	name              string
	mean              func(*rand.Rand) float64
	paper, paperFixed float64
}

func normal(sd float64) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 { return sd * rng.NormFloat64() }
}

var scenarios = []scenario{
	{"one mode", normal(0.1), 0.134, 0.166},
	{"two modes", func(rng *rand.Rand) float64 { return float64(4*rng.IntN(2)-2) + 0.1*rng.NormFloat64() }, 0.581, 0.557},
	{"outliers", func(rng *rand.Rand) float64 { return float64(rng.IntN(10)/9) * (rng.NormFloat64() - 3) }, 0.370, 0.376},
	{name: "sd 0.5", mean: normal(0.5)},
	{name: "sd 1", mean: normal(1)},
	{name: "sd 2", mean: normal(2)},
	{name: "sd 5", mean: normal(5)},
}

// figures holds, by name, an average over the rows for each simulated data set.
type figures map[string][]float64

func (s scenario) measure(t testing.TB, request core.Request, sets int) figures {
	const n = 20
	all := figures{}
	for set := range sets {
		rng := core.Seed{}.Derive(fmt.Sprint(s.name, set)).Rand()
		means, x := make([]float64, n), make([]float64, n)
		for i := range x {
			means[i] = s.mean(rng)
			x[i] = means[i] + rng.NormFloat64()
		}
		request.Seed = core.Seed{rng.Uint64()}
		r, sums := fitTo(t, request, x), map[string]float64{}
		for i, mean := range means {
			sums["mse"] += math.Pow(r.column("units", "estimate")[i]-mean, 2)
			for _, kind := range []string{"", "_conservative"} {
				if request.Options.Texts["kind"] != "classic" {
					lower, upper := r.column("units", "lower"+kind)[i], r.column("units", "upper"+kind)[i]
					sums["length"+kind] += upper - lower
					if sums["cover"+kind] += 0; lower <= mean && mean <= upper {
						sums["cover"+kind]++
					}
				}
			}
		}
		for name, sum := range sums {
			all[name] = append(all[name], sum/n)
		}
	}
	return all
}

func (f figures) get(name string) (mean, se float64) {
	mean, sd := stat.MeanStdDev(f[name], nil)
	return mean, sd / math.Sqrt(float64(len(f[name])))
}

func TestErrorAndCoverageInThePapersScenarios(t *testing.T) {
	for _, s := range scenarios[:3] {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			f := s.measure(t, defaults(), 30)
			if mse, se := f.get("mse"); mse > s.paper+3*se {
				t.Errorf("the mean squared error is %.3f ± %.3f, and the paper's %.3f", mse, se, s.paper)
			}
			if cover, se := f.get("cover"); cover < 0.95-3*se {
				t.Errorf("the coverage is %.3f ± %.3f", cover, se)
			}
		})
	}
}

// BenchmarkCoverage gives the figures of studies/mnm-accuracy.md.
func BenchmarkCoverage(b *testing.B) {
	run := func(name string, sets int, change func(*core.Request)) {
		for _, s := range scenarios {
			b.Run(name+"/"+s.name, func(b *testing.B) {
				request := defaults()
				change(&request)
				f := s.measure(b, request, sets)
				for name := range f {
					mean, se := f.get(name)
					b.ReportMetric(mean, name)
					b.ReportMetric(se, name+"_se")
				}
			})
		}
	}
	run("0.95", 300, func(*core.Request) {})
	for _, level := range []float64{0.8, 0.9, 0.99} {
		run(fmt.Sprint(level), 200, func(r *core.Request) { r.Level = level })
	}
	run("adaptive", 100, func(r *core.Request) { r.Options.Texts["interval"] = "adaptive" })
	run("classic", 300, func(r *core.Request) { r.Options.Texts["kind"] = "classic" })
}
