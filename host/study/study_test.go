package study

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/simulate"
)

// Saved work must open in every later release, so these files never change.
func TestWorkOfFormat1(t *testing.T) {
	text, err := os.ReadFile("testdata/format1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	s, err := Parse(text, "format1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	work, err := s.Open("testdata/format1.work")
	if err != nil || len(work.Unfinished(1)) > 0 {
		t.Fatalf("the work is not whole: %v", err)
	}
	// Two replicates cover, one misses, and one failed.
	row := work.Report().Rows[0]
	for m, want := range []float64{0.5, 0.25, 0, math.Inf(1), 3, 2} {
		if got := row.Figures[m].Value; got != want {
			t.Errorf("%s is %v, want %v", Measures[m], got, want)
		}
	}
	if se := row.Figures[0].Error; row.Failed != 1 || math.Abs(se-math.Sqrt(1.0/12)) > 1e-12 {
		t.Errorf("%d failed, and the error of the coverage is %v", row.Failed, se)
	}
}

func TestNumbersWithLeadingZerosAreDecimal(t *testing.T) {
	s, err := Parse([]byte("{model: gamma, seed: 010, replicates: 0100, n: [010], targets: [{name: 01}]}"), "f")
	if err != nil || s.Seed != 10 || s.Replicates != 100 || s.cells[0].n() != 10 || s.cells[0].targets[0].texts["name"] != "01" {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestAnArrayIsWithinSlurmsLimit(t *testing.T) {
	var odd []int
	for i := 1; i < 5000; i += 2 {
		odd = append(odd, i)
	}
	if few, many := arrayOf([]int{1, 2, 3, 5, 7, 8}), arrayOf(odd); few != "1-3,5,7-8" || many != "1-4999" {
		t.Errorf("got %s and %.40s", few, many)
	}
}

func TestABandMissesIfItMissesAnywhere(t *testing.T) {
	column := func(name string, x ...float64) core.Column { return core.Column{Name: name, Numbers: x} }
	r := &host.Result{Tables: []host.Table{{Name: "cdf", Keys: 1, Columns: []core.Column{
		column("at", 1, 2), column("estimate", 2, 3),
		column("lower", 0, 2.5), column("upper", 3, 4), column("band_lower", 0, 2.5), column("band_upper", 3, 4),
	}}}}
	for limits, want := range map[string]score{"": {0.5, 0.5, 0, 2.25, 1}, "band": {0, 1, 0, 2.25, 1}} {
		if got, err := (target{table: "cdf", truth: "at", limits: limits}).score(r, simulate.Sample{}, 0); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", limits, got, err, want)
		}
	}
}

func TestAGapAllowsForBothErrorsAndTheRounding(t *testing.T) {
	for text, want := range map[string]bool{"10.4": false, "10.5": true, "105e-1": true, "1e1": false, "11": true} {
		figure, err := parsePrinted(text, false)
		row := Row{N: 1}
		row.Figures[3] = Figure{Value: 10, Error: 0.1} // three combined errors are 0.42
		if (published{100, map[place]printed{{"", "1", "", "mean_length"}: figure}}).compare(&row, 100); err != nil || row.Figures[3].Differs != want {
			t.Errorf("%s: got %+v, %v", text, row.Figures[3], err)
		}
	}
}

func TestFaultsOfAFile(t *testing.T) {
	const good = "model: m\nn: 5\ntargets: [{name: a}]\n"
	for text, want := range map[string]string{
		"":                                "f is empty",
		"a, b":                            "not a study file",
		"n: 5":                            "names no model",
		"model: m":                        "needs sizes and targets",
		good + "fit: {level: 95}":         "write 0.95",
		good + "inputs: {a: 1, a: 2}":     "already defined",
		good + "scenarios: [{n: [3, 3]}]": "n = 3 twice",
		good + "scenarios: [{targets: [{at: 1}]}]":                                        "cdf 1 needs a truth",
		good + "scenarios: [{targets: [{name: a, limits: x}]}]":                           "not default, conservative or band",
		good + "published: {replicates: 9, figures: \"scenario,n,target,mse\\n1,6,a,2\"}": "no scenario, n and target",
	} {
		if _, err := Parse([]byte(text), "f"); !isRefusal(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
