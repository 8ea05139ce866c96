package host_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/plugins/multinomial"
	"github.com/fidhost/fidhost/plugins/sparsereg"
)

// derived returns the last line of a table, where the last derived quantity is.
func derived(t *testing.T, r *host.Result, table string, columns ...string) (values []float64) {
	t.Helper()
	for _, name := range columns {
		all := column(t, r, table, name)
		values = append(values, all[len(all)-1])
	}
	return values
}

// Of x in n, the conservative limits are Clopper and Pearson's, and the others are half-corrected.
func TestAShareOfSomeCategoriesHasTheLimitsOfAProportion(t *testing.T) {
	const cells = "category,count\ntn,25\nfp,3\nfn,0\ntp,12\n"
	beta := func(a, b, p float64) float64 { return distuv.Beta{Alpha: a, Beta: b}.Quantile(p) }
	for _, c := range []struct {
		derive, column string
		want           float64
	}{
		{"q=tp/(tp + fn)", "lower", beta(12, 1, 0.05)},
		{"q=tp/(tp + fn)", "lower_conservative", beta(12, 1, 0.025)},
		{"q=tp/(tp + fn)", "upper", 1},
		{"q=tp + tn", "lower_conservative", beta(37, 4, 0.025)},
		{"q=tp + tn", "upper_conservative", beta(38, 3, 0.975)},
		{"q=tp + tn + fp", "lower", beta(40, 1, 0.05)},
		{"q=tp + tn + fp", "upper_conservative", 1},
		{"q=tp + tn + fp + fn", "lower_conservative", 1},
	} {
		r := mustFit(t, multinomial.Model{}, cells, func(s *host.Settings) { s.Derive, s.Draws = []string{c.derive}, 40_000 })
		if got := derived(t, r, "parameters", c.column)[0]; math.Abs(got-c.want) > 0.005 {
			t.Errorf("%s: %s is %.4f, want %.4f", c.derive, c.column, got, c.want)
		}
	}
}

// faint has orthogonal predictors and errors. In each arm b has a slope of 0.1, which the chosen model leaves out.
func faint(arms ...string) string {
	csv := "arm,a,b,y\n"
	for _, arm := range arms {
		for i := range 40 {
			a, b, noise := float64(i%2*2-1), float64(i/2%2*2-1), float64(i/4%2*2-1)
			csv += fmt.Sprintf("%s,%g,%g,%g\n", arm, a, b, 3*a+0.1*b+noise)
		}
	}
	return csv
}

func TestAFunctionThatTurnsWithinAGuardReachesItsTurn(t *testing.T) {
	fitWith := func(expression string) *host.Result {
		return mustFit(t, sparsereg.Model{}, faint("one"), func(s *host.Settings) {
			s.By, s.Derive = "arm", []string{"q=" + expression}
		})
	}
	upper := column(t, fitWith("b"), "parameters", "upper")[2]
	if got := derived(t, fitWith("b^2"), "parameters", "lower", "upper"); got[0] != 0 || math.Abs(got[1]-upper*upper) > 0.01 {
		t.Errorf("the square of b is within %v, want from 0 to %.3f", got, upper*upper)
	}
	if got := derived(t, fitWith("a/b"), "parameters", "lower", "upper"); !math.IsInf(got[0], -1) || !math.IsInf(got[1], 1) {
		t.Errorf("a ratio to b, which may be 0, is within %v", got)
	}
}

func TestADifferenceOfDerivedQuantitiesKeepsTheirGuards(t *testing.T) {
	r := mustFit(t, sparsereg.Model{}, faint("one", "two"), func(s *host.Settings) { s.By, s.Derive = "arm", []string{"q=b"} })
	differences, _ := r.Find(core.DifferenceTable)
	if names := strings.Join(differences.Texts("name"), " "); names != "intercept a b sd q" {
		t.Fatalf("the differences are of %s", names)
	}
	for _, side := range []string{"lower", "upper"} {
		if limits := differences.Numbers(side); math.Abs(limits[4]-limits[2]) > 1e-9 {
			t.Errorf("the %s limit of the difference in b is %v, and in b derived %v", side, limits[2], limits[4])
		}
	}
}
