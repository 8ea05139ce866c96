package sparsereg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
)

// guard returns limits for a table of the intercept, some predictors' coefficients, and σ. Those
// of a coefficient are Student's, in the best model with that predictor added.
//
// The average over models sets a faint effect to 0, and misses it. These limits allow for one.
func (s *search) guard(reported []int, tail float64) core.Guard {
	g, none := core.Guard{Assumes: "a predictor has either a clear effect or none"}, math.NaN()
	g.Add(none, none)
	s.admit(reported)
	for _, j := range reported {
		term := slices.Index(s.predictor, j)
		others := slices.DeleteFunc(slices.Clone(s.best.terms), func(other int) bool { return other == term })
		f, ok := s.factorise(append(others, term))
		last, freedom := len(others), s.freedom(len(others)+1)
		if !ok || freedom < 1 {
			g.Add(none, none)
			continue
		}
		margin := -distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(tail) * math.Sqrt(max(f.rss(), 0)/freedom)
		unit := s.y.length / s.predictors[j].length / f.Row(last)[last]
		g.Add(unit*(f.effects[last]-margin), unit*(f.effects[last]+margin))
	}
	g.Add(none, none)
	return g
}
