package mixed

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/core/rtest"
	"github.com/fidhost/fidhost/core/variate"
)

const draws = 20_000

// sampled fits levels that each have their rows at x = 0, 1, ...
func sampled(t *testing.T, formula string, levels [][]float64) (core.Plan, [][]float64) {
	t.Helper()
	csv := "a,x,y\n"
	for a, level := range levels {
		for x, y := range level {
			csv += fmt.Sprintf("%d,%d,%g\n", a, x, y)
		}
	}
	return conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: map[string]string{"formula": formula}, Edition: core.LatestEdition}, draws)
}

// The means are 2, 5 and 5, so the sums of squares are 12 between the levels and 6 within.
func TestABalancedDesignHasThePivotsOfItsAnalysisOfVariance(t *testing.T) {
	plan, got := sampled(t, "y ~ (1|a)", [][]float64{{1, 3}, {4, 6}, {6, 4}})
	if !strings.Contains(fmt.Sprint(plan.Notes), "balanced") {
		t.Errorf("the notes are %q", plan.Notes)
	}
	rng, want := core.Seed{2}.Rand(), make([][]float64, draws)
	for i := range want {
		between, within := 12/variate.ChiSquared(rng, 2), 6/variate.ChiSquared(rng, 3)
		own := max(between-within, 0) / 2
		want[i] = []float64{4 + rng.NormFloat64()*math.Sqrt(between/6), math.Sqrt(own), math.Sqrt(within), own / (own + within)}
	}
	drawtest.Compare(t, got, want)
}

func TestBalancedSlopesHaveTheirExactPivots(t *testing.T) {
	levels := [][]float64{{1, 3, 4, 8}, {5, 4, 6, 5}, {-3, 1, 7, 10}, {9, 12, 12, 16}}
	var slopes []float64
	residual := 0.0
	for _, y := range levels {
		x := []float64{0, 1, 2, 3}
		a, b := stat.LinearRegression(x, y, nil, false)
		slopes = append(slopes, b)
		for i := range y {
			miss := y[i] - a - b*x[i]
			residual += miss * miss
		}
	}
	_, got := sampled(t, "y ~ x + (x|a)", levels)
	mean, variance := stat.MeanVariance(slopes, nil)
	drawtest.Follows(t, "x", drawtest.Column(got, 1), distuv.StudentsT{Mu: mean, Sigma: math.Sqrt(variance / 4), Nu: 3}.Quantile)
	rng, want := core.Seed{2}.Rand(), make([][]float64, draws)
	for i := range want {
		within := residual / variate.ChiSquared(rng, 8)
		want[i] = []float64{math.Sqrt(max(3*variance/variate.ChiSquared(rng, 3)-within/5, 0)), math.Sqrt(within)}
	}
	drawtest.Same(t, "sd_x|a", drawtest.Column(got, 3), drawtest.Column(want, 0))
	drawtest.Same(t, "sd", drawtest.Column(got, 5), drawtest.Column(want, 1))
}

// R sums the density of the two variances over a grid, in the eigenvectors of the design.
func TestALopsidedDesignAgreesWithQuadrature(t *testing.T) {
	levels := [][]float64{{2.9}, {-1.4}, {0.3, 1.9}, {0.4, -0.9, 0.1, -1.6, 0.8, -0.2, 1.1}}
	want := rtest.Run(t, `
y <- scan("stdin", quiet = TRUE); a <- rep(1:4, c(1, 1, 2, 7)); k <- qr.Q(qr(rep(1, 11)), complete = TRUE)[, -1]
e <- eigen(t(k) %*% outer(a, a, "==") %*% k, symmetric = TRUE); d <- e$values; w <- c(t(k %*% e$vectors) %*% y)^2
g <- expand.grid(error = exp(seq(-4, 6, 0.02)), top = exp(seq(-12, 14, 0.02)))
effect <- (g$top - g$error)/d[1]; v <- g$error + outer(effect, d); m <- function(p) c(v^-2 %*% (w*d^p))
f <- g$error*g$top*sqrt(pmax(m(0)*m(2) - m(1)^2, 0))*exp(-(rowSums(log(v)) + c((1/v) %*% w))/2)
for (x in list(pmax(effect, 0), g$error)) for (at in c(0.7, 1.2, 3)) emit(sum(f[x <= at^2])/sum(f))`, slices.Concat(levels...))
	_, got := sampled(t, "y ~ (1|a)", levels)
	for i, p := range want {
		sorted, at := slices.Sorted(slices.Values(drawtest.Column(got, 1+i/3))), []float64{0.7, 1.2, 3}[i%3]
		// Half of the draws are effective, and the grid is good to 0.005.
		if share := stat.CDF(at, stat.Empirical, sorted, nil); math.Abs(share-p) > 0.005+5*math.Sqrt(p*(1-p)*2/draws) {
			t.Errorf("parameter %d is at most %g in %.4f of the draws, want %.4f", 1+i/3, at, share, p)
		}
	}
}

