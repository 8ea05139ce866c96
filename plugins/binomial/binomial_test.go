package binomial

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/special"
)

func bind(t *testing.T, x, m, freq []float64, mixing string) (core.Problem, error) {
	t.Helper()
	data := core.Data{Columns: []core.Column{{Name: "successes", Numbers: x}, {Name: "trials", Numbers: m}}, Freq: freq}
	return Model{}.Bind(t.Context(), data, core.Options{Texts: map[string]string{"mixing": mixing}})
}

func TestConforms(t *testing.T) {
	conformtest.Run(t, Model{},
		conform.Case{Set: map[string]string{"mixing": "none"}},
		conform.Case{CSV: "successes,trials\n0,1\n1,1\n3,20\n20,20\n64,128\n150,200\n2,1e9\n999000,1e6"})
}

func TestACommonPUsesTheTotals(t *testing.T) {
	problem, err := bind(t, []float64{1, 4}, []float64{10, 6}, []float64{3, 1}, "none")
	if err != nil {
		t.Fatal(err)
	}
	if c := problem.Counts; !c.Common || c.Monotone.(core.Laws)[2] != (law{36}) {
		t.Errorf("got %+v, want a last law of 36 trials", c)
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		x, m float64
		row  int
	}{
		"successes (12) exceeds trials (10)": {12, 10, 2},
		"trials is 0":                        {0, 0, 2},
		"the trials add up":                  {1, 1e15, 0},
	} {
		_, err := bind(t, []float64{1, c.x}, []float64{5, c.m}, []float64{1, 1}, "none")
		if refusal, ok := errors.AsType[*core.InputError](err); !ok || refusal.Row != c.row || !strings.Contains(refusal.Message, want) {
			t.Errorf("got %v, want row %d and %q", err, c.row, want)
		}
	}
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Rand(), "successes,trials\n"
	for range 50 {
		p := special.BetaQuantile(5, 5, rng.Float64())
		want += fmt.Sprintf("%g,20\n", core.CountAt(law{20}, p, rng.Float64()))
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
