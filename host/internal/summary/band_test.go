package summary

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func normals(rng *rand.Rand, n int, mean, sd float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = mean + sd*rng.NormFloat64()
	}
	return values
}

// Limits on k independent normals hold together if each has level^(1/k), and on k
// copies of one if each has the level itself.
func TestBandOfNormals(t *testing.T) {
	const points, level = 10, 0.9
	rng := rand.New(rand.NewPCG(1, 1))
	var independent [points][]float64
	for i := range independent {
		independent[i] = normals(rng, 100_000, 0, 1)
	}
	for name, c := range map[string]struct {
		at   func(int) Draws
		each float64
	}{
		"independent": {func(i int) Draws { return Draws{Point: independent[i]} }, math.Pow(level, 1.0/points)},
		"identical":   {func(int) Draws { return Draws{Point: independent[0]} }, level},
	} {
		band := Curve{points, c.at, math.Inf(-1), math.Inf(1), 3}.Band(level)
		lower, upper := band.Lower, band.Upper
		for i, want := 0, distuv.UnitNormal.Quantile((1+c.each)/2); i < points; i++ {
			if math.Abs(upper[i]-want) > 0.05 || math.Abs(lower[i]+want) > 0.05 { // five standard errors
				t.Errorf("%s: point %d has %g to %g, want ±%g", name, i, lower[i], upper[i], want)
			}
		}
	}
}

// A band from a default run's few draws must hold draws that it has not seen.
func TestBandHoldsFreshStaircases(t *testing.T) {
	const points, level = 100, 0.95
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) (at []Draws) {
		at = make([]Draws, points)
		u := make([]float64, points+1)
		for range n {
			for i := range u {
				u[i] = rng.Float64()
			}
			slices.Sort(u)
			for i := range at {
				at[i].Lower, at[i].Upper = append(at[i].Lower, u[i]), append(at[i].Upper, u[i+1])
			}
		}
		return at
	}
	held := 0.0
	for range 20 {
		seen, fresh := draw(1250), draw(500)
		band := Curve{points, func(i int) Draws { return seen[i] }, 0, 1, 2}.Band(level)
		lower, upper := band.Lower, band.Upper
		if !slices.IsSorted(lower) || !slices.IsSorted(upper) || lower[0] < 0 || upper[points-1] > 1 {
			t.Fatalf("the band is no pair of distribution functions: %v %v", lower, upper)
		}
		for j := range 500 {
			inside := true
			for i, d := range fresh {
				inside = inside && lower[i] <= d.Lower[j] && d.Upper[j] <= upper[i]
			}
			if inside {
				held += 1.0 / 10_000
			}
		}
	}
	if math.Abs(held-level) > 0.012 {
		t.Errorf("the band held %.3f of fresh draws", held)
	}
}

func TestDifference(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	a, b := normals(rng, 100_000, 5, 3), normals(rng, 100_000, 1, 4)
	shifted := func(values []float64, by float64) (out []float64) {
		for _, x := range values {
			out = append(out, x+by)
		}
		return out
	}
	got := Difference(Draws{shifted(a, -1), a, shifted(a, 2)}, Draws{shifted(b, -4), b, b}, 0.025)
	want := Interval{4, 4 - 9.8, 4 + 9.8, 3 - 9.8, 10 + 9.8, 0}
	for _, miss := range []float64{
		got.Estimate - want.Estimate, got.Lower - want.Lower, got.Upper - want.Upper,
		got.LowerConservative - want.LowerConservative, got.UpperConservative - want.UpperConservative,
	} {
		if math.Abs(miss) > 0.2 { // five standard errors
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

func TestADifferenceOfInfinitiesIsUnbounded(t *testing.T) {
	inf := math.Inf(1)
	d := Draws{Point: []float64{inf, inf, inf, 1}}
	if got := Difference(d, d, 0.025); !math.IsNaN(got.Estimate) || got.Lower != -inf || got.Upper != inf {
		t.Errorf("got %+v", got)
	}
}
