package intervalcensor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/special"
)

var inf = math.Inf(1)

// pairs makes data of two columns from a header and its rows.
func pairs(header string, values ...float64) core.Data {
	first, second, _ := strings.Cut(header, ",")
	data := core.Data{Columns: []core.Column{{Name: first}, {Name: second}}}
	for row := range slices.Chunk(values, 2) {
		for j := range data.Columns {
			data.Columns[j].Numbers = append(data.Columns[j].Numbers, row[j])
		}
		data.Freq = append(data.Freq, 1)
	}
	return data
}

func set(name, value string) core.Options { return core.Options{Texts: map[string]string{name: value}} }

func solve(t *testing.T, data core.Data, options core.Options, request core.Request) (core.Plan, []float64) {
	t.Helper()
	problem, err := Model{}.Bind(t.Context(), data, options)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := problem.Solver.Plan(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
	draws := make([]float64, 300*plan.Width())
	if err := errors.Join(err, chain.Advance(t.Context(), 1, draws)); err != nil {
		t.Fatal(err)
	}
	return plan, draws
}

func TestConforms(t *testing.T) { conformtest.Run(t, Model{}) }

func TestEveryLayoutGivesTheSameDraws(t *testing.T) {
	for name, c := range map[string]struct {
		data, plain core.Data
		options     core.Options
	}{
		"status":        {pairs("time,status", 2, 1, 2, 0, 5, 1), pairs("left,right", 5, 5, 2, inf, 2, 2), core.Options{}},
		"occurred":      {pairs("time,occurred", 2, 1, 3, 0, 5, 1), pairs("left,right", 0, 2, 3, inf, 0, 5), core.Options{}},
		"an open left":  {pairs("left,right", -inf, 2, 0, 2, 1, 3), pairs("left,right", 0, 2, 0, 2, 1, 3), core.Options{}},
		"whole periods": {pairs("left,right", 1, 2, 3, 3, 3, 6, 5, inf), pairs("left,right", 0, 2, 2, 3, 2, 6, 4, inf), set("ends", "closed")},
	} {
		_, got := solve(t, c.data, c.options, core.Request{})
		if _, want := solve(t, c.plain, core.Options{}, core.Request{}); !slices.Equal(got, want) {
			t.Errorf("%s: the draws differ", name)
		}
	}
}

func TestADrawIsADistributionAndItsQuantiles(t *testing.T) {
	at, quantiles := []float64{-1, 0, 0.37, 1, 2, 2.2, 4, 9, 50}, []float64{0.01, 0.3, 0.5, 0.99}
	for _, data := range []core.Data{
		pairs("left,right", 0, 2, 1, 4, 2, 2, 4, inf, 5, 8),
		pairs("left,right", 0, 0, 0, 3, 0, inf),
		pairs("left,right", 2, inf),
		pairs("left,right", 0, inf),
		pairs("left,right", 2, 2, 2, 2),
	} {
		for _, options := range []core.Options{{}, set("grid", "1:3:5")} {
			plan, draws := solve(t, data, options, core.Request{At: at, Quantiles: quantiles})
			for draw := range slices.Chunk(draws, plan.Width()) {
				for i, x := range draw {
					inTable := i >= 3 && i != 3*len(at) && i != 3*len(at)+1 && i != 3*len(at)+2
					if !(x >= 0) || i%3 > 0 && x < draw[i-1] || inTable && x < draw[i-3]-1e-15 || i < 3*len(at) && x > 1 {
						t.Fatalf("%v: value %d is out of order in %v", data.Columns, i, draw)
					}
				}
			}
		}
	}
}

func TestQuantilesOfExactTimesAreTimes(t *testing.T) {
	_, draws := solve(t, pairs("time,status", 0.3, 1, 0.7, 1, 2, 0), core.Options{}, core.Request{At: []float64{1}})
	for draw := range slices.Chunk(draws, 6) {
		if !slices.Contains([]float64{0, 0.3, 0.7, 2}, draw[3]) || !slices.Contains([]float64{0.3, 0.7, inf}, draw[5]) {
			t.Fatalf("the median is from %v to %v", draw[3], draw[5])
		}
	}
}

func TestSurvivalIsTheComplement(t *testing.T) {
	data, request := pairs("left,right", 0, 2, 1, 4, 3, inf), core.Request{At: []float64{2}}
	_, cdf := solve(t, data, core.Options{}, request)
	plan, survival := solve(t, data, set("curve", "survival"), request)
	if want := []float64{1 - cdf[2], 1 - cdf[1], 1 - cdf[0]}; plan.Tables[0].Name != "survival" || !slices.Equal(survival[:3], want) {
		t.Errorf("table %s starts %v, want %v", plan.Tables[0].Name, survival[:3], want)
	}
}

func TestCautions(t *testing.T) {
	coarse := pairs("left,right", 0, 10, 10, 20)
	coarse.Freq = []float64{500, 500}
	for want, data := range map[string]core.Data{
		"no event was seen":                         pairs("time,status", 1, 0, 4, 0),
		"all the rows overlap":                      pairs("left,right", 1, 9, 2, 7, 3, inf),
		"about 50% of the events fall from 0 to 10": coarse,
		"[]": pairs("time,status", 1, 1, 2, 1, 4, 0),
	} {
		if plan, _ := solve(t, data, core.Options{}, core.Request{}); !strings.Contains(fmt.Sprint(plan.Warnings), want) {
			t.Errorf("got %q, want %q", plan.Warnings, want)
		}
	}
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Derive("example").Rand(), "left,right\n"
	for range 80 {
		time, first := special.GammaQuantile(2, rng.Float64()), float64(1+rng.IntN(20))
		ends := []float64{0, first / 10, (first + float64(5+rng.IntN(21))) / 10, inf}
		i, _ := slices.BinarySearch(ends, time)
		want += strings.ReplaceAll(fmt.Sprintf("%g,%g\n", ends[i-1], ends[i]), "+", "")
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
