package host_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
	"github.com/fidhost/fidhost/plugins/mnm"
	"github.com/fidhost/fidhost/plugins/poisson"
	"github.com/fidhost/fidhost/plugins/sparsereg"
	"github.com/fidhost/fidhost/plugins/wavelet"
)

const visits = "left,right,freq\n0,6,158\n6,12,75\n12,24,52\n24,Inf,15\n"

func TestGuardedFitsKeepThePublishedLimitsBeside(t *testing.T) {
	for _, c := range []struct {
		model         core.Model
		method, table string
	}{
		{binomial.Model{}, "staircase", "cdf"}, {intervalcensor.Model{}, "gibbs", "quantiles"},
		{wavelet.Model{}, "gibbs", "curve"}, {sparsereg.Model{}, "direct", "parameters"},
	} {
		with := func(method string, edition core.Edition) *host.Result {
			s := host.Defaults()
			s.Method, s.Edition, s.Draws, s.ESS = method, edition, 400, 0
			r, err := host.Fit(t.Context(), c.model, nil, s)
			if err != nil {
				t.Fatal(err)
			}
			return r
		}
		guarded, published, earlier := with("", core.LatestEdition), with(c.method, core.LatestEdition), with("", core.PublishedEdition)
		if guarded.Method != core.Guarded || earlier.Method != c.method || fmt.Sprint(earlier.Tables) != fmt.Sprint(published.Tables) {
			t.Errorf("%T: the default is %s, and that of the first edition is %s or has other tables", c.model, guarded.Method, earlier.Method)
		}
		for ours, theirs := range map[string]string{"estimate": "estimate", "lower_fiducial": "lower", "upper_fiducial": "upper"} {
			if got, want := column(t, guarded, c.table, ours), column(t, published, c.table, theirs); !slices.Equal(got, want) {
				t.Errorf("%T: %s is %v, and method %s gives %v", c.model, ours, got, c.method, want)
			}
		}
	}
}

func TestGuardedLimitsAreNested(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		model, csv := core.Model(poisson.Model{}), "count,exposure,freq,arm\n"
		censored := rapid.Bool().Draw(rt, "censored")
		if censored {
			model, csv = intervalcensor.Model{}, "left,right,freq,arm\n"
		}
		for i := range rapid.IntRange(2, 9).Draw(rt, "rows") {
			a, b := float64(rapid.IntRange(0, 9).Draw(rt, "a")), float64(rapid.IntRange(1, 5).Draw(rt, "b"))
			if censored {
				b = a + []float64{0, 1, 2, 7, math.Inf(1)}[int(b)-1]
			}
			csv += fmt.Sprintf("%g,%g,%d,%d\n", a, b, rapid.IntRange(1, 9).Draw(rt, "freq"), i%2)
		}
		r := mustFit(t, model, csv, func(s *host.Settings) {
			s.By, s.At, s.Quantiles, s.Draws, s.Chains, s.ESS = "arm", []float64{1, 4.5}, []float64{0.5}, 100, 1, 0
		})
		for _, table := range r.Tables {
			for i := range len(table.Numbers("lower")) {
				var order []float64
				for _, name := range strings.Fields("band_lower lower_conservative lower lower_fiducial estimate upper_fiducial upper upper_conservative band_upper") {
					if values := table.Numbers(name); values != nil && (!math.IsNaN(values[i]) || name == "lower" || name == "upper") {
						order = append(order, values[i])
					}
				}
				lower, upper := table.Numbers("lower")[i], table.Numbers("upper")[i]
				if !slices.IsSorted(order) || !(lower < math.Inf(1) && upper > math.Inf(-1)) {
					rt.Fatalf("row %d of %s has %v from\n%s", i, table.Name, order, csv)
				}
			}
		}
	})
}

func TestBetweenVisitsTheLimitsAreClopperAndPearsons(t *testing.T) {
	r := mustFit(t, intervalcensor.Model{}, visits, func(s *host.Settings) { s.At, s.ESS = []float64{18}, 10_000 })
	lower, upper := distuv.Beta{Alpha: 233, Beta: 68}.Quantile(0.025), distuv.Beta{Alpha: 286, Beta: 15}.Quantile(0.975)
	if math.Abs(column(t, r, "cdf", "lower")[0]-lower) > 0.004 || math.Abs(column(t, r, "cdf", "upper")[0]-upper) > 0.002 {
		t.Errorf("got %v, want from %.3f to %.3f", r.Tables[0], lower, upper)
	}
}

