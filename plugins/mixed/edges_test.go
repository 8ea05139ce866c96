package mixed

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/core/variate"
)

func quantile(p float64, draws [][]float64, column int) float64 {
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(drawtest.Column(draws, column))), nil)
}

// The sums of squares are 171.5 for the parts, 0 for the operators, and 2.5 for the error. The tie stands for a
// tenth of the error's mean square.
func TestOperatorsWhoAgreeExactlyHaveThePivotsOfASlightDifference(t *testing.T) {
	const csv = "part,op,y\n1,A,10\n1,A,11\n1,B,11\n1,B,10\n2,A,15\n2,A,15\n2,B,14\n2,B,15\n3,A,20\n3,A,19\n3,B,20\n3,B,20\n"
	plan, got := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: map[string]string{"random": "part,op"}, Edition: core.LatestEdition}, draws)
	if !strings.Contains(fmt.Sprint(plan.Warnings), "levels of op agree exactly") {
		t.Errorf("the warnings are %q", plan.Warnings)
	}
	rng, want := core.Seed{2}.Rand(), make([][]float64, draws)
	for i := range want {
		parts, operators, within := 171.5/variate.ChiSquared(rng, 2), 0.1*2.5/8/variate.ChiSquared(rng, 1), 2.5/variate.ChiSquared(rng, 8)
		want[i] = []float64{math.Sqrt(max(parts-within, 0) / 4), math.Sqrt(max(operators-within, 0) / 6), math.Sqrt(within)}
	}
	for j, name := range []string{"sd_part", "sd_op", "sd"} {
		drawtest.Same(t, name, drawtest.Column(got, 1+j), drawtest.Column(want, j))
	}
}

func TestEveryKindOfTieIsWarnedOf(t *testing.T) {
	for name, c := range map[string]struct {
		formula string
		levels  [][]float64
	}{
		"lopsided":        {"y ~ (1|a)", [][]float64{{1, 3}, {0, 2, 4}, {2}, {1, 2, 2, 3}}},
		"all but exact":   {"y ~ (1|a)", [][]float64{{1, 3}, {0, 4 + 1e-9}, {2.5, 1.5}}},
		"slopes":          {"y ~ x + (x|a)", [][]float64{{1, 3, 3}, {5, 5, 7}, {2, 3, 4}, {8, 10, 10}}},
		"a common origin": {"y ~ x + (x|a)", [][]float64{{1, -1, 3}, {1, 0, 5}, {1, 3, 11}, {-1, 5, 5}}},
		"one condition":   {"y ~ factor(x > 1) + (1|a) + (0 + factor(x > 1)||a)", [][]float64{{1, 2, 5, 5}, {3, 3, 5, 5}, {0, 2, 5, 5}, {6, 5, 5, 5}, {4, 3, 5, 5}}},
	} {
		plan, got := sampled(t, c.formula, c.levels)
		if !strings.Contains(fmt.Sprint(plan.Warnings), "levels of a agree exactly") {
			t.Errorf("%s: the warnings are %q", name, plan.Warnings)
		}
		if width := quantile(0.975, got, 0) - quantile(0.025, got, 0); !(width > 0.3 && width < 30) {
			t.Errorf("%s: the intercept's limits are %g apart, where the error's sd is about 1", name, width)
		}
	}
}

// The three largest levels have one mean. That must not hide the two that lie far off.
func TestATieOfTheLargestLevelsLeavesTheOthersTheirSay(t *testing.T) {
	_, got := sampled(t, "y ~ (1|a)", [][]float64{{1, 2, 2, 3}, {3, 1, 2, 2}, {2, 2, 1, 3}, {12, 13}, {-8, -7}})
	if lower, sd := quantile(0.025, got, 1), quantile(0.975, got, 2); lower < 3 || sd > 1.6 {
		t.Errorf("sd_a is at least %g and sd at most %g, but the means have an sd of 7, and the rows within them of 0.8", lower, sd)
	}
}