// With 300 levels the variances are nearly known, so the limits are those of the normal theory.
func TestEffectsAndPredictionsAreThoseOfKnownVariances(t *testing.T) {
	const levels, each = 300, 4
	rng, a, y := core.Seed{3}.Rand(), core.Column{Name: "a", Role: "random"}, core.Column{Name: "y"}
	var means []float64
	within := 0.0
	for level := range levels {
		effect := 10 + rng.NormFloat64()
		for range each {
			a.Numbers, y.Numbers = append(a.Numbers, float64(level)), append(y.Numbers, effect+2*rng.NormFloat64())
		}
		mean, variance := stat.MeanVariance(y.Numbers[level*each:], nil)
		means, within = append(means, mean), within+variance/levels
	}
	mean, between := stat.MeanVariance(means, nil)
	top, own := floats.MaxIdx(means), between-within/each
	effect, unsure := own/between*(means[top]-mean), own*(1-own/between)

	data := core.Data{Columns: []core.Column{y, a}, Freq: slices.Repeat([]float64{1}, levels*each), New: []core.Column{{Name: "a", Numbers: []float64{float64(top), -1}}}}
	options := core.Options{Texts: map[string]string{"random": "a"}}
	bound, err := Model{}.Bind(t.Context(), data, options)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := bound.Solver.Plan(t.Context(), core.Request{Level: 0.95, Units: true, Predict: true, ESS: 10_000, Options: options, Edition: core.LatestEdition})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
	values := make([]float64, 20_000*plan.Width())
	if err := cmp.Or(err, chain.Advance(t.Context(), 1, values)); err != nil {
		t.Fatal(err)
	}
	draws := slices.Collect(slices.Chunk(values, plan.Width()))
	for name, c := range map[string]struct {
		table, row     int
		mean, variance float64
	}{"a known level": {2, 0, mean + effect, within + unsure}, "a new level": {2, 1, mean, within + own}, "an effect": {3, top, effect, unsure}} {
		sorted := slices.Sorted(slices.Values(drawtest.Column(draws, core.Plan{Tables: plan.Tables[:c.table]}.Width()+c.row)))
		for p, z := range map[float64]float64{0.5: 0, 0.025: -1.96, 0.975: 1.96} {
			if got := (stat.Quantile(p, stat.LinInterp, sorted, nil) - c.mean) / math.Sqrt(c.variance); math.Abs(got-z) > 0.15 {
				t.Errorf("%s: a limit is at %.2f standard deviations, want %.2f", name, got, z)
			}
		}
	}
}

func TestLevelsThatAreTooAlikeAreWarnedOf(t *testing.T) {
	plan, _ := sampled(t, "y ~ (1|a)", [][]float64{{1, 9, 5.1}, {2, 8, 5}, {0, 10, 4.9}, {3, 7, 5.2}})
	if !strings.Contains(fmt.Sprint(plan.Warnings), "upper limit of sd_a is too low") {
		t.Errorf("the warnings are %q", plan.Warnings)
	}
}
