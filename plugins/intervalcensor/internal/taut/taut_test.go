package taut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// relax solves the quadratic programme by projected coordinate descent. It is
// strictly convex, so the point at which no coordinate moves is the solution.
func relax(lower, upper []float64) []float64 {
	y := slices.Clone(lower)
	for moved := 1.0; moved > 1e-15; {
		moved = 0
		for i := 1; i < len(y)-1; i++ {
			best := min(max((y[i-1]+y[i+1])/2, lower[i]), upper[i])
			moved, y[i] = max(moved, math.Abs(best-y[i])), best
		}
	}
	return y
}

func TestSolvesTheQuadraticProgramme(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var s String
	for trial := range 2000 {
		n := 2 + rng.IntN(25)
		lower, upper := make([]float64, n), make([]float64, n)
		for i := range lower {
			lower[i], upper[i] = rng.Float64(), rng.Float64()*float64(trial%5)/4
			if trial%2 == 0 { // ties and fences that touch
				lower[i], upper[i] = math.Round(4*lower[i])/4, math.Round(4*upper[i])/4
			}
		}
		floats.Add(upper, lower)
		if trial%3 > 0 { // staircases
			slices.Sort(lower)
			slices.Sort(upper)
		}
		upper[0], lower[n-1] = lower[0], upper[n-1]
		got := make([]float64, n)
		if s.Pull(lower, upper, got); !floats.EqualApprox(got, relax(lower, upper), 1e-10) {
			t.Fatalf("between %v\nand %v\ngot %v\nwant %v", lower, upper, got, relax(lower, upper))
		}
	}
}
