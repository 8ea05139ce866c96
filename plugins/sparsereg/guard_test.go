package sparsereg

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
)

// guarded returns the plan of the default method, which lists x0 whatever its probability.
func guarded(t *testing.T, csv string) core.Plan {
	t.Helper()
	plan, _ := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Edition: core.LatestEdition, Set: map[string]string{"report": "x0"}}, 1)
	return plan
}

func limitsOf(plan core.Plan, name string) (lower, upper float64) {
	parameters := plan.Tables[0]
	i := slices.Index(parameters.Key.Texts, name)
	return parameters.Guard.Lower[i], parameters.Guard.Upper[i]
}

func inclusionOf(plan core.Plan, name string) float64 {
	return plan.Tables[1].Known[0].Numbers[slices.Index(plan.Tables[1].Key.Texts, name)]
}

func TestTheDefaultConforms(t *testing.T) {
	conformtest.Run(t, Model{}, conform.Case{Edition: core.LatestEdition})
}

func TestFewPredictorsGetTheLimitsOfLeastSquares(t *testing.T) {
	const n, p = 30, 6
	rows, csv := simulated(n, p, func(x []float64, noise float64) float64 {
		x[0], x[1] = 10+x[0], 3*x[0]+x[1]
		return 0.3*x[0] - 0.2*x[1] + noise
	})
	plan, whole := guarded(t, csv), fitAll(t, rows, p)[1<<p-1]
	check := func(name string, wantLower, wantUpper float64) {
		if lower, upper := limitsOf(plan, name); !scalar.EqualWithinRel(lower, wantLower, 1e-8) || !scalar.EqualWithinRel(upper, wantUpper, 1e-8) {
			t.Errorf("%s is from %v to %v, want %v to %v", name, lower, upper, wantLower, wantUpper)
		}
	}
	const freedom = n - p - 1
	for k, name := range plan.Tables[0].Key.Texts[:p+1] {
		margin := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(whole.variance.At(k, k)*whole.rss/freedom)
		check(name, whole.beta.AtVec(k)-margin, whole.beta.AtVec(k)+margin)
	}
	squares := distuv.ChiSquared{K: freedom}
	check("sd", math.Sqrt(whole.rss/squares.Quantile(0.975)), math.Sqrt(whole.rss/squares.Quantile(0.025)))
}

// Six of eight predictors matter, and so the published weights favour taking in the other two.
func TestNoiseIsNoLikelierThanUnderBIC(t *testing.T) {
	const p = 8
	for _, n := range []int{22, 250} {
		rows, csv := simulated(n, p, func(x []float64, noise float64) float64 { return 2*floats.Sum(x[:6]) + noise })
		fits, plan := fitAll(t, rows, p), guarded(t, csv)
		logs := make([]float64, len(fits))
		for i, f := range fits {
			logs[i] = -float64(n)/2*math.Log(f.rss) - float64(len(f.terms))/2*math.Log(float64(n))
		}
		bic := math.Exp(floats.LogSumExp(logs[len(logs)/2:]) - floats.LogSumExp(logs)) // the later half has x7
		if ours := inclusionOf(plan, "x7"); ours > 1.25*bic || ours < bic/2 || inclusionOf(plan, "x0") < 0.99 {
			t.Errorf("with %d rows noise has probability %.3f, and by BIC %.3f; x0 has %.3f", n, ours, bic, inclusionOf(plan, "x0"))
		}
	}
}

func TestPredictorsThatMatterOnlyTogetherAreFound(t *testing.T) {
	_, pair := simulated(60, 1500, func(x []float64, noise float64) float64 {
		x[1] = -x[0] + 0.1*x[1]
		return 30*(x[0]+x[1]) + noise
	})
	_, triple := simulated(60, 35, func(x []float64, noise float64) float64 {
		x[2] = x[0] + x[1] + 0.01*x[2]
		return 200*(x[0]+x[1]-x[2]) + noise
	})
	for _, c := range []struct {
		csv  string
		beta float64
	}{{pair, 30}, {triple, 200}} {
		plan := guarded(t, c.csv)
		lower, upper := limitsOf(plan, "x0")
		if inclusionOf(plan, "x0") < 0.99 || inclusionOf(plan, "x1") < 0.99 || lower > c.beta || upper < c.beta || lower < c.beta/2 {
			t.Errorf("the best model is %s, and x0 is from %.3g to %.3g, for %v", plan.Tables[2].Key.Texts[0], lower, upper, c.beta)
		}
	}
}

