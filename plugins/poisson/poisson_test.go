package poisson

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/lawtest"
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

func TestLaws(t *testing.T) {
	for name, c := range map[string]struct {
		x, exposure []float64
		limits      limits
	}{
		"plain":             {x: []float64{0, 1, 7, 128, 129, 5000, 1e6}},
		"exposures":         {x: []float64{0, 3, 40}, exposure: []float64{1e-9, 2.5, 1e9}},
		"no zeros":          {x: []float64{1, 2, 30, 1e5}, limits: limits{"min": 1}},
		"an upper limit":    {x: []float64{0, 1, 4, 5}, limits: limits{"max": 5}},
		"both limits":       {x: []float64{1, 2, 50, 99, 100}, limits: limits{"min": 1, "max": 100}},
		"a narrow window":   {x: []float64{2000, 2001, 2003}, limits: limits{"min": 2000, "max": 2003}},
		"limits, exposures": {x: []float64{2, 3, 9}, exposure: []float64{0.1, 1, 30}, limits: limits{"min": 2, "max": 9}},
	} {
		for _, mixing := range []string{"nonparametric", "none"} {
			t.Run(name+", mixing "+mixing, func(t *testing.T) {
				problem, err := bind(t, c.x, c.exposure, c.limits, mixing)
				if err != nil {
					t.Fatal(err)
				}
				lawtest.Check(t, problem.Counts)
			})
		}
	}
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
		rate, y := 3*special.GammaQuantile(2, rng.Float64()), []float64{0}
		if err := (core.Laws{law{1}}).Generate(t.Context(), []int{0}, []float64{rng.Float64()}, [][]float64{{rate}}, y); err != nil {
			t.Fatal(err)
		}
		want += fmt.Sprintf("%g\n", y[0])
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
