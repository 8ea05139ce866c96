package grid

import (
	"fmt"
	"testing"
)

func TestPointsAreRound(t *testing.T) {
	tenths, err := Parse("0 : 0.7:8")
	if err != nil {
		t.Fatal(err)
	}
	for want, got := range map[string][]float64{
		"[0 0.1 0.2 0.3 0.4 0.5 0.6 0.7]":       tenths,
		"[0.2 0.4 0.6 0.8 1 1.2 1.4 1.6 1.8 2]": Round(0.01, 2.1),
		"[0.03 0.05 0.07 0.1 0.15]":             Ladder(0.025, 0.16),
	} {
		if fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	if wide := Ladder(1e-90, 1e90); len(wide) > ScreenPoints {
		t.Errorf("%d points do not fit a screen", len(wide))
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "0:1", "1:0:5", "0:1:1", "0:1:2.5", "0:1:1e9", "a:1:5", "0:Inf:5", "NaN:1:5", "-1e308:1e308:5"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%q gave %v", text, got)
		}
	}
}