func TestSketchesFindTheClosePairs(t *testing.T) {
	const n, pairs = 150, 200
	d, rng := &design{freq: slices.Repeat([]float64{1}, n), units: n}, core.Seed{1}.Rand()
	for range pairs {
		a, b := make([]float64, n), make([]float64, n)
		for i := range a {
			a[i] = rng.ExpFloat64()
			b[i] = 7 - 1e3*(a[i]+0.33*rng.NormFloat64()) // a correlation of -0.95
		}
		d.predictors = append(d.predictors, d.newColumn("a", a), d.newColumn("b", b))
	}
	found := d.closePairs(d.standard(d.predictors[0]))
	for _, p := range found {
		if r := stat.Correlation(d.predictors[p.a].values, d.predictors[p.b].values, nil); p.a^p.b != 1 || math.Abs(r-p.correlation) > 1e-9 {
			t.Errorf("got %v, whose correlation is %v", p, r)
		}
	}
	if len(found) < 0.98*pairs {
		t.Errorf("found %d of %d pairs", len(found), pairs)
	}
}

// A pair that matters only together, six moderate effects, and predictors far from 0. The guard alone must cover.
func TestFaintEffectsAmongManyPredictorsAreCovered(t *testing.T) {
	const n, p, replicates = 60, 90, 100
	truth := map[string]float64{"intercept": 0, "x0": 0.8, "sd": 1}
	covered := map[string]int{}
	for seed := range uint64(replicates) {
		_, csv := simulatedFrom(core.Seed{seed}.Derive("faint"), n, p, func(x []float64, noise float64) float64 {
			x[1] = 0.9*x[0] + math.Sqrt(1-0.9*0.9)*x[1]
			floats.AddConst(2, x)
			return 0.8*(x[0]-x[1]) + 0.35*floats.Sum(x[2:8]) + noise
		})
		plan := guarded(t, csv)
		for name, value := range truth {
			if lower, upper := limitsOf(plan, name); lower <= value && value <= upper {
				covered[name]++
			}
		}
	}
	for name := range truth {
		if least := 0.95*replicates - 3*math.Sqrt(0.95*0.05*replicates); float64(covered[name]) < least {
			t.Errorf("%s was covered %d times in %d", name, covered[name], replicates)
		}
	}
}

func TestCopiesAreNamed(t *testing.T) {
	for _, c := range []struct {
		name, want string
		third      func(x []float64) float64 // x2
	}{
		{"equal", "is a copy or a rescaling of", func(x []float64) float64 { return x[0] }},
		{"rescaled", "is a copy or a rescaling of", func(x []float64) float64 { return 32 - 1.8*x[0] }},
		{"sum", "is a linear combination of", func(x []float64) float64 { return x[0] + x[1] }},
		{"rounded", "is nearly a copy or a rescaling of", func(x []float64) float64 { return math.Round(100*x[0]) / 100 }},
		{"merely correlated", "", func(x []float64) float64 { return x[0] + x[2]/2 }},
	} {
		for _, p := range []int{5, 200} {
			_, csv := simulated(80, p, func(x []float64, noise float64) float64 {
				x[2] = c.third(x)
				return 2*x[0] - 3*x[1] + noise
			})
			plan := guarded(t, csv)
			said := strings.Join(plan.Warnings, "\n")
			isNamed := strings.Contains(said, c.want) && strings.Contains(said, "x0") && strings.Contains(said, "x2") && strings.Contains(said, "probability 1.00")
			if c.want == "" && said != "" || c.want != "" && (!isNamed || len(plan.Warnings) != 1) {
				t.Errorf("%s, among %d: the warnings are %q", c.name, p, plan.Warnings)
			}
			if g := plan.Tables[0].Guard; floats.HasNaN(g.Lower) || floats.HasNaN(g.Upper) {
				t.Errorf("%s, among %d: the limits are from %v to %v", c.name, p, g.Lower, g.Upper)
			}
		}
	}
}

func TestTheGuardHoldsUpOnTheFewestRows(t *testing.T) {
	for n := 5; n <= 12; n++ {
		for _, p := range []int{1, 2, 3, 7, 40} {
			_, csv := simulated(n, p, func(x []float64, noise float64) float64 {
				for j := 1; j < p; j++ {
					x[j] = math.Round(x[j]) // so that some are equal, or constant
				}
				return 5*x[0] + noise
			})
			g := guarded(t, csv).Tables[0].Guard
			for i, lower := range g.Lower {
				if length := g.Upper[i] - lower; !(length > 0) || math.IsInf(length, 0) {
					t.Errorf("%d rows and %d predictors: limits %v to %v", n, p, lower, g.Upper[i])
				}
			}
		}
	}
}
