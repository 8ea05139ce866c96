package host_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/mixed"
	"github.com/fidhost/fidhost/plugins/sparsereg"
	"github.com/fidhost/fidhost/plugins/wavelet"
	"github.com/fidhost/fidhost/plugins/weibull"
)

// Changing the data from x to factor·x + shift must move each parameter as it says here.
func TestUnitsAndOriginsChangeOnlyWhatTheyShould(t *testing.T) {
	type power struct{ factor, shift float64 }
	moves := map[string]power{
		"shape": {0, 0}, "rate": {-1, 0}, "scale": {1, 0}, "mean": {1, 0}, "location": {1, 1}, "intercept": {1, 1}, "dose": {1, 0},
	}
	models := []struct {
		core.Model
		header string
		shifts bool
	}{{gamma.Model{}, "x,other", false}, {weibull.Model{}, "x,other", true}, {cauchyreg.Model{}, "y,dose", true}}

	rapid.Check(t, func(r *rapid.T) {
		m, change := models[rapid.IntRange(0, 2).Draw(r, "model")], rapid.SampledFrom([]power{{1e-9, 0}, {1e9, 0}, {1, 1e6}}).Draw(r, "change")
		if !m.shifts {
			change.shift = 0
		}
		n, rng := rapid.IntRange(4, 20).Draw(r, "n"), core.Seed{rapid.Uint64().Draw(r, "data")}.Derive("").Rand()
		plain, changed := m.header, m.header
		for i := range n {
			x := math.Exp(rng.NormFloat64())
			plain, changed = plain+fmt.Sprintf("\n%v,%d", x, i), changed+fmt.Sprintf("\n%v,%d", change.factor*x+change.shift, i)
		}
		keep := func(s *host.Settings) { s.Draws, s.KeepDraws = 4000, true }
		want := mustFit(t, m.Model, plain, keep).Draws.Columns
		for j, c := range mustFit(t, m.Model, changed, keep).Draws.Columns {
			for i, x := range want[j].Numbers {
				want[j].Numbers[i] = x*math.Pow(change.factor, moves[c.Name].factor) + change.shift*moves[c.Name].shift
			}
			drawtest.Same(t, fmt.Sprint(c.Name, " of ", changed), c.Numbers, want[j].Numbers)
		}
	})
}

// The structured models standardise their data, so on one seed every draw must move exactly.
func TestStructuredModelsHaveNoUnit(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model := rapid.SampledFrom([]core.Model{mixed.Model{}, sparsereg.Model{}, wavelet.Model{}}).Draw(r, "model")
		units := rapid.SampledFrom([]float64{1e-9, 0.37, 10, 1e9})
		yUnit, xUnit, seed := units.Draw(r, "y"), units.Draw(r, "x"), rapid.Uint64().Draw(r, "data")
		draws := func(yUnit, xUnit float64) []core.Column {
			csv, rng := "y,x,batch", core.Seed{seed}.Derive("").Rand()
			for i := range 9 {
				x := rng.NormFloat64()
				csv += fmt.Sprintf("\n%v,%v,%d", yUnit*(x+rng.NormFloat64()), xUnit*x, i%3)
			}
			return mustFit(t, model, csv, func(s *host.Settings) {
				s.Draws, s.KeepDraws, s.KeepUnitDraws = 100, true, true
				if model == (mixed.Model{}) {
					s.Options = map[string]string{"random": "batch", "resolution": fmt.Sprint(yUnit / 10)}
				}
			}).Draws.Columns
		}
		want := draws(1, 1)
		for j, c := range draws(yUnit, xUnit) {
			if floats.Scale(1/yUnit, c.Numbers); c.Name == "x" {
				floats.Scale(xUnit, c.Numbers)
			}
			if !floats.EqualApprox(c.Numbers, want[j].Numbers, 1e-6) {
				r.Errorf("%s changes with the unit: got %.4g, want %.4g", c.Name, c.Numbers[:3], want[j].Numbers[:3])
			}
		}
	})
}
