package host_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/poisson"
)

// fit fits a model to the text of a file, with the default settings as changed.
func fit(t testing.TB, model core.Model, csv string, change func(*host.Settings)) (*host.Result, error) {
	t.Helper()
	data, err := table.Read(strings.NewReader(csv), "data.csv", table.Options{})
	if err != nil {
		return nil, err
	}
	settings := host.Defaults()
	if change != nil {
		change(&settings)
	}
	return host.Fit(t.Context(), model, data, settings)
}

func mustFit(t testing.TB, model core.Model, csv string, change func(*host.Settings)) *host.Result {
	t.Helper()
	result, err := fit(t, model, csv, change)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func column(t testing.TB, r *host.Result, table, name string) []float64 {
	t.Helper()
	found, _ := r.Table(table)
	if found.Numbers(name) == nil {
		t.Fatalf("the result has no %s in table %s", name, table)
	}
	return found.Numbers(name)
}

const trial = "successes,trials\n3,10\n0,4\n7,7\n3,10\n12,40\n1,2\n0,4\n9,11\n"

func everything(s *host.Settings) { s.Quantiles, s.Units = []float64{0.25, 0.5}, true }

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	var want string
	for _, threads := range []int{1, 2, 3, 16} {
		r := mustFit(t, binomial.Model{}, trial, func(s *host.Settings) { everything(s); s.Threads = threads })
		if got := fmt.Sprint(r.Tables, *r.Sampling); want == "" {
			want = got
		} else if got != want {
			t.Errorf("%d threads gave\n%s\nand 1 gave\n%s", threads, got, want)
		}
	}
}

func TestSeedChangesTheResult(t *testing.T) {
	first := mustFit(t, binomial.Model{}, trial, nil)
	second := mustFit(t, binomial.Model{}, trial, func(s *host.Settings) { s.Seed = 2 })
	if slices.Equal(column(t, first, "cdf", "estimate"), column(t, second, "cdf", "estimate")) {
		t.Error("seeds 1 and 2 gave the same estimates")
	}
}

// drawRows makes the lines of a small file for one of the models.
func drawRows(t *rapid.T) (model core.Model, header string, rows []string) {
	model, header = binomial.Model{}, "successes,trials"
	row := rapid.Custom(func(t *rapid.T) string {
		trials := rapid.SampledFrom([]int{1, 2, 10, 500, 1e6}).Draw(t, "trials")
		return fmt.Sprint(rapid.IntRange(0, trials).Draw(t, "successes"), ",", trials)
	})
	if rapid.Bool().Draw(t, "poisson") {
		model, header = poisson.Model{}, "count,exposure"
		row = rapid.Custom(func(t *rapid.T) string {
			return fmt.Sprint(rapid.IntRange(0, 5000).Draw(t, "count"), ",", rapid.Float64Range(1e-3, 1e3).Draw(t, "exposure"))
		})
	}
	return model, header, rapid.SliceOfN(row, 1, 12).Draw(t, "rows")
}

func brief(s *host.Settings) { everything(s); s.Draws, s.Warmup = 60, 10 }

func lines(header string, rows []string) string { return header + "\n" + strings.Join(rows, "\n") }

func TestOrderOfRowsDoesNotChangeTheResult(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, header, rows := drawRows(r)
		shuffled := rapid.Permutation(rows).Draw(r, "shuffled")
		want, got := mustFit(t, model, lines(header, rows), brief), mustFit(t, model, lines(header, shuffled), brief)
		if got, want := fmt.Sprint(got.Tables[:2]), fmt.Sprint(want.Tables[:2]); got != want {
			r.Fatalf("got\n%s\nwant\n%s", got, want)
		}
		for i, row := range shuffled {
			if got, want := column(t, got, "units", "upper")[i], column(t, want, "units", "upper")[slices.Index(rows, row)]; got != want {
				r.Fatalf("row %s has the upper limit %g, and %g before the shuffle", row, got, want)
			}
		}
	})
}

func TestLimitsAreInOrderAndRise(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, header, rows := drawRows(r)
		result := mustFit(t, model, lines(header, rows), brief)
		for _, table := range []string{"cdf", "quantiles"} {
			var below []float64
			for _, name := range []string{"lower_conservative", "lower", "estimate", "upper", "upper_conservative"} {
				values := column(t, result, table, name)
				for i, x := range values {
					if math.IsNaN(x) || x < 0 || below != nil && x < below[i] || table == "cdf" && x > 1 {
						r.Fatalf("%s %s is %v, and the column before %v", table, name, values, below)
					}
				}
				if below = values; !slices.IsSorted(values) {
					r.Fatalf("%s %s does not rise: %v", table, name, values)
				}
			}
		}
	})
}

