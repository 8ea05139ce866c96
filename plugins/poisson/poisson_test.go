package poisson

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/special"
)

type limits = map[string]float64

func bind(t *testing.T, x, exposure []float64, limits limits, mixing string) (core.Problem, error) {
	t.Helper()
	data := core.Data{
		Columns: []core.Column{{Name: "count", Numbers: x}, {Name: "exposure", Numbers: exposure}},
		Freq:    slices.Repeat([]float64{20}, len(x)),
	}
	return Model{}.Bind(t.Context(), data, core.Options{Numbers: limits, Texts: map[string]string{"mixing": mixing}})
}

func TestConforms(t *testing.T) {
	var cases []conform.Case
	for csv, set := range map[string]map[string]string{
		"count\n0\n1\n7\n128\n129\n5000\n1e6":           {},
		"count,exposure\n0,1e-9\n3,2.5\n40,1e9":         {},
		"count\n1\n2\n30\n1e5":                          {"min": "1"},
		"count,freq\n0,20\n1,20\n4,20\n5,20":            {"max": "5"},
		"count\n1\n2\n50\n99\n100":                      {"min": "1", "max": "100"},
		"count,freq\n2000,20\n2001,20\n2003,20":         {"min": "2000", "max": "2003"},
		"count,exposure,freq\n2,0.1,20\n3,1,9\n9,30,20": {"min": "2", "max": "9"},
	} {
		common := maps.Clone(set)
		common["mixing"] = "none"
		cases = append(cases, conform.Case{CSV: csv, Set: set}, conform.Case{CSV: csv, Set: common})
	}
	conformtest.Run(t, Model{}, append(cases, conform.Case{Set: map[string]string{"mixing": "none"}})...)
}

// plainPMF returns the truncated probabilities of 0 to w.max, from gonum's.
func plainPMF(w window, mean float64) []float64 {
	mass := make([]float64, int(w.max)+1)
	for x := w.min; x <= w.max; x++ {
		mass[int(x)] = distuv.Poisson{Lambda: mean}.Prob(x)
	}
	floats.Scale(1/floats.Sum(mass), mass)
	return mass
}

func TestTruncatedIsThePoissonRescaled(t *testing.T) {
	for _, w := range []window{{1, 400}, {0, 6}, {3, 24}} {
		for _, rate := range []float64{1e-4, 0.5, 6, 60} {
			l, cdf := truncated{2, w}, 0.0
			for x, mass := range plainPMF(w, 2*rate) {
				cdf += mass
				if g, G := math.Exp(l.LogPMF(float64(x), rate)), l.CDF(float64(x), rate); math.Abs(g-mass) > 1e-12 || math.Abs(G-cdf) > 1e-12 {
					t.Fatalf("window %v, rate %g, x = %d: g = %g and G = %g, want %g and %g", w, rate, x, g, G, mass, cdf)
				}
			}
		}
	}
}

func TestTotalIsTheConvolution(t *testing.T) {
	for _, sum := range []total{
		{window{1, 60}, []group{{1, 1}}},
		{window{1, 4}, []group{{0.5, 3}, {4, 2}}},
		{window{0, 12}, []group{{1, 14}}},
		{window{2, 24}, []group{{1, 150}, {3, 40}}},
	} {
		for _, rate := range []float64{0.01, 1, 7, 20} {
			mass := []float64{1}
			for _, g := range sum.units {
				one := plainPMF(sum.each, g.exposure*rate)
				for range int(g.freq) {
					next := make([]float64, len(mass)+len(one)-1)
					for x, p := range one {
						floats.AddScaled(next[x:x+len(mass)], p, mass)
					}
					mass = next
				}
			}
			for x, want := range floats.CumSum(mass, mass) {
				if got := sum.CDF(float64(x), rate); !(math.Abs(got-want) <= 1e-10) {
					t.Fatalf("%v at rate %g: G(%d) = %.12g, want %.12g", sum, rate, x, got, want)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		exposure []float64
		limits   limits
		row      int
	}{
		"count (0) is below min (1)":    {limits: limits{"min": 1}, row: 1},
		"count (9) is above max (5)":    {limits: limits{"max": 5}, row: 2},
		"min (3) must be below max (3)": {limits: limits{"min": 3, "max": 3}},
		"at most 10000000":              {limits: limits{"max": 1e12}},
		"another unit":                  {exposure: []float64{1, 1e-200}, row: 2},
	} {
		_, err := bind(t, []float64{0, 9}, c.exposure, c.limits, "none")
		if refusal, ok := errors.AsType[*core.InputError](err); !ok || refusal.Row != c.row || !strings.Contains(refusal.Message, want) {
			t.Errorf("got %v, want row %d and %q", err, c.row, want)
		}
	}
}

func TestMissingZerosAreNoticed(t *testing.T) {
	for _, c := range []struct {
		x      []float64
		limits limits
		warns  bool
	}{
		{x: []float64{1, 1, 2, 3}, warns: true},
		{x: []float64{1, 1, 2, 3}, limits: limits{"min": 1}},
		{x: []float64{0, 1, 1, 2}},
		{x: []float64{1, 2, 2, 2, 5}},
	} {
		problem, err := bind(t, c.x, nil, c.limits, "nonparametric")
		if err != nil || (len(problem.Warnings) > 0) != c.warns {
			t.Errorf("%v with %v: warnings %q, error %v", c.x, c.limits, problem.Warnings, err)
		}
	}
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Derive("example").Rand(), "count\n"
	for range 60 {
		rate := 3 * special.GammaQuantile(2, rng.Float64())
		want += fmt.Sprintf("%g\n", core.CountAt(law{1}, rate, rng.Float64()))
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
