package e2e

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestEquationsGiveTheLimitsOfTheirPlugins(t *testing.T) {
	for _, w := range rig.Twins {
		t.Run(w.Model, func(t *testing.T) {
			t.Parallel()
			const size = 20_000
			want := rig.Draws(t, fmt.Sprint("--model ", w.Model, " --set norm=2 --ess ", size), w.Example())
			got := rig.Fit(t, "--model equation --ess 8000 --table parameters", w.Example(), "--set", "equation="+w.Equation)
			for row, cells := range got.Tables["parameters"] {
				sorted := slices.Sorted(slices.Values(want[strings.Replace(cells["name"].(string), "slope", "x", 1)]))
				for column, p := range map[string]float64{"lower": 0.025, "estimate": 0.5, "upper": 0.975} {
					share := stat.CDF(got.Number(t, "parameters", row, column), stat.Empirical, sorted, nil)
					if math.Abs(share-p) > 5*math.Sqrt(p*(1-p)*(1/got.Number(t, "parameters", row, "ess")+1.0/size)) {
						t.Errorf("the %s of %s is at %.4f of the plugin's draws", column, cells["name"], share)
					}
				}
			}
		})
	}
}

// Like terms may come in any order and with either sign, so the sizes are compared in order.
func TestSlowNISTsCertifiedValues(t *testing.T) {
	slow(t)
	for _, p := range rig.NISTProblems(t) {
		var want []float64
		var near []string
		for name, parameter := range p.Parameters {
			want, near = append(want, math.Abs(parameter.Value)), append(near, fmt.Sprint(name, "=", parameter.Near))
		}
		slices.Sort(want)
		for _, start := range []string{"", strings.Join(near, ",")} {
			var got []float64
			for _, row := range rig.Fit(t, "--model equation --table parameters", p.Path, "--set", "equation="+p.Equation, "--set", "start="+start).Tables["parameters"] {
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
