package equation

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
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

// noisy returns so many rows of a curve, at x from 1 on, with a normal noise.
func noisy(rows int, sd float64, curve func(x float64) float64) (csv string, x, y []float64) {
	csv, rng := "x,y\n", core.Seed{3}.Rand()
	for i := range rows {
		x = append(x, float64(i+1))
		y = append(y, curve(x[i])+sd*rng.NormFloat64())
		csv += fmt.Sprintf("%v,%v\n", x[i], y[i])
	}
	return csv, x, y
}

// guards returns the limits that those of each parameter must hold, and the warnings.
func guards(t *testing.T, c conform.Case) (map[string][2]float64, string) {
	t.Helper()
	c.Edition = core.LatestEdition
	plan, _ := conformtest.Draws(t, Model{}, c, 1)
	limits, table := map[string][2]float64{}, plan.Tables[0]
	for i, lower := range table.Guard.Lower {
		limits[table.Key.Texts[i]] = [2]float64{lower, table.Guard.Upper[i]}
	}
	return limits, strings.Join(plan.Warnings, "\n")
}

func TestAPlateauOutOfSightHasTheLimitsOfItsProfile(t *testing.T) {
	const rows = 15
	csv, x, y := noisy(rows, 0.3, func(x float64) float64 { return 2 * x })
	ks, sums := floats.LogSpan(make([]float64, 20_000), 1, 1e9), []float64(nil)
	for _, k := range ks {
		shape := slices.Clone(x)
		for i := range shape {
			shape[i] /= k + x[i]
		}
		sums = append(sums, floats.Dot(y, y)-math.Pow(floats.Dot(shape, y), 2)/floats.Dot(shape, shape))
	}
	cut := floats.Min(sums) * (1 + math.Pow(distuv.StudentsT{Sigma: 1, Nu: rows - 2}.Quantile(0.975), 2)/(rows-2))
	want := ks[slices.IndexFunc(sums, func(sum float64) bool { return sum < cut })]

	got, warnings := guards(t, with(csv, "y = Vm*x/(K + x) + s*normal; slope = Vm/K", "where", "K > 0"))
	if math.Abs(got["K"][0]/want-1) > 0.01 || !math.IsInf(got["K"][1], 1) || !strings.Contains(warnings, "do not bound Vm, K from above:") {
		t.Errorf("K is from %v, want %g to Inf; the warnings are %q", got["K"], want, warnings)
	}
	if slope := got["slope"]; slope[0] < 1.9 || slope[1] > 2.2 {
		t.Errorf("the slope is from %v", slope)
	}
}

func TestWhatTheDataLeaveOpenIsNamed(t *testing.T) {
	merged, _, _ := noisy(30, 0.1, func(x float64) float64 { return -(2 + 0.7*x) * math.Exp(-x/12) })
	step, _, _ := noisy(20, 0.05, func(x float64) float64 { return 1 + 8*math.Floor(x/10.5) })
	separated := func(from float64) (csv string) {
		for i := range 8 {
			csv += fmt.Sprint(from+float64(i), []string{",-Inf,0\n", ",0,Inf\n"}[i/4])
		}
		return "x,left,right\n" + csv
	}
	const logistic = "y = low + (high - low)/(1 + (half/x)^hill) + s*normal"
	for _, c := range []struct {
		conform.Case
		open    string
		bounded string
		within  [2]float64
	}{
		{with(merged, "y = a1*exp(-x/t1) + a2*exp(-x/t2) + s*normal"), "a1 from above, or a2 from below", "t1", [2]float64{3, 14}},
		{with(step, logistic, "where", "half > 0, hill > 0"), "hill from above", "half", [2]float64{9.99, 11.01}},
		{with("x,y\n1,9\n2,9\n4,9\n8,4\n16,0\n32,0\n64,0", logistic, "where", "half > 0, hill > 0", "resolution", "1"), "hill from above, or s away from 0", "half", [2]float64{4, 16}},
		{with(separated(1), "y = a + b*x + logistic; middle = -a/b"), "b from above, or a from below", "middle", [2]float64{2, 7}},
		{with(separated(1e8), "y = a + b*x + logistic"), "b from above, or a from below", "b", [2]float64{0.3, math.Inf(1)}},
		{with("left,right\n1,Inf\n2,Inf\n3,Inf\n-Inf,4\n-Inf,5\n-Inf,6", "y = m + s*logistic"), "s away from 0", "m", [2]float64{-20, 20}},
	} {
		got, warnings := guards(t, c.Case)
		limits := got[c.bounded]
		if !strings.Contains(warnings, "do not bound "+c.open+":") || !(c.within[0] <= limits[0] && limits[0] < limits[1] && limits[1] <= c.within[1]) {
			t.Errorf("%s: got %v, and the warnings %q", c.Set["equation"], got, warnings)
		}
	}
	if got, warnings := guards(t, with(example, "rate = Vm*conc/(K + conc) + s*normal")); len(got) > 0 || warnings != "" {
		t.Errorf("the example got %v, and the warnings %q", got, warnings)
	}
}

