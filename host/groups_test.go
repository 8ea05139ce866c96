package host_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/linreg"
	"github.com/fidhost/fidhost/plugins/poisson"
)

func byArm(s *host.Settings) { s.By = "arm" }

func TestGroupsHaveIndependentStreams(t *testing.T) {
	// With one stream, equal groups would differ by exactly 0.
	r := mustFit(t, poisson.Model{}, "count,arm\n400,a\n400,b\n", func(s *host.Settings) {
		s.By, s.Options, s.ESS = "arm", map[string]string{"mixing": "none"}, 50_000
	})
	want := 1.96 * math.Sqrt(800)
	if lower, upper := column(t, r, "differences", "lower")[0], column(t, r, "differences", "upper")[0]; math.Abs(upper-want) > 1.5 || math.Abs(lower+want) > 1.5 {
		t.Errorf("the difference is from %g to %g, want about ±%.1f", lower, upper, want)
	}
}

func TestAGroupDoesNotDependOnTheOthers(t *testing.T) {
	fixed := func(s *host.Settings) { byArm(s); s.Draws, s.At = 200, []float64{2} }
	two := mustFit(t, poisson.Model{}, "count,arm\n1,b\n7,b\n3,c\n", fixed)
	three := mustFit(t, poisson.Model{}, "count,arm\n9,a\n7,b\n30,c\n1,b\n", fixed)
	if got, want := column(t, three, "cdf", "upper")[1], column(t, two, "cdf", "upper")[0]; got != want {
		t.Errorf("group b has the upper limit %g among three groups, and %g among two", got, want)
	}
}

func TestGroupedTables(t *testing.T) {
	r := mustFit(t, binomial.Model{}, "successes,trials,arm\n90,100,10\n10,100,9\n80,100,10\n20,100,9\n", func(s *host.Settings) {
		s.By, s.Units, s.At, s.Quantiles, s.KeepDraws = "arm", true, []float64{0.5}, []float64{0.5}, true
	})
	keys := map[string]string{}
	for _, table := range r.Tables {
		for _, key := range table.Columns[:table.Keys] {
			keys[table.Name] += fmt.Sprint(key.Name, key.Texts, key.Numbers, " ")
		}
		keys[table.Name] = strings.Join(strings.Fields(strings.ReplaceAll(keys[table.Name], "[]", "")), "")
	}
	for name, want := range map[string]string{
		"cdf":         "group[910]at[0.50.5]",
		"units":       "group[991010]row[2413]",
		"differences": "group[10101010]versus[9999]name[cdfquantilesmeansd]at[0.5NaNNaNNaN]p[NaN0.5NaNNaN]",
	} {
		if keys[name] != want {
			t.Errorf("table %s has the keys %s, want %s", name, keys[name], want)
		}
	}
	if got := column(t, r, "differences", "estimate"); got[0] > -0.4 || got[1] < 0.4 {
		t.Errorf("group 10 less group 9 is %v; want less mass below 0.5, and a higher median", got)
	}
	if got := r.Draws.Columns[1].Name; got != "cdf_upper[9,0.5]" {
		t.Errorf("the second column of draws is %s", got)
	}
}

func TestGroupsShareTheDefaultGrid(t *testing.T) {
	r := mustFit(t, poisson.Model{}, "count,arm\n1,a\n3,a\n40,b\n60,b\n", func(s *host.Settings) { byArm(s); s.Draws = 100 })
	if at := column(t, r, "cdf", "at"); !slices.Equal(at[:len(at)/2], at[len(at)/2:]) {
		t.Errorf("the points are %v", at)
	}
}

func TestGroupRefusals(t *testing.T) {
	for csv, want := range map[string]string{
		"successes,trials\n1,2\n":                     `--by arm: data.csv has 0 columns of that name`,
		"successes,trials,arm\n1,2,a\n1,2,\n":         `data.csv line 3: the group in column "arm" ("") is missing`,
		"successes,trials,arm\n1,2,A\n1,2,a\n":        `line 3: the group in column "arm" has both "A" and "a"`,
		"successes,trials,arm\n1,2,a\n5,2,b\n4,2,a\n": "data.csv line 3: successes (5) exceeds",
	} {
		if _, err := fit(t, binomial.Model{}, csv, byArm); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", csv, err, want)
		}
	}
}

func TestPointsTimesNewRowsTimesGroupsAreRefusedAtOnce(t *testing.T) {
	at := floats.Span(make([]float64, 2000), 1, 2000)
	rows, err := table.FromColumns("new.csv", []core.Column{{Name: "x", Numbers: at}})
	if err != nil {
		t.Fatal(err)
	}
	_, err = fit(t, linreg.Model{}, "arm,x,y\na,1,2\na,2,5\na,3,5\nb,1,1\nb,2,4\nb,4,6\n", func(s *host.Settings) { s.By, s.At, s.New = "arm", at, rows })
	const want = "2000 values of --at and --quantile times 2000 rows of --new times 2 groups of --by make 8000000 lines"
	if _, refused := errors.AsType[*core.InputError](err); !refused || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
