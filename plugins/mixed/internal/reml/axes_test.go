package reml

import (
	"math"
	"slices"
	"sort"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
)

// The oracle picks cells of a fine grid by their density, and owes nothing to the pilot.
func TestAChainAlongAxesAgreesWithQuadrature(t *testing.T) {
	const draws, thin, cells, least, step = 5000, 10, 300, -8, 0.06
	m := lopsided(t, "y ~ x + (1|a) + (1|b)")
	if _, err := m.Sampler(t.Context(), core.Request{}); err != nil || !m.margin {
		t.Fatalf("the design has no margin: %v", err)
	}
	s, rng := m.newSolver(), core.Seed{3}.Rand()
	point := func(cell int, u, v float64) []float64 {
		return []float64{least + step*(float64(cell/cells)+u), least + step*(float64(cell%cells)+v)}
	}
	weights := make([]float64, cells*cells)
	for cell := range weights {
		weights[cell] = math.Exp(s.logDensity(point(cell, 0.5, 0.5)))
	}
	floats.CumSum(weights, weights)

	source, err := m.alongAxes(t.Context(), s.start(0.5), core.Seed{1})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := source(t.Context(), core.Seed{2})
	var got, want [][]float64
	for i := 0; i < draws*thin && err == nil; i++ {
		var theta []float64
		if theta, err = chain.Sweep(t.Context()); i%thin == 0 {
			s.place(point(sort.SearchFloat64s(weights, rng.Float64()*weights[len(weights)-1]), rng.Float64(), rng.Float64()))
			got, want = append(got, slices.Clone(theta[1:3])), append(want, slices.Clone(s.lambda))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	drawtest.Compare(t, got, want)
}