// With its frequency known a wave is a regression on a sine and a cosine, whose coefficients give the amplitude and the phase.
func TestAWaveIsReportedOnOneBranch(t *testing.T) {
	csv, _, _ := noisy(24, 1, func(x float64) float64 { return -2 * math.Sin(x+0.1) })
	_, polar := conformtest.Draws(t, Model{}, with(csv, "y = A*sin(x + phase) + s*normal"), 20_000)
	_, linear := conformtest.Draws(t, Model{}, with(csv, "y = a*sin(x) + b*cos(x) + s*normal"), 20_000)
	var amplitudes, phases []float64
	middle := polar[0][1]
	for _, draw := range linear {
		amplitudes = append(amplitudes, math.Hypot(draw[0], draw[1]))
		phases = append(phases, middle+math.Remainder(math.Atan2(draw[1], draw[0])-middle, 2*math.Pi))
	}
	drawtest.Same(t, "amplitude", drawtest.Column(polar, 0), amplitudes)
	drawtest.Same(t, "phase", drawtest.Column(polar, 1), phases)
}

func TestAScaleNeverCrossesZeroAmongTheData(t *testing.T) {
	csv, _, _ := noisy(8, 1, func(x float64) float64 { return x })
	_, draws := conformtest.Draws(t, Model{}, with(csv, "y = a + b*x + (c + d*x)*normal"), 5000)
	if i := slices.IndexFunc(draws, func(p []float64) bool { return min(p[2]+p[3], p[2]+8*p[3]) <= 0 }); i >= 0 {
		t.Errorf("drew %v", draws[i])
	}
}

func TestAnOffsetMovesOnlyTheLocation(t *testing.T) {
	shapes := func(offset float64) []float64 {
		csv, rng := "y\n", core.Seed{4}.Rand()
		for range 30 {
			csv += fmt.Sprintln(offset - math.Log(rng.ExpFloat64()))
		}
		_, draws := conformtest.Draws(t, Model{}, with(csv, "y = m + s*(exponential^(-shape) - 1)/shape", "where", "shape > -1"), 20_000)
		return drawtest.Column(draws, 2)
	}
	drawtest.Same(t, "shape", shapes(1e8), shapes(0))
}

func TestAPowerLawOfAConstant(t *testing.T) {
	const equation = "y = a*x^b*exp(s*normal)"
	for _, level := range []float64{0.3, 1, 5, 7e4} {
		csv, _, _ := noisy(8, 0, func(float64) float64 { return level })
		_, _, err := conform.Sample(t.Context(), Model{}, with(csv, equation), 1)
		if _, refused := errors.AsType[*core.InputError](err); !refused || !strings.Contains(err.Error(), "fits the data exactly") {
			t.Errorf("%g: got %v", level, err)
		}
		csv, _, _ = noisy(12, level/100, func(float64) float64 { return level })
		if got, _ := bestFit(t, with(csv, equation)); math.Abs(got["a"]/level-1) > 0.03 || math.Abs(got["s"]-0.01) > 0.006 {
			t.Errorf("%g with a noise: got %v", level, got)
		}
	}
}

func TestEqualRowsDoNotTakeAllTheNoiseFromTheirEnd(t *testing.T) {
	c := with("x,y,freq\n1,5,4\n2,6,1\n2,8,1\n3,6,1\n3,12,1\n4,7,1\n4,15,1", "y = a + b*x + (c + d*x)*normal")
	plan, draws := conformtest.Draws(t, Model{}, c, 5000)
	var scales []float64
	for _, p := range draws {
		scales = append(scales, p[2]+p[3])
	}
	slices.Sort(scales)
	if median := scales[len(scales)/2]; median < 0.1 || median > 1 || !strings.Contains(strings.Join(plan.Warnings, ""), "4 like rows have exactly the value 5") {
		t.Errorf("the scale there is about %g, with the warnings %q", median, plan.Warnings)
	}
}

func TestCalibrationBeyondTheStandardsIsWarnedOf(t *testing.T) {
	for values, want := range map[string]string{"100,150": "", "10,100,195": "for 10 and 195 the conc is beyond them"} {
		_, warnings := guards(t, with(example, "rate = Vm*conc/(K + conc) + s*normal", "calibrate", values))
		if !strings.Contains(warnings, want) || want == "" && warnings != "" {
			t.Errorf("%s: got %q", values, warnings)
		}
	}
}
