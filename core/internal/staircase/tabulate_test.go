package staircase

import (
	"math"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
)

func TestDecayIsTheExponential(t *testing.T) {
	for x := 0.0; x < negligible; x += 0.000937 {
		if got, want := decay(x), math.Exp(-x); math.Abs(got/want-1) > 1e-15 {
			t.Fatalf("decay(%g) = %g, want %g", x, got, want)
		}
	}
	if decay(negligible) != 0 || decay(math.Inf(1)) != 0 {
		t.Error("what is negligible must be 0")
	}
}

func TestABandLeavesOutOnlyWhatIsNegligible(t *testing.T) {
	var rates, shares [][3]float64
	for x := 0.0; x <= 400; x += 8 {
		rates, shares = append(rates, [3]float64{x, 1, 40}), append(shares, [3]float64{x, 400, 40})
	}
	for _, counts := range []*core.Counts{poissonCounts(rates...), binomialCounts(shares...)} {
		chain, omitted := variant{}.chain(t, counts, core.Seed{1}), 0
		for half := range 20 {
			if half%2 == 0 {
				sweep(t, chain, 1)
			}
			chain.sign, chain.atoms, chain.mirror = -chain.sign, chain.mirror, chain.atoms // the other bound, and back
			for i := range chain.rows {
				logs := make([]float64, len(chain.atoms))
				for k, a := range chain.atoms {
					logs[k] = chain.plainLikelihood(i, chain.sign*a.z)
				}
				first, end := chain.reachOf(i)
				for _, log := range slices.Concat(logs[:first], logs[end:]) {
					if omitted++; log > slices.Max(logs)-negligible+1e-9 {
						t.Fatalf("row %d: the atoms from %d to %d leave out one that matters", i, first, end)
					}
				}
			}
		}
		if omitted == 0 {
			t.Error("no band was narrower than the table")
		}
	}
}
