package mixing

import (
	"math"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/mixture"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

func twoModes(n int) []float64 {
	rng, x := core.Seed{1}.Rand(), make([]float64, n)
	for i := range x {
		x[i] = float64(4*rng.IntN(2)-2) + rng.NormFloat64()
	}
	slices.Sort(x)
	return x
}

// The limits rest on members of the region near its edge, so it is there that the
// condensed rows must give the B of all the rows.
func TestCondensedRowsKeepTheRegion(t *testing.T) {
	x := twoModes(20_000)
	fit, terms := fitOf(x), boundary.New(len(x)).Terms(x, slices.Repeat([]float64{1}, len(x)))
	columns, weights := likelihood(terms, fit.grid)
	if rows := len(weights); rows > 400 {
		t.Fatalf("%d rows were kept", rows)
	}
	for _, slack := range []float64{0.003, 1} {
		region := fit.Region(slack)
		for _, at := range []float64{-5, 0, 2} {
			region.Mean(at, Upper)
			var means, mass []float64
			for _, a := range region.Witness() {
				means, mass = append(means, fit.grid.Points[a.Index]), append(mass, a.Mass)
			}
			condensed, exact := mixture.New(columns, weights).B(region.Witness())-fit.best.B, boundary.Mixture(terms, means, mass)-fit.B
			if math.Abs(condensed/exact-1) > 0.02 || exact < slack/2 {
				t.Errorf("at %g, with a slack of %g, B has risen by %g, and by %g when condensed", at, slack, exact, condensed)
			}
		}
	}
}

func TestCoversAgreesWithTheEnds(t *testing.T) {
	x := twoModes(12)
	fit := fitOf(x)
	for _, slack := range []float64{0, 0.05, 1.5} {
		region, nudge := fit.Region(slack), fit.grid.Step/3
		for _, at := range x {
			for _, side := range []Side{Lower, Upper} {
				end := region.End(at, tail95, side)
				if out := float64(side) * nudge; !region.Covers(at, tail95, end-out) || region.Covers(at, tail95, end+out) {
					t.Errorf("slack %g, x %.2f: coverage does not change at the end %.3f", slack, at, end)
				}
			}
		}
	}
}