func TestFrequenciesEqualRepeatedRows(t *testing.T) {
	repeated := mustFit(t, poisson.Model{}, "count\n0\n4\n0\n1\n0\n4\n", brief)
	tallied := mustFit(t, poisson.Model{}, "count,freq\n4,2\n9,0\n0,1\n1,1\n0,2\n", brief)
	if got, want := fmt.Sprint(tallied.Tables[0]), fmt.Sprint(repeated.Tables[0]); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if tallied.Data.Units != 6 || tallied.Data.Rows != 5 {
		t.Errorf("read %g units in %d rows, want 6 in 5", tallied.Data.Units, tallied.Data.Rows)
	}
	if got := fmt.Sprint(column(t, tallied, "units", "raw")); got != "[4 NaN 0 1 0]" {
		t.Errorf("raw estimates are %s; a row of no units should have none", got)
	}
}

func TestWhatIsReportedDoesNotChangeTheDistribution(t *testing.T) {
	fixed := func(at ...float64) func(*host.Settings) {
		return func(s *host.Settings) { s.Draws, s.At, s.Units = 400, at, len(at) > 1 }
	}
	alone, among := mustFit(t, binomial.Model{}, trial, fixed(0.5)), mustFit(t, binomial.Model{}, trial, fixed(0.9, 0.5, 0.1))
	if got, want := column(t, among, "cdf", "upper")[1], column(t, alone, "cdf", "upper")[0]; got != want {
		t.Errorf("the upper limit at 0.5 is %g among other points, and %g alone", got, want)
	}
}

func TestUnitsShrinkTowardsTheOthers(t *testing.T) {
	r := mustFit(t, binomial.Model{}, "successes,trials,freq\n2,2,1\n100,1000,50\n900,1000,1\n", everything)
	if got := column(t, r, "units", "estimate"); got[0] > 0.95 || math.Abs(got[1]-0.1) > 0.003 || math.Abs(got[2]-0.9) > 0.003 {
		t.Errorf("estimates are %v; want the vague row pulled down from 1, and the precise ones at 0.1 and 0.9", got)
	}
}

func TestAShortRunIsFlagged(t *testing.T) {
	r := mustFit(t, binomial.Model{}, trial, func(s *host.Settings) { s.Draws, s.ESS = 100, 1000 })
	if r.Sampling.Converged || !strings.Contains(fmt.Sprint(r.Warnings), "short of the 1000 asked for; raise --draws") {
		t.Errorf("converged: %t; warnings: %q", r.Sampling.Converged, r.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	named := func(role, header string) func(*host.Settings) {
		return func(s *host.Settings) { s.Columns = map[string]string{role: header} }
	}
	for _, c := range []struct {
		csv    string
		change func(*host.Settings)
		want   string
	}{
		{"successes,trials\n1,2\n9,3\n5,4\n", nil, "data.csv line 3: successes (9) exceeds trials (3)"},
		{"successes,trials\n\n1,2\n-1,3\n", nil, `data.csv line 4: successes ("-1") is negative`},
		{"successes,trials\n1.5,2\n", nil, "is not a whole number"},
		{"successes,trials\nNA,2\n", nil, "is missing"},
		{"successes,trials\n0x1,2\n", nil, "is not a number"},
		{"successes,trials\n1,Inf\n", nil, "is not finite"},
		{"successes,trials\n1,1e16\n", nil, "is above 1e15"},
		{"successes,trials,freq\n1,2,0\n", nil, "every freq is 0"},
		{"successes,of\n1,2\n", nil, `its columns are "successes", "of". Name one with --col trials=HEADER`},
		{"1,2\n3,4\n", nil, "has no header"},
		{"successes,trials,Trials\n1,2,3\n", nil, `columns 2 and 3 are both named "trials"`},
		{"successes,n\n1,x\n", named("trials", "n"), `trials in column "n" ("x") is not a number`},
		{trial, named("trials", "m"), "--col trials=m: data.csv has no such column"},
		{trial, named("trails", "trials"), `no role "trails"`},
		{trial, func(s *host.Settings) { s.Options = map[string]string{"mix": "none"} }, `no option "mix"; its options are: mixing`},
		{trial, func(s *host.Settings) { s.Options = map[string]string{"mixing": "no"} }, "one of: nonparametric, none"},
		{trial, func(s *host.Settings) { s.Level = 95 }, "write 0.95 for 95%"},
		{trial, func(s *host.Settings) { s.Quantiles = []float64{0.5, 1} }, "--quantile 1 is not between"},
		{trial, func(s *host.Settings) { s.Draws = 5 }, "--draws 5 is not between 48"},
		{trial, func(s *host.Settings) { s.Table = "curve" }, "no such table, only cdf"},
	} {
		_, err := fit(t, binomial.Model{}, c.csv, c.change)
		if _, ok := errors.AsType[*core.InputError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want a refusal with %q", c.csv, err, c.want)
		}
	}
}

func TestWarnsOfAColumnThatMayBeAFrequency(t *testing.T) {
	for csv, want := range map[string]bool{
		"count,policies\n0,70\n9,3\n": true,
		"count,id\n0,1\n9,2\n":        false,
		"count,name\n0,a\n9,b\n":      false,
	} {
		r := mustFit(t, poisson.Model{}, csv, brief)
		if got := strings.Contains(fmt.Sprint(r.Warnings), "were not used"); got != want {
			t.Errorf("%q: warnings are %q", csv, r.Warnings)
		}
	}
}