func TestTheBandDoesNotDependOnThePoints(t *testing.T) {
	for model, csv := range map[core.Model]string{intervalcensor.Model{}: visits, poisson.Model{}: "count,freq\n0,9\n2,20\n5,4\n9,11\n14,3\n"} {
		band := func(at ...float64) [2]float64 {
			r, i := mustFit(t, model, csv, func(s *host.Settings) { s.At, s.Draws, s.ESS = at, 2000, 0 }), slices.Index(at, 6)
			return [2]float64{column(t, r, "cdf", "band_lower")[i], column(t, r, "cdf", "band_upper")[i]}
		}
		if alone, among := band(6), band(1, 2, 3, 4, 5, 6, 7, 9, 12, 18); math.Abs(alone[0]-among[0])+math.Abs(alone[1]-among[1]) > 1e-3 {
			t.Errorf("%T: the band at 6 is %v alone, and %v among other points", model, alone, among)
		}
	}
}

func TestAMedianThatIsNotReached(t *testing.T) {
	r := mustFit(t, intervalcensor.Model{}, "arm,time,status,freq\na,4,1,4\na,9,0,36\nb,4,1,4\nb,16,1,20\nb,40,1,16\n", byArm)
	quantiles, _ := r.Table("quantiles")
	if lower, upper := quantiles.Numbers("lower")[0], quantiles.Numbers("upper")[0]; lower != 9 || !math.IsInf(upper, 1) {
		t.Errorf("the median of a is from %v to %v, want from 9 to Inf", lower, upper)
	}
	lower, upper := column(t, r, "differences", "lower"), column(t, r, "differences", "upper")
	if last := len(lower) - 1; !math.IsInf(lower[last], -1) || upper[last] != 31 {
		t.Errorf("b less a is from %v to %v, want from -Inf to 31", lower[last], upper[last])
	}
}

func TestCountsAtTheTopOfTheirRangeBoundTheMeanFromBelowOnly(t *testing.T) {
	r := mustFit(t, poisson.Model{}, "count,freq\n5,30\n2,3\n", func(s *host.Settings) { s.Options = map[string]string{"max": "5"} })
	estimate, lower, upper := column(t, r, "parameters", "estimate"), column(t, r, "parameters", "lower"), column(t, r, "parameters", "upper")
	if !math.IsInf(estimate[0], 1) || !math.IsInf(upper[0], 1) || lower[0] < 10 || lower[0] > 100 || lower[1] > 100 {
		t.Errorf("the mean and sd are %v, from %v to %v", estimate, lower, upper)
	}
}

func TestUnitsHaveLabelsAndRanks(t *testing.T) {
	const csv = "region,hospital,successes,trials\nN,St Anne,90,100\nN,City,10,100\nS,Royal,50,100\nS,Park,50,100\n"
	for header, want := range map[string]string{"": "[St Anne City Royal Park]", "region": "[N N S S]"} {
		units, _ := mustFit(t, binomial.Model{}, csv, func(s *host.Settings) {
			if s.Units = true; header != "" {
				s.Columns = map[string]string{"label": header}
			}
		}).Table("units")
		ranks := fmt.Sprint(units.Numbers("rank_lower"), units.Numbers("rank_upper"))
		if labels := fmt.Sprint(units.Texts("label")); labels != want || ranks != "[4 1 2 2] [4 1 3 3]" {
			t.Errorf("the labels are %s, and the ranks' limits %s", labels, ranks)
		}
	}
}

func TestPooledMeansShiftWithTheData(t *testing.T) {
	schools := func(shift float64) *host.Result {
		csv := "x,se\n"
		for _, row := range [][2]float64{{28, 15}, {8, 10}, {-3, 16}, {7, 11}, {-1, 9}, {1, 11}, {18, 10}, {12, 18}} {
			csv += fmt.Sprintf("%g,%g\n", row[0]+shift, row[1])
		}
		return mustFit(t, mnm.Model{}, csv, func(s *host.Settings) { s.Predict = true })
	}
	r, shifted := schools(0), schools(500)
	for _, table := range []string{"units", "prediction"} {
		for _, name := range []string{"estimate", "lower", "upper"} {
			for i, x := range column(t, r, table, name) {
				if got := column(t, shifted, table, name)[i]; math.Abs(got-500-x) > 1e-6 {
					t.Errorf("%s, row %d: %s is %v, and %v after a shift of 500", table, i+1, name, x, got)
				}
			}
		}
	}
	if estimates := column(t, r, "units", "estimate"); slices.Max(estimates) != estimates[0] || estimates[2] > estimates[1] {
		t.Errorf("the best school is the first, and the worst the third, but the estimates are %v", estimates)
	}
}

