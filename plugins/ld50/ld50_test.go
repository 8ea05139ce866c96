package ld50

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

const header = "dose,trials,successes\n"

func TestConformance(t *testing.T) {
	conformtest.Run(t, Model{}, conform.Case{CSV: example, Set: map[string]string{"link": "probit", "dose": "log"}})
}

func TestLogDosesGiveLimitsInTheDosesOwnUnit(t *testing.T) {
	_, logged := conformtest.Draws(t, Model{}, conform.Case{CSV: header + "1,9,1\n10,9,4\n100,9,8\n", Set: map[string]string{"dose": "log"}}, 5000)
	_, plain := conformtest.Draws(t, Model{}, conform.Case{CSV: header + "0,9,1\n1,9,4\n2,9,8\n"}, 5000)
	for _, draw := range plain {
		draw[7] = math.Pow(10, draw[7])
	}
	drawtest.Same(t, "ld50", drawtest.Column(logged, 7), drawtest.Column(plain, 7))
}

// With two doses the line's heights there are those of two binomials.
func TestMillionsOfSubjects(t *testing.T) {
	_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: header + "0,100000000,50000000\n1,100000000,90000000\n"}, 5000)
	drawtest.Follows(t, "intercept", drawtest.Column(draws, 1), func(p float64) float64 { return 2e-4 * math.Sqrt2 * math.Erfinv(2*p-1) })
}

func TestHardDataGetOrderedDrawsAndAWarning(t *testing.T) {
	for rows, want := range map[string]string{
		"1,5,0\n2,5,0\n3,5,5\n": "slope is unbounded",
		"1,5,5\n2,5,2\n3,5,0\n": "slope is unbounded",
		"0,5,0\n2,5,0\n":        "responded alike",
		"1,5,2\n2,5,3\n3,5,2\n": "no clear trend",
		"1,9,1\n2,9,5\n3,9,8\n": "",
	} {
		plan, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: header + rows}, 1000)
		if got := strings.Join(plan.Warnings, ""); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got the warnings %q", rows, got)
		}
		for triple := range slices.Chunk(slices.Concat(draws...), 3) {
			if !(triple[0] <= triple[1] && triple[1] <= triple[2]) {
				t.Fatalf("%q: drew %v", rows, triple)
			}
		}
		if unbounded := slices.ContainsFunc(drawtest.Column(draws, 4), func(b float64) bool { return math.IsInf(b, 0) }); unbounded != (strings.Contains(want, "unbounded") || strings.Contains(want, "alike")) {
			t.Errorf("%q: the slope is unbounded: %v", rows, unbounded)
		}
	}
}

func TestEveryLayoutGivesTheSameDraws(t *testing.T) {
	_, want := conformtest.Draws(t, Model{}, conform.Case{CSV: header + "1,3,1\n2,3,2\n"}, 50)
	for _, csv := range []string{"dose,successes,failures\n1,1,2\n2,2,1\n", "dose,response,freq\n1,0,2\n1,1,1\n2,0,1\n2,1,2\n"} {
		if _, got := conformtest.Draws(t, Model{}, conform.Case{CSV: csv}, 50); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives other draws", csv)
		}
	}
}

// Three groups fix the three parameters, so each group's response has the beta distribution of its own counts.
func TestNaturalMortalityHasItsClosedForm(t *testing.T) {
	_, got := conformtest.Draws(t, Model{}, conform.Case{CSV: header + "0,100,10\n1,100,45\n10,100,85\n", Set: map[string]string{"dose": "log"}}, 20_000)
	rng := core.Seed{2}.Rand()
	beta := func(k float64) float64 { return distuv.Beta{Alpha: k + 0.5, Beta: 100 - k + 0.5, Src: rng}.Rand() }
	var controls, medians []float64
	for range got {
		c, low, high := beta(10), beta(45), beta(85)
		a, b := math.Log((low-c)/(1-low)), math.Log((high-c)/(1-high))
		controls, medians = append(controls, c), append(medians, math.Pow(10, a/(a-b)))
	}
	drawtest.Same(t, "ld50", drawtest.Column(got, 7), medians)
	drawtest.Same(t, "control", drawtest.Column(got, 10), controls)
}

func TestACurveThatDoesNotFitIsWarnedOf(t *testing.T) {
	for rows, want := range map[string]string{
		"1,50,3\n10,50,15\n100,50,35\n1000,50,47\n": "add --set dose=log",
		"1,50,3\n2,50,35\n3,50,15\n4,50,47\n":       "stray from the curve",
	} {
		if plan, _ := conformtest.Draws(t, Model{}, conform.Case{CSV: header + rows}, 1); !strings.Contains(strings.Join(plan.Warnings, ""), want) {
			t.Errorf("%q: got the warnings %q", rows, plan.Warnings)
		}
	}
}

// As the slope grows, the curve can still give the one partial response, so the median comes down to that dose.
func TestOnePartialResponseAboveTheControlsLeavesTheSlopeOpen(t *testing.T) {
	for rows, isOpen := range map[string]bool{"4,75,4\n8,75,9\n16,75,75\n": true, "4,75,20\n8,75,50\n16,75,72\n": false} {
		c := conform.Case{CSV: header + "0,150,4\n1,75,1\n2,75,2\n" + rows, Set: map[string]string{"dose": "log"}, Edition: core.LatestEdition}
		plan, _ := conformtest.Draws(t, Model{}, c, 1)
		g, warnings := plan.Tables[0].Guard, strings.Join(plan.Warnings, "")
		if strings.Contains(warnings, "do not bound slope from above") != isOpen || (plan.Method == core.Guarded) != isOpen {
			t.Fatalf("%q: got the method %s and the warnings %q", rows, plan.Method, warnings)
		}
		if isOpen && (!math.IsInf(g.Upper[1], 1) || math.Abs(g.Lower[2]-8) > 0.02 || math.Abs(g.Upper[2]-10.7) > 0.1) {
			t.Errorf("the limits must hold %v to %v", g.Lower, g.Upper)
		}
	}
}

func TestAStepAboveTheControlsMayBeAnywhereBetweenItsDoses(t *testing.T) {
	c := conform.Case{CSV: header + "0,30,3\n1,30,2\n2,30,3\n4,30,2\n8,30,30\n16,30,30\n", Set: map[string]string{"dose": "log"}, Edition: core.LatestEdition}
	plan, _ := conformtest.Draws(t, Model{}, c, 1)
	if g := plan.Tables[0].Guard; len(g.Lower) == 0 || math.Abs(g.Lower[2]-4) > 0.04 || math.Abs(g.Upper[2]-8) > 0.08 {
		t.Errorf("the limits must hold %v to %v", g.Lower, g.Upper)
	}
}
