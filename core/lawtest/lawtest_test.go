package lawtest

import (
	"math"
	"testing"

	"github.com/fidhost/fidhost/core"
)

// geometric counts the failures before a success, where θ is the chance of a failure.
type geometric struct{ inverseShift, massShift float64 }

func (geometric) CDF(x, theta float64) float64 { return 1 - math.Pow(theta, x+1) }

func (g geometric) Inverse(x, u float64) float64 { return math.Pow(1-u, 1/(x+1+g.inverseShift)) }

func (g geometric) LogPMF(x, theta float64) float64 {
	return (x+g.massShift)*math.Log(theta) + math.Log1p(-theta)
}

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestCheckCatchesWrongLaws(t *testing.T) {
	separable := func(v, w float64) *core.Separable {
		return &core.Separable{Basis: func(p float64) (a, b float64) { return math.Log(p), math.Log1p(-p) }, Weights: [][2]float64{{v, w}}}
	}
	for name, c := range map[string]struct {
		law       geometric
		separable *core.Separable
		wrong     bool
	}{
		"right":             {},
		"G* off by one":     {law: geometric{inverseShift: 1}, wrong: true},
		"mass off by one":   {law: geometric{massShift: 1}, wrong: true},
		"wrong weights":     {separable: separable(4, 1), wrong: true},
		"slope understated": {separable: separable(3, 1), wrong: true},
	} {
		r := &recorder{TB: t}
		Check(r, &core.Counts{Min: 0, Max: 1, X: []float64{3}, Freq: []float64{1}, Monotone: core.Laws{c.law}, Separable: c.separable})
		if r.failed != c.wrong {
			t.Errorf("%s: failed = %t", name, r.failed)
		}
	}
}
