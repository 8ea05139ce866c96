package mnm

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

func TestConformance(t *testing.T) {
	conformtest.Run(t, Model{},
		conform.Case{CSV: example, Set: map[string]string{"interval": "adaptive"}},
		conform.Case{CSV: example, Set: map[string]string{"kind": "classic", "estimator": "full"}},
	)
}

func defaults() core.Request {
	return core.Request{Level: 0.95, Units: true, Threads: 2, Options: core.Options{
		Numbers: map[string]float64{"slack": 0.01, "beyond": 2}, Texts: map[string]string{},
	}}
}

type result core.Plan

func fitTo(t testing.TB, request core.Request, x []float64, more ...core.Column) result {
	t.Helper()
	data := core.Data{Columns: append(more, core.Column{Name: "x", Numbers: x}), Freq: slices.Repeat([]float64{1}, len(x))}
	problem, err := Model{}.Bind(t.Context(), data, request.Options)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := problem.Solver.Plan(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return result(plan)
}

func (r result) table(name string) core.Table {
	return r.Tables[slices.IndexFunc(r.Tables, func(t core.Table) bool { return t.Name == name })]
}

func (r result) column(table, name string) []float64 {
	return core.Data{Columns: r.table(table).Known}.Numbers(name)
}

func (r result) check(name string) float64 {
	return r.column("checks", "value")[slices.Index(r.table("checks").Key.Texts, name)]
}

func (r result) warns(text string) bool {
	return strings.Contains(strings.Join(r.Warnings, "\n"), text)
}

func normals(seed uint64, n int, sd float64) []float64 {
	rng, x := core.Seed{seed}.Rand(), make([]float64, n)
	for i := range x {
		x[i] = sd * rng.NormFloat64()
	}
	return x
}

func TestThreadsChangeNothing(t *testing.T) {
	one, many := defaults(), defaults()
	one.Threads, many.Threads = 1, 5
	for _, interval := range []string{"fixed", "adaptive"} {
		one.Options.Texts["interval"], many.Options.Texts["interval"] = interval, interval
		if x := normals(1, 5, 2); !reflect.DeepEqual(fitTo(t, one, x), fitTo(t, many, x)) {
			t.Errorf("the %s results differ", interval)
		}
	}
}

// Each case mixes a size, a spread, rounding and a far value at random.
func TestOddDataGetOrderedLimitsFromACertifiedFit(t *testing.T) {
	rng := core.Seed{1}.Rand()
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	for i := range uint64(25) {
		x, unit, request := normals(i, int(pick(1, 2, 3, 7, 30)), pick(0, 0.2, 1, 2, 6)), pick(1e-9, 1), defaults()
		for j := range x {
			x[j] = math.Round(x[j]/unit) * unit
		}
		x[0] += pick(0, 0, 7, -30, 1e4, 1e11)
		request.Level = pick(0.2, 0.8, 0.95, 0.9999)
		r := fitTo(t, request, x)
		for j := range x {
			var row []float64
			for _, name := range []string{"lower_conservative", "lower", "estimate", "upper", "upper_conservative"} {
				row = append(row, r.column("units", name)[j])
			}
			if floats.HasNaN(row) || !slices.IsSorted(row) || row[1] == row[3] {
				t.Errorf("%v, level %g, row %d: %v", x, request.Level, j, row)
			}
		}
		if gap := r.check("duality_gap"); gap > 1e-9 {
			t.Errorf("%v: the duality gap is %g", x, gap)
		}
	}
}

func TestOneValueIsItsOwnEstimate(t *testing.T) {
	r := fitTo(t, defaults(), []float64{15}, core.Column{Name: "se", Numbers: []float64{10}})
	got := slices.Concat(r.column("units", "lower"), r.column("units", "estimate"), r.column("units", "upper"))
	if want := []float64{15 - 19.6, 15, 15 + 19.6}; floats.Distance(got, want, math.Inf(1)) > 0.02 || r.Warnings != nil {
		t.Errorf("got %v and %q, want %v", got, r.Warnings, want)
	}
}

func TestAFarOutlierCountsAsANearOne(t *testing.T) {
	x := normals(1, 12, 1.3)
	near := fitTo(t, defaults(), append(x, 20)).column("units", "estimate")
	far := fitTo(t, defaults(), append(x, 10_000)).column("units", "estimate")
	if far[12] -= 10_000 - 20; floats.Distance(near, far, math.Inf(1)) > 0.03 || math.Abs(far[12]-20) > 1 {
		t.Errorf("with the outlier at 20: %.2f\nat 10,000, moved back: %.2f", near, far)
	}
}

func TestScatteredValuesStandAlone(t *testing.T) {
	bulk := normals(1, 20, 1)
	x := slices.Clone(bulk)
	for i := range 50 {
		x = append(x, 100*float64(i+1))
	}
	r, alone := fitTo(t, defaults(), x), fitTo(t, defaults(), bulk)
	if got, want := r.column("units", "upper"), alone.column("units", "upper"); !slices.Equal(got[:20], want) || math.Abs(got[20]-101.96) > 1e-3 {
		t.Errorf("got upper limits %.2f, want %.2f and then 101.96", got[:21], want)
	}
	if !r.warns("the 50 most isolated") || !math.IsNaN(r.column("parameters", "estimate")[0]) {
		t.Errorf("got the warnings %q, and a share of outliers from part of the data", r.Warnings)
	}
	for _, kind := range []string{"empirical-bayes", "classic"} {
		request := defaults()
		request.Options.Texts["kind"] = kind
		if r := fitTo(t, request, x[20:]); !slices.Equal(r.column("units", "estimate"), x[20:]) || !r.warns("each is reported on its own") {
			t.Errorf("%s: got %v and %q", kind, r.column("units", "estimate"), r.Warnings)
		}
	}
}

// Cochran's Q is 0.02 and then 2, where the 2.5% point of its chi-squared is 0.22.
func TestAnUpperLimitOf0ForSDGetsAWarning(t *testing.T) {
	request := defaults()
	request.Edition = core.LatestEdition
	for step, want := range map[float64]bool{0.1: true, 1: false} {
		if r := fitTo(t, request, []float64{10, 10 + step, 10 - step, 10}); r.warns("upper limit of sd is 0") != want {
			t.Errorf("step %g: got the warnings %q", step, r.Warnings)
		}
	}
}

func TestOneValueAmongTiesIsFarOnlyBeyondItsError(t *testing.T) {
	request := defaults()
	request.Edition = core.LatestEdition
	for x, want := range map[float64]bool{1: false, 8: true} {
		if r := fitTo(t, request, append(make([]float64, 11), x)); r.warns("far from the rest") != want {
			t.Errorf("%g among zeros: got the warnings %q", x, r.Warnings)
		}
	}
}

// Eight units cannot show that all are outliers, however far from 0 they are.
func TestTheLimitsOfAShareReachBeyondTheData(t *testing.T) {
	request := defaults()
	request.At = []float64{0}
	limits := func(offset float64) []float64 {
		x := floats.Span(make([]float64, 8), offset, offset+5)
		r := fitTo(t, request, x)
		return []float64{r.column("parameters", "lower")[0], r.column("cdf", "upper")[0]}
	}
	// At 3.5 the grid holds 0 itself. A binomial's one-sided limits for 8 of 8, and for 0 of 8, are 0.69 and 0.31.
	if near, far := limits(3.5), limits(1000); far[0] > 0.69 || far[1] < 0.31 || floats.Distance(near, far, math.Inf(1)) > 0.06 {
		t.Errorf("the limits are %.3f near 0, and %.3f far from it", near, far)
	}
}

func TestValuesThatVaryTooLittleGetAWarning(t *testing.T) {
	for sd, want := range map[float64]bool{0: true, 0.3: true, 1: false} {
		if r := fitTo(t, defaults(), normals(1, 60, sd)); r.warns("no mixture of normals fits") != want {
			t.Errorf("sd %g: got the warnings %q", sd, r.Warnings)
		}
	}
}

func TestJamesStein(t *testing.T) {
	// The mean is 1 and the sum of squares 40, so the factor is 1 - 2/40.
	got := tally([]float64{-3, -1, 1, 3, 5}, []float64{1, 1, 1, 1, 1}).jamesStein()
	if want := []float64{-2.8, -0.9, 1, 2.9, 4.8}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := tally([]float64{-0.1, 0.1}, []float64{3, 3}).jamesStein(); !floats.EqualApprox(got, []float64{0, 0}, 1e-12) {
		t.Errorf("got %v, want the mean", got)
	}
}

func TestEqualMeansAreToldFromEqualScores(t *testing.T) {
	x, se := normals(1, 40, 1), make([]float64, 40)
	for i := range x {
		se[i] = float64(1 + i%4)
		x[i] = 12 + se[i]*x[i]
	}
	r := fitTo(t, defaults(), x, core.Column{Name: "se", Numbers: se})
	if means, scores := r.check("all_equal"), r.check("all_equal_in_se"); means < 0.05 || scores > 0.001 {
		t.Errorf("equal means have plausibility %g, and equal scores %g", means, scores)
	}

	b, ones := boundary.New(len(x)), slices.Repeat([]float64{1}, len(x))
	scanned, values := math.Inf(1), make([]float64, len(x))
	for mean := 9.0; mean < 15; mean += 0.001 {
		for i := range x {
			values[i] = (x[i] - mean) / se[i]
		}
		slices.Sort(values)
		scanned = min(scanned, boundary.Mixture(b.Terms(values, ones), []float64{0}, []float64{1}))
	}
	if got := leastCommon(b, x, se, ones); math.Abs(got-scanned) > 1e-5 {
		t.Errorf("the least B of a common mean is %v, and by a fine scan %v", got, scanned)
	}
}

// With one value x, B ≤ b says only that F(x) lies within a range. The share below a point t
// is then greatest with atoms just at t and at the grid's far end.
func TestSharesHaveAClosedFormForOneValue(t *testing.T) {
	const slack = 0.2
	p := newPool(scores{[]float64{0}, []float64{1}}, mixing.Margin)
	at := p.grid.Points[200]
	g := newPopulation(p, core.Request{At: []float64{at}})
	g.bound(t.Context(), p, slack, mixing.Upper)

	most := (1 + math.Sqrt(1-math.Exp(-1.5*slack))) / 2 // B = -⅔ ln F(1 - F)
	near, _ := boundary.Tails(-at)
	far, _ := boundary.Tails(-mixing.Margin)
	if got, want := g.bounds.upper[0], (most-far)/(near-far); got < want-1e-9 || got > want+1e-5 {
		t.Errorf("got %.7f, want %.7f", got, want)
	}
}

func TestNodesGiveLimitsThatHoldTheExactOnes(t *testing.T) {
	x := normals(1, 2000, 1.5)
	p := newPool(tally(x, slices.Repeat([]float64{1}, len(x))), mixing.Margin)
	ends, means := p.ends(t.Context(), 0.003, 0.95, mixing.Upper), p.means(t.Context(), 0.01, mixing.Lower)
	for j := 3; j < len(x); j += 111 {
		end := p.fit.Region(0.003).End(p.values[j], posteriorTail(0.95), mixing.Upper)
		mean := p.fit.Region(0.01).Mean(p.values[j], mixing.Lower)
		if ends[j] < end || ends[j] > end+0.2 || math.Abs(means[j]-mean) > 0.003 {
			t.Errorf("at %.2f: end %.3f and mean %.4f by nodes, %.3f and %.4f exactly", p.values[j], ends[j], means[j], end, mean)
		}
	}
}

func TestCollapsedAdaptiveLimitsGetAWarning(t *testing.T) {
	request := defaults()
	request.Options.Texts["interval"] = "adaptive"
	for sd, want := range map[float64]bool{0.3: true, 2: false} {
		if r := fitTo(t, request, normals(1, 15, sd)); r.warns("far too narrow") != want {
			t.Errorf("sd %g: got the warnings %q", sd, r.Warnings)
		}
	}
}
