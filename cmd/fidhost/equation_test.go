package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// twin is a model written both in Go and as an equation with the same names.
type twin struct{ model, equation string }

var twins = []twin{
	{"normal", "x = mean + sd*normal"},
	{"linreg", "y = intercept + slope*x + sd*normal"},
	{"cauchyreg", "y = intercept + slope*x + scale*cauchy"},
	{"weibull", "x = location + scale*exponential^(1/shape)"},
}

func (w twin) example() string { return "../../plugins/" + w.model + "/example.csv" }

func TestEquationsGiveTheLimitsOfTheirPlugins(t *testing.T) {
	for _, w := range twins {
		t.Run(w.model, func(t *testing.T) {
			t.Parallel()
			const size = 20_000
			want := drawsOf(t, fmt.Sprint("--model ", w.model, " --set norm=2 --ess ", size), w.example())
			got := fit(t, "--model equation --ess 8000 --table parameters", w.example(), "--set", "equation="+w.equation)
			for row, cells := range got.Tables["parameters"] {
				sorted := slices.Sorted(slices.Values(want[strings.Replace(cells["name"].(string), "slope", "x", 1)]))
				for column, p := range map[string]float64{"lower": 0.025, "estimate": 0.5, "upper": 0.975} {
					share := stat.CDF(got.number(t, "parameters", row, column), stat.Empirical, sorted, nil)
					if math.Abs(share-p) > 5*math.Sqrt(p*(1-p)*(1/got.number(t, "parameters", row, "ess")+1.0/size)) {
						t.Errorf("the %s of %s is at %.4f of the plugin's draws", column, cells["name"], share)
					}
				}
			}
		})
	}
}

// nistProblem is one of NIST's reference problems in nonlinear regression.
type nistProblem struct {
	Name, Equation string
	Parameters     map[string]struct {
		Value float64
		Near  float64 `json:"near_start"`
	}
	path string
}

func nistProblems(t testing.TB) (problems []nistProblem) {
	list := realData(t, filepath.Join("nist", "problems.json"))
	text, err := os.ReadFile(list)
	if err == nil {
		err = json.Unmarshal(text, &problems)
	}
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range problems {
		problems[i].path = filepath.Join(filepath.Dir(list), p.Name+".csv")
	}
	return problems
}

// Like terms may come in any order and with either sign, so the sizes are compared in order.
func TestSlowNISTsCertifiedValues(t *testing.T) {
	slow(t)
	for _, p := range nistProblems(t) {
		var want []float64
		var near []string
		for name, parameter := range p.Parameters {
			want, near = append(want, math.Abs(parameter.Value)), append(near, fmt.Sprint(name, "=", parameter.Near))
		}
		slices.Sort(want)
		for _, start := range []string{"", strings.Join(near, ",")} {
			var got []float64
			for _, row := range fit(t, "--model equation --table parameters", p.path, "--set", "equation="+p.Equation, "--set", "start="+start).Tables["parameters"] {
				if row["name"] != "sd" {
					got = append(got, math.Abs(row["best_fit"].(float64)))
				}
			}
			if slices.Sort(got); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-6 }) {
				t.Errorf("%s from %q: got %v, want %v", p.Name, start, got, want)
			}
		}
	}
}

// BenchmarkEquation compares each twin's two forms at an effective size of 10,000, and times NIST's problems.
func BenchmarkEquation(b *testing.B) {
	for _, w := range twins {
		b.Run(w.model, func(b *testing.B) {
			own := onAllCores(b, "--ess 10000 --set norm=2 --method adaptive --model "+w.model, w.example()).seconds
			b.ReportMetric(onAllCores(b, "--ess 10000 --model equation --at 1", w.example(), "--set", "equation="+w.equation).seconds/own, "times-go")
		})
	}
	b.Run("michaelis", func(b *testing.B) {
		b.ReportMetric(onAllCores(b, "--model michaelis --col x=conc --col y=rate", realData(b, "puromycin.csv")).seconds, "seconds")
	})
	b.Run("nist", func(b *testing.B) {
		seconds := 0.0
		for _, p := range nistProblems(b) {
			seconds += onAllCores(b, "--model equation", p.path, "--set", "equation="+p.Equation).seconds
		}
		b.ReportMetric(seconds, "seconds")
	})
}
