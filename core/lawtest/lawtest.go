// Package lawtest checks in a test that a model's [core.Counts] keep the contract.
package lawtest

import (
	"math"
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// Check checks that, for every row, G* inverts G and falls as u rises, that the
// probability of a count is the step of G, and that the equation returns the count
// from its inverse set. If there is a separable form, it checks that too. The
// counts must be made of [core.Laws].
func Check(t testing.TB, counts *core.Counts) {
	t.Helper()
	laws, ok := counts.Monotone.(core.Laws)
	if !ok {
		t.Fatalf("the inverse set is a %T, and not core.Laws", counts.Monotone)
	}
	observed := append(slices.Clone(counts.X), core.Data{Freq: counts.Freq}.Total(counts.X))
	for i, law := range laws {
		x, previous := observed[i], counts.Max
		var inside []float64
		for _, u := range []float64{1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6} {
			lower, upper := law.Inverse(x-1, u), law.Inverse(x, u)
			if !(counts.Min <= lower && lower < upper && upper <= previous) {
				t.Fatalf("row %d, u = %g: the interval (%g, %g] is empty, out of range, or above that of a lesser u", i, u, lower, upper)
			}
			previous = upper
			for end, theta := range []float64{lower, upper} {
				if counts.Min < theta && theta < counts.Max {
					inside = append(inside, theta)
					if got := law.CDF(x-1+float64(end), theta); math.Abs(got-u) > 1e-5*min(u, 1-u) {
						t.Errorf("row %d: G(%g, G*(%[2]g, %g)) = %g", i, x-1+float64(end), u, got)
					}
				}
			}

			y, theta := []float64{0}, (lower+upper)/2
			if math.IsInf(upper, 1) {
				theta = 2*lower + 1
			}
			if err := laws.Generate(t.Context(), []int{i}, []float64{u}, [][]float64{{theta}}, y); err != nil || y[0] != x {
				t.Errorf("row %d: u = %g and θ = %g are in the inverse set of %g, but generate %g (error %v)", i, u, theta, x, y[0], err)
			}
		}
		for _, theta := range inside {
			step, g := law.CDF(x, theta)-law.CDF(x-1, theta), math.Exp(law.LogPMF(x, theta))
			if !(math.Abs(step-g) <= 1e-9) {
				t.Errorf("row %d, θ = %g: G steps by %g, and the probability is %g", i, theta, step, g)
			}
		}
		if counts.Separable != nil && i < len(counts.X) {
			checkSeparable(t, counts, i, inside)
		}
	}
}

func checkSeparable(t testing.TB, counts *core.Counts, i int, thetas []float64) {
	t.Helper()
	s, law, x := counts.Separable, counts.Monotone.(core.Laws)[i], counts.X[i]
	v, w := s.Weights[i][0], s.Weights[i][1]
	constant := func(theta float64) float64 {
		a, b := s.Basis(theta)
		c := law.LogPMF(x, theta) - v*a - w*b
		if s.Truncation != nil {
			c += s.Truncation(theta)
		}
		return c
	}
	for _, theta := range thetas {
		if got, want := constant(theta), constant(thetas[0]); !(math.Abs(got-want) <= 1e-6) {
			t.Errorf("row %d: the separable form leaves %g at θ = %g and %g at %g", i, got, theta, want, thetas[0])
		}
		next := theta + 1e-6*min(theta-counts.Min, counts.Max-theta)
		a, b := s.Basis(theta)
		nextA, nextB := s.Basis(next)
		g := math.Exp(max(law.LogPMF(x, theta), law.LogPMF(x, next)))
		for end, bound := range []float64{g * v * (nextA - a), g * w * (b - nextB)} {
			at := x - 1 + float64(end)
			if fall := law.CDF(at, theta) - law.CDF(at, next); fall > 1.001*bound+1e-11 {
				t.Errorf("row %d, θ = %g: G(%g, θ) falls by %g, past the separable bound of %g", i, theta, at, fall, bound)
			}
		}
	}
}
