package e2e

import (
	"cmp"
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

// twinsOf lists the problems whose like terms fidhost puts in another order than NIST does, when it has no start.
// Each gives the certified parameter that stands in the place of one of ours.
var twinsOf = map[string]map[string]string{
	"ENSO": {"b4": "b7", "b5": "b8", "b6": "b9", "b7": "b4", "b8": "b5", "b9": "b6"},
}

func TestSlowNISTsCertifiedValues(t *testing.T) {
	slow(t)
	for _, p := range rig.NISTProblems(t) {
		var near []string
		for name, parameter := range p.Parameters {
			near = append(near, fmt.Sprint(name, "=", parameter.Near))
		}
		for start, twins := range map[string]map[string]string{"": twinsOf[p.Name], strings.Join(near, ","): nil} {
			fit := rig.Fit(t, "--model equation --table parameters", p.Path, "--set", "equation="+p.Equation, "--set", "start="+start)
			got := map[string]float64{}
			for row, cells := range fit.Tables["parameters"] {
				name := cells["name"].(string)
				got[cmp.Or(twins[name], name)] = fit.Number(t, "parameters", row, "best_fit")
			}
			for name, want := range p.Parameters {
				if !(math.Abs(got[name]/want.Value-1) < 1e-6) {
					t.Errorf("%s from %q: %s is %v, want %v", p.Name, start, name, got[name], want.Value)
				}
			}
		}
	}
}
