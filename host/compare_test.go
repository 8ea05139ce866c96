package host_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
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
