package metropolis

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

// target carries a point's first coordinate.
func target(dim int, log func(z []float64) float64) Target {
	return Target{Dim: dim, Width: 1, Evaluate: func(_ context.Context, zs, dst []float64) error {
		for z := range slices.Chunk(zs, dim) {
			dst = dst[copy(dst, []float64{log(z), z[0]}):]
		}
		return nil
	}}
}

func TestHardDensities(t *testing.T) {
	normal, heavy := distuv.UnitNormal, distuv.StudentsT{Sigma: 1, Nu: 1}
	for name, c := range map[string]struct {
		target   Target
		starts   []float64
		quantile func(float64) float64 // of the first coordinate
	}{
		"a Cauchy tail": {target(1, func(z []float64) float64 { return heavy.LogProb(z[0]) }), []float64{30}, heavy.Quantile},
		"a narrow peak far from the start": {
			target(2, func(z []float64) float64 { return normal.LogProb((z[0]-5)*1e6) + normal.LogProb(z[1]-1e3*z[0]) }),
			[]float64{0, 0}, distuv.Normal{Mu: 5, Sigma: 1e-6}.Quantile,
		},
		"a mode at an edge": {
			target(1, func(z []float64) float64 { return distuv.Exponential{Rate: 50}.LogProb(z[0]) }),
			[]float64{1}, distuv.Exponential{Rate: 50}.Quantile,
		},
		"a banana": {target(2, func(z []float64) float64 { return normal.LogProb(z[0]) + normal.LogProb(2*(z[1]-z[0]*z[0])) }), []float64{1, 1}, normal.Quantile},
		"a funnel": {target(2, func(z []float64) float64 { return normal.LogProb(z[0]) + normal.LogProb(z[1]*math.Exp(-z[0])) - z[0] }), []float64{0, 0}, normal.Quantile},
		"two modes of unequal mass and width": {
			target(1, func(z []float64) float64 { return math.Log(0.4*normal.Prob(z[0]) + 0.6*100*normal.Prob(100*(z[0]-30))) }),
			[]float64{0.5, 30.01},
			func(p float64) float64 {
				if p < 0.4 {
					return normal.Quantile(p / 0.4)
				}
				return 30 + normal.Quantile((p-0.4)/0.6)/100
			},
		},
	} {
		s, err := New(t.Context(), c.target, c.starts, 10_000, core.Seed{1})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		chain, err := s.Start(t.Context(), core.Seed{2}, nil)
		var draws, carried []float64
		for i := 0; i < 100_000 && err == nil; i++ {
			carried, err = chain.Sweep(t.Context())
			draws = append(draws, carried[0])
		}
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		drawtest.Follows(t, name, draws, c.quantile)
	}
}

func TestADensityOfNaNIsAnError(t *testing.T) {
	for _, log := range []func([]float64) float64{
		func([]float64) float64 { return math.NaN() },
		func(z []float64) float64 { return math.Log(z[0]+0.7) - z[0]*z[0] - math.Log(z[0]+0.7) },
	} {
		if _, err := New(t.Context(), target(1, log), []float64{0}, 1000, core.Seed{1}); err == nil || !strings.Contains(err.Error(), "NaN") {
			t.Errorf("got %v", err)
		}
	}
}

// The needle has a third of the mass, and is too thin for a short pilot to meet.
func needled(trimmed bool) Target {
	normal := distuv.UnitNormal
	t := target(2, func(z []float64) float64 {
		return math.Log(normal.Prob(z[0]) * (2*normal.Prob(z[1]) + 3000*normal.Prob(3000*(z[1]-2))))
	})
	t.Trimmed = trimmed
	return t
}

// longestStay returns the most sweeps for which a chain kept its place in the second half of a run, and its share in the needle.
func longestStay(t *testing.T, target Target) (longest int, share float64) {
	const sweeps = 200_000
	s, err := New(t.Context(), target, []float64{0, 0}, 0, core.Seed{1})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := s.Start(t.Context(), core.Seed{2}, nil)
	for i, stay := 0, 0; i < sweeps && err == nil; i++ {
		_, err = chain.Sweep(t.Context())
		if stay++; math.Abs(chain.state.z[1]-2) > 0.002 || i < sweeps/2 {
			stay = 0
			continue
		}
		longest, share = max(longest, stay), share+2.0/sweeps
	}
	if err != nil {
		t.Fatal(err)
	}
	return longest, share
}

func TestAChainPatchesWhatThePilotMissed(t *testing.T) {
	if longest, share := longestStay(t, needled(false)); longest > 200 || math.Abs(share-1.0/3) > 0.02 {
		t.Errorf("the needle has %.3f of the draws, and held the chain for %d sweeps", share, longest)
	}
}

func TestATrimmedChainPassesOverIt(t *testing.T) {
	if longest, share := longestStay(t, needled(true)); longest > 200 || share > 0.02 {
		t.Errorf("the needle has %.3f of the draws, and held the chain for %d sweeps", share, longest)
	}
}
