package host_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/plugins/binomial"
)

var manyRates = distuv.Beta{Alpha: 2, Beta: 3}

// manyUnits returns a file of two groups with the same distribution, and each row's p.
func manyUnits(n int) (csv string, truth []float64) {
	rng, text := core.Seed{1}.Rand(), &strings.Builder{}
	text.WriteString("successes,trials,arm\n")
	for i := range n {
		p, trials := manyRates.Quantile(rng.Float64()), float64(5+rng.IntN(396))
		fmt.Fprintf(text, "%g,%g,%c\n", variate.Binomial(rng, trials, p), trials, 'a'+i%2)
		truth = append(truth, p)
	}
	return text.String(), truth
}

func namesOf(r *host.Result) (names []string) {
	for _, t := range r.Tables {
		for _, c := range t.Columns {
			names = append(names, t.Name+"."+c.Name)
		}
	}
	return names
}

func TestALargeDeconvolutionIsLeftToTheLikelihood(t *testing.T) {
	t.Parallel()
	csv, truth := manyUnits(8000)
	r := mustFit(t, binomial.Model{}, csv, everything)
	if r.Method != "likelihood" || r.Sampling != nil || !strings.Contains(strings.Join(r.Notes, " "), "--method guarded") {
		t.Errorf("got the method %s, %v and %q", r.Method, r.Sampling, r.Notes)
	}
	for i, at := range column(t, r, "cdf", "at") {
		cell := func(name string) float64 { return column(t, r, "cdf", name)[i] }
		if want := manyRates.CDF(at); math.Abs(cell("estimate")-want) > 0.02 || !slices.IsSorted([]float64{cell("band_lower"), cell("lower"), want, cell("upper"), cell("band_upper")}) ||
			!math.IsNaN(cell("lower_fiducial")) || !math.IsNaN(cell("ess")) {
			t.Errorf("F(%g) is %g, and got %g (%g, %g)", at, want, cell("estimate"), cell("lower"), cell("upper"))
		}
	}
	sorted := slices.Sorted(slices.Values(truth))
	for prefix, value := range map[string]func(p float64) float64{
		"":      func(p float64) float64 { return p },
		"rank_": func(p float64) float64 { rank, _ := slices.BinarySearch(sorted, p); return float64(rank + 1) },
	} {
		lower, upper, covered := column(t, r, "units", prefix+"lower"), column(t, r, "units", prefix+"upper"), 0.0
		for i, p := range truth {
			if lower[i] <= value(p) && value(p) <= upper[i] {
				covered += 1 / float64(len(truth))
			}
		}
		if math.Abs(covered-0.95) > 4*math.Sqrt(0.05*0.95/float64(len(truth))) {
			t.Errorf("the units' %slimits cover %.3f", prefix, covered)
		}
	}
	if sampled := mustFit(t, binomial.Model{}, csv, func(s *host.Settings) { s.Draws, s.Warmup, s.Table = 400, 0, "units" }); sampled.Method != core.Guarded {
		t.Errorf("with a number of draws the method is %s", sampled.Method)
	}
}

func TestTheLikelihoodMethodHasTheColumnsOfTheGuardedOne(t *testing.T) {
	csv, _ := manyUnits(30)
	by := func(method string, side host.Side) *host.Result {
		return mustFit(t, binomial.Model{}, csv, func(s *host.Settings) {
			everything(s)
			s.By, s.At, s.Method, s.Side = "arm", []float64{0.4}, method, side
		})
	}
	guarded, likelihood := by(core.Guarded, host.Both), by("likelihood", host.Both)
	if got, want := namesOf(likelihood), namesOf(guarded); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, table := range []string{"cdf", "quantiles", "differences"} {
		for i, estimate := range column(t, likelihood, table, "estimate") {
			limit := func(r *host.Result, name string) float64 { return column(t, r, table, name)[i] }
			if nested := []float64{limit(guarded, "lower"), limit(likelihood, "lower"), estimate, limit(likelihood, "upper"), limit(guarded, "upper")}; !slices.IsSorted(nested) {
				t.Errorf("%s, row %d: %v is out of order", table, i+1, nested)
			}
		}
	}
	if one := by("likelihood", host.Upper); column(t, one, "cdf", "lower")[0] != 0 || !math.IsNaN(column(t, one, "cdf", "lower_fiducial")[0]) {
		t.Errorf("one side gave %v", one.Tables[0])
	}
	if _, err := fit(t, binomial.Model{}, csv, func(s *host.Settings) { s.Method, s.KeepDraws = "likelihood", true }); err == nil || !strings.Contains(err.Error(), "makes no draws") {
		t.Errorf("got %v", err)
	}
}
