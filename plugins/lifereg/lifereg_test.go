package lifereg

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/core/rtest"
)

func TestConforms(t *testing.T) {
	const complete = "time,status,a\n3,1,1\n7,1,2\n4,1,2\n12,1,3\n30,1,5\n9,1,4"
	for family := range families {
		for finding := range conform.Check(t.Context(), Model{}, conform.Case{CSV: complete, Set: map[string]string{"formula": "~ a", "family": family}}) {
			if finding.Err != nil {
				t.Errorf("%s: %s: %v", family, finding.Check, finding.Err)
			}
		}
	}
	conformtest.Run(t, Model{})
}

func draws(t *testing.T, csv, formula, family string) [][]float64 {
	t.Helper()
	_, all := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: map[string]string{"formula": formula, "family": family}}, 40_000)
	var thinned [][]float64
	for i := 0; i < len(all); i += 8 {
		thinned = append(thinned, all[i])
	}
	return thinned
}

func TestClosedForms(t *testing.T) {
	logMean := func(failures, exposure float64) func(float64) float64 {
		return func(p float64) float64 {
			return -math.Log(distuv.Gamma{Alpha: failures, Beta: exposure}.Quantile(1 - p))
		}
	}
	stopped := draws(t, "time,status,freq\n1,1,1\n3,1,1\n4,1,1\n4,0,7", "~ 1", "exponential")
	drawtest.Follows(t, "a test that stops at a failure", drawtest.Column(stopped, 0), logMean(3, 36))

	late := draws(t, "entry,time,status\n2,3,1\n5,8,1\n1,7,1", "~ 1", "exponential")
	drawtest.Follows(t, "delayed entry", drawtest.Column(late, 0), logMean(3, 10))

	fleet := draws(t, "time,status,freq\n1,1,1\n3,1,1\n5,0,100000", "~ 1", "exponential")
	drawtest.Follows(t, "half a failure", drawtest.Column(fleet, 0), logMean(2.5, 500_004))

	// The slope is 0.8, and the residuals' squares add up to 3.6.
	line := draws(t, "time,status,a\n1,1,1\n3,1,2\n2,1,3\n5,1,4\n4,1,5", "~ a", "normal")
	drawtest.Follows(t, "slope", drawtest.Column(line, 1), distuv.StudentsT{Mu: 0.8, Sigma: math.Sqrt(3.6 / 3 / 10), Nu: 3}.Quantile)
	drawtest.Follows(t, "sigma", drawtest.Column(line, 2), func(p float64) float64 { return math.Sqrt(3.6 / distuv.ChiSquared{K: 3}.Quantile(1-p)) })
}

// On 1,500 rows of every kind of censoring, the draws have survreg's estimates and standard errors.
func TestLargeSamplesAgreeWithSurvreg(t *testing.T) {
	for family, dist := range map[string]string{"weibull": "weibull", "lognormal": "lognormal", "loglogistic": "loglogistic", "exponential": "exponential", "normal": "gaussian"} {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			f, rng, csv := families[family], core.Seed{1}.Derive(family).Rand(), "left,right,a\n"
			var input []float64
			for i := range 1500 {
				a := rng.NormFloat64()
				left := f.time(8+0.5*a, 1, math.Inf(-1), rng.Float64())
				right, seen := left, f.time(8, 1, math.Inf(-1), rng.Float64())
				switch {
				case i%3 > 0 && left > seen:
					left, right = seen, math.Inf(1)
				case i%3 == 1:
					left, right = math.Inf(-1), seen
				case i%6 == 0:
					left, right = math.Floor(left)+0.01, math.Floor(left)+1.01
				}
				csv, input = csv+fmt.Sprintf("%g,%g,%g\n", left, right, a), append(input, min(max(left, -1e9), 1e9), min(right, 1e9), a)
			}
			want := rtest.Run(t, `d <- matrix(scan("stdin"), ncol = 3, byrow = TRUE); d[abs(d) == 1e9] <- NA
				f <- survreg(Surv(d[, 1], d[, 2], type = "interval2") ~ d[, 3], dist = "`+dist+`")
				emit(rbind(c(coef(f), log(f$scale))[1:nrow(f$var)], sqrt(diag(f$var))))`, input, "survival")
			_, got := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: map[string]string{"formula": "~ a", "family": family}}, 3000)
			for j := range len(want) / 2 {
				column := drawtest.Column(got, j)
				for i := 0; j == 2 && i < len(column); i++ {
					column[i] = math.Log(column[i])
				}
				if mean, sd := stat.MeanStdDev(column, nil); math.Abs(mean-want[2*j]) > 0.2*sd || math.Abs(sd/want[2*j+1]-1) > 0.1 {
					t.Errorf("parameter %d is %.4f ± %.4f, and survreg has %.4f", j, mean, sd, want[2*j:][:2])
				}
			}
		})
	}
}

