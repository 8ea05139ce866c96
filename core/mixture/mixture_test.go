package mixture

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// leastByEM returns B after many EM steps, which is no lower than the least.
func leastByEM(columns [][]float64, weights []float64) (b float64) {
	mass, z := slices.Repeat([]float64{1 / float64(len(columns))}, len(columns)), make([]float64, len(weights))
	for range 20_000 {
		clear(z)
		for k, column := range columns {
			floats.AddScaled(z, mass[k], column)
		}
		b = 0
		for j, w := range weights {
			b, z[j] = b-w*math.Log(z[j]), w/z[j]/floats.Sum(weights)
		}
		for k, column := range columns {
			mass[k] *= floats.Dot(column, z)
		}
	}
	return b
}

func TestTheFitIsThatOfEMAndItsCertificateHolds(t *testing.T) {
	rng := core.Seed{1}.Rand()
	for range 5 {
		columns, weights := make([][]float64, 25), make([]float64, 15)
		for j := range weights {
			weights[j] = float64(1 + rng.IntN(9))
			for k, x := 0, 3*rng.NormFloat64(); k < len(columns); k++ {
				columns[k] = append(columns[k], math.Exp(-math.Pow(x-float64(k-12)/2, 2)/2))
			}
		}
		p, want := New(columns, weights), leastByEM(columns, weights)
		if fit := p.Fit(p.Cover(), 0); fit.B > want+1e-8 || fit.B < want-1e-3 || fit.Gap > 1e-8 {
			t.Errorf("B is %v with a gap of %g, and EM reaches %v", fit.B, fit.Gap, want)
		}
		if rough := p.Fit(p.Cover(), 5); rough.B-rough.Gap > want {
			t.Errorf("an early stop proves B ≥ %v, and EM reaches %v", rough.B-rough.Gap, want)
		}
	}
}

// With a component for each row the masses are a multinomial's, and a sum of them a binomial's.
func TestABoundIsTheBinomialLikelihoodLimit(t *testing.T) {
	p := New([][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, []float64{3, 4, 13})
	for _, slack := range []float64{0.01, 1.92, 10} {
		bounds := p.Fit(p.Cover(), 0).Region(slack).Maximise([]float64{1, 1, 0}, func(b Bounds) bool { return b.Upper-b.Lower < 1e-7 })
		loss := func(q float64) float64 { return 7*math.Log(0.35/q) + 13*math.Log(0.65/(1-q)) }
		if loss(bounds.Lower) > slack+1e-9 || loss(bounds.Upper) < slack-1e-9 || bounds.Upper-bounds.Lower > 1e-6 {
			t.Errorf("slack %g: the bounds %v lose %v and %v", slack, bounds, loss(bounds.Lower), loss(bounds.Upper))
		}
	}
}
