package main

import (
	"math"
	"sort"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/core/engine"
)

func TestConformance(t *testing.T) { conformtest.Run(t, model{}) }

// The oracle integrates the review's equation (8), in its own terms a and b. The values
// are lopsided, so that the two Jacobians give different answers.
func TestBothJacobiansAgainstQuadrature(t *testing.T) {
	data := core.Data{Columns: []core.Column{{Name: "y", Numbers: []float64{9, 30}}}, Freq: []float64{3, 1}}
	for jacobian, centre := range map[string]float64{"sample": 14.25, "sufficient": 19.5} {
		const steps = 100_000
		at := func(k int) float64 { return math.Sqrt(30) + (9-math.Sqrt(30))*(float64(k)+0.5)/steps }
		cumulative, total := make([]float64, steps), 0.0
		for k := range cumulative {
			theta := at(k)
			a, b := (theta*theta+theta)/2, (theta*theta-theta)/2
			total += (theta + 0.5 + (centre-a)*(theta-0.5)/b) / math.Pow(b, 4)
			cumulative[k] = total
		}
		draws := sample(t, data, core.Options{Texts: map[string]string{"jacobian": jacobian}})
		drawtest.Follows(t, jacobian, draws, func(p float64) float64 { return at(sort.SearchFloat64s(cumulative, p*total)) })
	}
}

func sample(t *testing.T, data core.Data, options core.Options) []float64 {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	problem, err := model{}.Bind(t.Context(), data, options)
	must(err)
	solver, err := engine.For(problem)
	must(err)
	plan, err := solver.Plan(t.Context(), core.Request{Level: 0.95, Options: options, ESS: 1000})
	must(err)
	chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
	must(err)
	draws := make([]float64, 1_000_000)
	must(chain.Advance(t.Context(), 1, draws))
	return draws
}
