package unbounded

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
)

const z = 1.959963984540054 // of the level

// guarded returns the plan of two parameters, their ratio and the first's reciprocal.
func guarded(t *testing.T, l Likelihood, method string) core.Plan {
	t.Helper()
	l.Followed, l.Theta = []int{0, 1}, func(p []float64) []float64 { return p }
	plan := core.Plan{Method: "adaptive", Tables: []core.Table{{
		Key: core.Column{Texts: []string{"a", "b", "ratio", "reciprocal"}}, Shape: core.Point,
		Reader: core.EachDraw(func(p []float64, _ *rand.Rand, dst []float64) {
			copy(dst, []float64{p[0], p[1], p[1] / p[0], 1 / p[0]})
		}),
	}}}
	r, err := Explore(t.Context(), l, core.Request{Level: 0.95, Edition: core.LatestEdition, Method: method})
	if err != nil {
		t.Fatal(err)
	}
	r.Guard(t.Context(), &plan)
	return plan
}

// reciprocal has one standard normal measure of 1/a, and one of b/a that came out at 5 with an error of 0.1.
func reciprocal(measured float64) Likelihood {
	return Likelihood{
		Log:      func(p []float64) float64 { a, b := 1/p[0]-measured, 10*(p[1]/p[0]-5); return -(a*a + b*b) / 2 },
		Positive: []bool{true, false}, Centres: []Centre{{At: []float64{1 / measured, 5 / measured}, Errors: []float64{0.3, 1}}},
	}
}

func TestALimitIsInfiniteJustIfTheProfileAllows(t *testing.T) {
	for measured, isOpen := range map[float64]bool{0.5: true, z - 0.05: true, z + 0.05: false, 6: false} {
		plan := guarded(t, reciprocal(measured), "")
		g := plan.Tables[0].Guard
		if !isOpen {
			isNear := measured < 2.5 // the cut of a quarter of the tail
			if plan.Warnings != nil || (plan.Method == core.Guarded) != isNear || isNear && math.Abs(g.Upper[0]*(measured-z)-1) > 0.01 {
				t.Errorf("%g: got %+v", measured, plan)
			}
			continue
		}
		if plan.Method != core.Guarded || !strings.Contains(plan.Warnings[0], "a, b from above, or reciprocal away from 0") {
			t.Errorf("%g: got the method %s and the warnings %q", measured, plan.Method, plan.Warnings)
		}
		isRight := math.IsInf(g.Upper[0], 1) && math.IsInf(g.Upper[1], 1) && g.Lower[3] == 0 && math.Abs(g.Lower[0]*(measured+z)-1) < 0.01
		if staysFinite := g.Lower[2] > 5-z/10 && g.Upper[2] < 5+z/10; !isRight || !staysFinite {
			t.Errorf("%g: got %v to %v", measured, g.Lower, g.Upper)
		}
	}
}

func TestAnUnknownNoiseOpensALimitSooner(t *testing.T) {
	l := reciprocal(z + 0.3)
	if l.Units, l.Freedom = 6, 4; guarded(t, l, "").Warnings == nil {
		t.Error("the limits are closed, though Student's cut of 2.54 is beyond the measure")
	}
}

func TestThePublishedMethodIsOnlyWarnedOf(t *testing.T) {
	plan := guarded(t, reciprocal(1), "adaptive")
	if plan.Method != "adaptive" || plan.Tables[0].Guard.Lower != nil || !strings.Contains(plan.Warnings[0], "not to be trusted") {
		t.Errorf("got %+v", plan)
	}
}

func TestTendency(t *testing.T) {
	for _, c := range []struct {
		central, want float64
		values        []float64
	}{
		{1, math.Inf(1), []float64{50, 136, 370, 1000}},
		{1, math.Inf(-1), []float64{-7, -8, -9, -10}},
		{1e8, math.Inf(1), []float64{1e8 + 50, 1e8 + 136, 1e8 + 370, 1e8 + 1000}},
		{1, 0, []float64{0.02, 0.007, 0.003, 0.001}},
		{-5, -1, []float64{-8, -4, -2, -1}},
		{9, 8.001, []float64{8.02, 8.007, 8.003, 8.001}},
		{9, 8.007, []float64{8.001, 8.002, 8.004, 8.007}},
	} {
		if got := tendency(c.central, c.values); got != c.want {
			t.Errorf("%v: got %v, want %v", c.values, got, c.want)
		}
	}
}
