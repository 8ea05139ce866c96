package host_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/linreg"
	"github.com/fidhost/fidhost/plugins/normal"
	"github.com/fidhost/fidhost/plugins/weibull"
)

func compareOn(t *testing.T, unit float64, candidates ...host.Candidate) *host.Result {
	t.Helper()
	csv := "y\n"
	for _, y := range []float64{1, 2, 4, 5, 13} {
		csv += fmt.Sprintln(y * unit)
	}
	data, err := table.Read(strings.NewReader(csv), "f", table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	settings := host.Defaults()
	settings.Quantiles = []float64{0.5}
	r, err := host.Compare(t.Context(), candidates, data, settings)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAComparisonAtALevelNextToOne(t *testing.T) {
	data, err := table.Read(strings.NewReader("1 2 4 5 13"), "f", table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	settings := host.Defaults()
	settings.Quantiles, settings.Level = []float64{0.1, 0.3, 0.5, 0.7, 0.9}, 0.99999999999999
	r, err := host.Compare(t.Context(), []host.Candidate{{Label: "gamma", Model: gamma.Model{}}, {Label: "normal", Model: normal.Model{}}}, data, settings)
	if err != nil || !(r.Tables[1].Numbers("upper")[2] > 13) {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestAComparisonDoesNotDependOnTheUnit(t *testing.T) {
	candidates := []host.Candidate{{Label: "gamma", Model: gamma.Model{}}, {Label: "weibull", Model: weibull.Model{}}, {Label: "normal", Model: normal.Model{}}}
	a, b := compareOn(t, 1, candidates...), compareOn(t, 1e6, candidates...)
	if p, q := a.Tables[0].Numbers("probability"), b.Tables[0].Numbers("probability"); !floats.EqualApprox(p, q, 0.01) || floats.Min(p) < 0.01 {
		t.Errorf("got %v, and in another unit %v", p, q)
	}
	if x, y := a.Tables[1].Numbers("estimate")[0], b.Tables[1].Numbers("estimate")[0]; math.Abs(y/x/1e6-1) > 0.1 || x < 2 || x > 6 {
		t.Errorf("the averaged median is %v, and in another unit %v", x, y)
	}
}

// For a normal sample ∫f/σ is Γ(ν/2)(πS)^(-ν/2)/(2√n), with ν = n - 1 and S the sum of squares.
// Here S is 90, the mean distance of two values 5.4, and that from the median 3.
func TestTheEvidenceHasAClosedForm(t *testing.T) {
	want := math.Log(math.Gamma(2)*math.Pow(math.Pi*90, -2)/(2*math.Sqrt(5))*5.4) - 2*math.Log(3*math.Sqrt(5))
	models := compareOn(t, 1, host.Candidate{Label: "normal", Model: normal.Model{}}, host.Candidate{Label: "linreg", Model: linreg.Model{}}).Tables[0]
	for i, got := range models.Numbers("log_evidence") {
		if se := models.Numbers("log_error")[i]; math.Abs(got-want) > 4*se || se > 0.02 {
			t.Errorf("%s: got %.4f ± %.4f, want %.4f", models.Texts("name")[i], got, se, want)
		}
	}
}

// parabola returns 40 rows of a steep line with a bend, in some unit and from some origin.
func parabola(t *testing.T, slope, unit, origin float64) *table.Table {
	t.Helper()
	csv, rng := "x,square,y\n", core.Seed{1}.Rand()
	for i := range 40 {
		x := float64(i)/20 - 1
		csv += fmt.Sprintf("%v,%v,%v\n", x, x*x, origin+unit*(slope*x+x*x+rng.NormFloat64()))
	}
	data, err := table.Read(strings.NewReader(csv), "f", table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// oddsOfABend returns the log odds of a parabola against a line.
func oddsOfABend(t *testing.T, model core.Model, data *table.Table, norm string) float64 {
	t.Helper()
	r, err := host.Compare(t.Context(), []host.Candidate{
		{Label: "line", Model: model, Options: map[string]string{"predictors": "x", "norm": norm}},
		{Label: "parabola", Model: model, Options: map[string]string{"predictors": "x,square", "norm": norm}},
	}, data, host.Defaults())
	if err != nil {
		t.Fatal(err)
	}
	logs := r.Tables[0].Numbers("log_evidence")
	return logs[1] - logs[0]
}

// Both models hold the slope, so it has no bearing on the bend. Nor have the unit and the origin.
func TestTheOddsOfRegressionsDependOnlyOnTheirResiduals(t *testing.T) {
	for _, model := range []core.Model{linreg.Model{}, cauchyreg.Model{}} {
		for _, norm := range []string{"inf", "2"} {
			flat := oddsOfABend(t, model, parabola(t, 0, 1, 0), norm)
			if steep := oddsOfABend(t, model, parabola(t, 1e4, 1e-3, 500), norm); math.Abs(steep-flat) > 0.05 {
				t.Errorf("%T, norm %s: the log odds are %.3f, and on a steep line in another unit %.3f", model, norm, flat, steep)
			}
		}
	}
}

// Under l2, with ν rows to spare and a sum of squares S, ∫fJ is Γ(ν/2)(πS)^(-ν/2)√S/2.
func TestTheOddsOfRegressionsHaveAClosedForm(t *testing.T) {
	const n = 40
	x, y, rng := mat.NewDense(n, 3, nil), mat.NewVecDense(n, nil), core.Seed{1}.Rand()
	for i := range n {
		at := float64(i)/20 - 1
		x.SetRow(i, []float64{1, at, at * at})
		y.SetVec(i, at*at+rng.NormFloat64())
	}
	var mass, bic [2]float64
	for i := range 2 {
		var beta, residuals mat.VecDense
		if err := beta.SolveVec(x.Slice(0, n, 0, 2+i), y); err != nil {
			t.Fatal(err)
		}
		residuals.MulVec(x.Slice(0, n, 0, 2+i), &beta)
		residuals.SubVec(y, &residuals)
		squares, spare, penalty := mat.Dot(&residuals, &residuals), float64(n-2-i), float64(3+i)/2*math.Log(n)
		mass[i] = math.Log(math.Gamma(spare/2)*math.Sqrt(squares)/2) - spare/2*math.Log(math.Pi*squares) - penalty
		bic[i] = -n/2*math.Log(2*math.Pi*math.E*squares/n) - penalty
	}
	best := floats.MaxIdx(bic[:])
	want := mass[1] - mass[0] - (mass[best]-bic[best])/float64(3+best)
	for _, model := range []core.Model{linreg.Model{}, poorlyStarted{}} {
		if got := oddsOfABend(t, model, parabola(t, 50, 1, 0), "2"); math.Abs(got-want) > 0.03 || math.Abs(got-(bic[1]-bic[0])) > 0.5 {
			t.Errorf("%T: the log odds are %.3f, want %.3f; by BIC they are %.3f", model, got, want, bic[1]-bic[0])
		}
	}
}

// poorlyStarted is a regression whose start is some way from its mode, as a third party's may be.
type poorlyStarted struct{ linreg.Model }

func (m poorlyStarted) Bind(ctx context.Context, data core.Data, options core.Options) (core.Problem, error) {
	problem, err := m.Model.Bind(ctx, data, options)
	if err == nil {
		floats.AddConst(2, problem.Density.Starts)
	}
	return problem, err
}

// closed is a regression that gives its evidence, and no density.
type closed struct{ linreg.Model }

func (m closed) Bind(ctx context.Context, data core.Data, options core.Options) (core.Problem, error) {
	problem, err := m.Model.Bind(ctx, data, options)
	if err == nil {
		problem.Solver, err = engine.For(problem)
	}
	problem.Density = nil
	return problem, err
}

func TestAComparisonSaysWhenItCannotMeasureTheNoise(t *testing.T) {
	candidates := []host.Candidate{{Label: "closed", Model: closed{}}, {Label: "line", Model: linreg.Model{}, Options: map[string]string{"predictors": "x"}}}
	r, err := host.Compare(t.Context(), candidates, parabola(t, 50, 1, 0), host.Defaults())
	if err != nil || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "the noise could not be measured") {
		t.Errorf("got %v, %v", r, err)
	}
}