func TestALevelWithNoFailureIsNamed(t *testing.T) {
	c := conform.Case{CSV: "time,status,arm\n3,1,a\n5,1,a\n8,1,a\n9,0,a\n9,0,b\n7,0,b", Set: map[string]string{"formula": "~ arm"}}
	plan, values := conformtest.Draws(t, Model{}, c, 500)
	if !strings.Contains(fmt.Sprint(plan.Warnings), "bound arm_b from one side") || !slices.ContainsFunc(drawtest.Column(values, 1), func(x float64) bool { return x > 1 }) {
		t.Errorf("got the warnings %q", plan.Warnings)
	}
}

func TestRowsThatOneLineCouldPassThroughAreWarnedOf(t *testing.T) {
	for _, c := range []struct {
		csv, formula string
		want         bool
	}{
		{"left,right,freq\n8,10,7\n10,12,9", "~ 1", true},
		{"left,right,freq\n8,10,7\n10.01,12,9", "~ 1", false},
		{"left,right\n3,Inf\n4,Inf\n5,Inf\n0,7\n0,8\n0,9", "~ 1", true},
		{"left,right\n3,Inf\n4,Inf\n7.5,Inf\n0,7\n0,8\n0,9", "~ 1", false},
		{"left,right,a\n1,3,1\n3,5,2\n7,9,3\n10,17,4\n31,50,5", "~ a", true}, // 2, 4, 8, 16, 32
		{"left,right,a\n1,3,1\n3,5,2\n2,4,3\n10,17,4\n31,50,5", "~ a", false},
	} {
		plan, _ := conformtest.Draws(t, Model{}, conform.Case{CSV: c.csv, Set: map[string]string{"formula": c.formula, "family": "weibull"}}, 1)
		if strings.Contains(fmt.Sprint(plan.Warnings), "only an upper limit for sigma") != c.want {
			t.Errorf("%q: got the warnings %q", c.csv, plan.Warnings)
		}
	}
}

// The level b has no failure in a total time of 60, so its rate is at most 1.92/60 by the profile. That of a is 1/2.
func TestALevelWithNoFailureHasNoUpperLimit(t *testing.T) {
	c := conform.Case{
		CSV: "left,right,g,freq\n1,1,a,5000\n3,3,a,5000\n20,Inf,b,3", Set: map[string]string{"formula": "~ g", "family": "exponential"},
		Edition: core.LatestEdition,
	}
	plan, _ := conformtest.Draws(t, Model{}, c, 1)
	g, want := plan.Tables[0].Guard, math.Log(60/1.9207/2)
	if len(g.Lower) != 2 || math.Abs(g.Lower[1]-want) > 0.02 || !math.IsInf(g.Upper[1], 1) || math.Abs(g.Upper[0]-math.Ln2) > 0.03 {
		t.Errorf("the limits must hold %v to %v, want a lower one of %g", g.Lower, g.Upper, want)
	}
}