// The predictors and the errors are orthogonal, so the slope of b is 0.3, with a variance of 1/37.
func TestAFaintPredictorKeepsStudentsLimits(t *testing.T) {
	csv := "a,b,y\n"
	for i := range 40 {
		a, b, noise := float64(i%2*2-1), float64(i/2%2*2-1), float64(i/4%2*2-1)
		csv += fmt.Sprintf("%g,%g,%g\n", a, b, 3*a+0.3*b+noise)
	}
	want := 0.3 + distuv.StudentsT{Sigma: 1, Nu: 37}.Quantile(0.975)/math.Sqrt(37)
	if got := column(t, mustFit(t, sparsereg.Model{}, csv, nil), "parameters", "upper")[2]; math.Abs(got-want) > 1e-9 {
		t.Errorf("the upper limit is %v, want %v", got, want)
	}
}

func TestAFaintRippleIsCovered(t *testing.T) {
	rng, csv := core.Seed{1}.Rand(), "y\n"
	ripple := func(i int) float64 { return 0.5 * math.Sin(float64(i)*math.Pi/6) }
	for i := range 1200 {
		csv += fmt.Sprintln(ripple(i) + rng.NormFloat64())
	}
	r := mustFit(t, wavelet.Model{}, csv, func(s *host.Settings) { s.Draws, s.ESS = 400, 0 })
	covered := func(suffix string) (share float64) {
		for i, lower := range column(t, r, "curve", "lower"+suffix) {
			if lower <= ripple(i) && ripple(i) <= column(t, r, "curve", "upper"+suffix)[i] {
				share += 1.0 / 1200
			}
		}
		return share
	}
	if guarded, published := covered(""), covered("_fiducial"); guarded < 0.92 || published > 0.85 {
		t.Errorf("the guarded limits cover %.2f of the rows, and the published %.2f", guarded, published)
	}
}

func TestAllSurviveTimeZeroUnlessTheDataSayOtherwise(t *testing.T) {
	for _, c := range []struct {
		csv, ends string
		isCertain bool
	}{
		{visits, "open", true},
		{"time,status\n3,1\n0,0\n5,0\n8,1\n", "open", true},
		{"time,occurred\n1,1\n2,0\n3,1\n4,1\n", "open", true},
		{"left,right\n1,2\n3,5\n4,Inf\n", "closed", true},
		{"left,right\n0,2\n3,5\n4,Inf\n", "closed", false},
		{"time,status\n0,1\n3,1\n5,0\n8,1\n", "open", false},
	} {
		for curve, start := range map[string]float64{"survival": 1, "cdf": 0} {
			r := mustFit(t, intervalcensor.Model{}, c.csv, func(s *host.Settings) {
				s.At, s.Options = []float64{-1, 0, 2}, map[string]string{"curve": curve, "ends": c.ends}
			})
			isCertain := [2]bool{true, true}
			for _, name := range strings.Fields("estimate lower upper lower_conservative upper_conservative band_lower band_upper") {
				for i := range isCertain {
					isCertain[i] = isCertain[i] && column(t, r, curve, name)[i] == start
				}
			}
			if isCertain != [2]bool{true, c.isCertain} {
				t.Errorf("%s of %q: being %g before time 0 and at it is %v", curve, c.csv, start, isCertain)
			}
		}
	}
}

// The last event comes after all the others were last seen, which suggests a plateau just before it.
func TestAPlateauStopsAtWhatIsCertain(t *testing.T) {
	const csv = "left,right,freq\n0,4,2\n2,6,1\n5,9,2\n8,12,2\n11,15,2\n14,19,2\n18,23,2\n22,28,2\n27,33,2\n30,41,1\n" +
		"10,Inf,1\n13,Inf,1\n16,Inf,1\n20,Inf,2\n24,Inf,3\n29,Inf,3\n34,Inf,4\n36,Inf,8\n"
	r := mustFit(t, intervalcensor.Model{}, csv, func(s *host.Settings) { s.At = []float64{40} })
	if got, want := column(t, r, "cdf", "lower")[0], (distuv.Beta{Alpha: 17, Beta: 25}).Quantile(0.025); math.Abs(got-want) > 1e-9 {
		t.Errorf("the lower limit is %v, and 17 events in 41 units give %v", got, want)
	}
}
