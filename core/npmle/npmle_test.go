package npmle

import (
	"math"
	"math/rand/v2"
	"testing"
)

var inf = math.Inf(1)

func fit(t *testing.T, rows []Row) Estimate {
	t.Helper()
	e, err := Fit(t.Context(), rows)
	if err != nil || !e.Converged {
		t.Fatalf("converged: %t, error: %v", e.Converged, err)
	}
	return e
}

func row(left, right, freq float64) Row {
	return Row{Left: left, Right: right, Freq: freq}
}

func TestClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		rows []Row
		want map[float64]float64
	}{
		"Kaplan-Meier": {
			[]Row{row(0.9, 1, 1), row(1, inf, 1), row(2.9, 3, 2), row(4, inf, 1)},
			map[float64]float64{0.5: 0, 2: 0.2, 3: 1 - 0.8/3, 4: 1 - 0.8/3, 5: math.NaN()},
		},
		"current status pools the times at which the share falls": {
			[]Row{row(0, 1, 3), row(1, inf, 1), row(0, 2, 1), row(2, inf, 3), row(0, 3, 9), row(3, inf, 1)},
			map[float64]float64{1: 0.5, 2: 0.5, 2.5: 0.7, 3: 0.9},
		},
		"one interval": {[]Row{row(1, 5, 1), row(3, 9, 2)}, map[float64]float64{3: 0, 4: 0.5, 5: 1}},
	} {
		e := fit(t, c.rows)
		for at, want := range c.want {
			if got := e.At(at); math.Abs(got-want) > 1e-7 || math.IsNaN(got) != math.IsNaN(want) {
				t.Errorf("%s: F(%g) = %g, want %g", name, at, got, want)
			}
		}
	}
}

// By concavity, F is the maximum if a little more mass at no time would raise the
// likelihood. This checks that from the rows alone.
func TestNoTimeDeservesMoreMass(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		var rows []Row
		units := 0.0
		for range 1 + rng.IntN(150) {
			left := float64(rng.IntN(60) * min(1, rng.IntN(4)))
			r := row(left, left+[]float64{0.5, 3, 20, inf}[rng.IntN(4)], math.Pow(10, float64(rng.IntN(1+trial%6))))
			rows, units = append(rows, r), units+r.Freq
		}
		e := fit(t, rows)
		for time := 0.25; time < 90; time += 0.5 {
			derivative := 0.0
			for _, r := range rows {
				if r.Left < time && time <= r.Right {
					derivative += r.Freq / (e.At(r.Right) - e.At(r.Left))
				}
			}
			if !(derivative <= units*(1+1e-6)) {
				t.Fatalf("trial %d: the derivative at %g is %g, for %g units", trial, time, derivative, units)
			}
		}
	}
}