// With many levels, the estimates are those of the moments of each level's two means.
func TestEachConditionMayHaveAVarianceBesideACommonOne(t *testing.T) {
	const levels = 150
	rng, rows := core.Seed{4}.Rand(), make([][]float64, levels)
	var first, second []float64
	within := 0.0
	for i := range rows {
		common, a, b := 1.5*rng.NormFloat64(), 2*rng.NormFloat64(), rng.NormFloat64()
		for _, own := range []float64{a, a, b, b} {
			rows[i] = append(rows[i], common+own+0.5*rng.NormFloat64())
		}
		first, second = append(first, stat.Mean(rows[i][:2], nil)), append(second, stat.Mean(rows[i][2:], nil))
		within += (stat.Variance(rows[i][:2], nil) + stat.Variance(rows[i][2:], nil)) / (2 * levels)
	}
	_, got := sampled(t, "y ~ factor(x > 1) + (1|a) + (0 + factor(x > 1)||a)", rows)
	common := stat.Covariance(first, second, nil)
	for j, want := range []float64{common, stat.Variance(first, nil) - common - within/2, stat.Variance(second, nil) - common - within/2, within} {
		if low, high := quantile(0.3, got, 2+j), quantile(0.7, got, 2+j); !(low*low < want && want < high*high) {
			t.Errorf("variance %d is %g by the moments, outside the middle of its draws, %g to %g", j, want, low*low, high*high)
		}
	}
}

// A chain that sticks at the edge has long runs of like draws. Where nothing varies, the slope is that of least squares.
func TestCrossedSlopesThatDoNotVaryMix(t *testing.T) {
	const rows, batches, each = 150, 30, 100
	rng, csv := core.Seed{5}.Rand(), "a,b,c,x,y\n"
	x, y := make([]float64, rows), make([]float64, rows)
	for i := range rows {
		x[i], y[i] = rng.Float64(), rng.NormFloat64()
		csv += fmt.Sprintf("%d,%d,%d,%g,%g\n", rng.IntN(10), rng.IntN(12), rng.IntN(6), x[i], y[i])
	}
	c := conform.Case{CSV: csv, Set: map[string]string{"formula": "y ~ x + (x|a) + (x|b) + (x|c)"}, Edition: core.LatestEdition}
	_, got := conformtest.Draws(t, Model{}, c, batches*each)
	for _, j := range []int{2, 3, 5, 6, 8, 9} { // the standard deviations
		column, means := drawtest.Column(got, j), []float64(nil)
		for batch := range slices.Chunk(column, each) {
			means = append(means, stat.Mean(batch, nil))
		}
		if sweeps := each * stat.Variance(means, nil) / stat.Variance(column, nil); !(sweeps < 25) {
			t.Errorf("parameter %d takes %.0f sweeps for an effective draw", j, sweeps)
		}
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	if low, high := quantile(0.25, got, 1), quantile(0.75, got, 1); !(low < slope && slope < high) {
		t.Errorf("least squares gives a slope of %g, outside the quartiles %g and %g", slope, low, high)
	}
}

func TestARefusalNamesItsCause(t *testing.T) {
	noisy, repeated := func(i int) float64 { return math.Sin(float64(i * i)) }, func(i int) float64 { return float64(i / 4) }
	for _, c := range []struct {
		formula string
		y       func(row int) float64
		want    string
	}{
		{"y ~ (1|a) + (0 + f|a)", noisy, "some effects add up to another"},
		{"y ~ (1|a) + (1|a:f) + (0 + f||a)", noisy, "some effects add up to another"},
		{"y ~ a + (1|a)", noisy, "the fixed terms already account for a"},
		{"y ~ (0 + f||pair)", noisy, "a level needs more rows"},
		{"y ~ (1|a)", repeated, "all the repeats agree"},
	} {
		csv := "a,pair,f,y\n"
		for i := range 20 {
			csv += fmt.Sprintf("a%d,%d,f%d,%g\n", i/4, i/2, i%2, c.y(i))
		}
		_, _, err := conform.Sample(t.Context(), Model{}, conform.Case{CSV: csv, Set: map[string]string{"formula": c.formula}, Edition: core.LatestEdition}, 1)
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %q", c.formula, err, c.want)
		}
	}
}
