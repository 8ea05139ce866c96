package sparsereg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
)

// guard returns limits for a table of the intercept, some predictors' coefficients, and σ.
//
// The average over models sets a faint effect to 0. So it misses that effect, credits it to a predictor
// that correlates with it, and counts it as noise. These limits are those of least squares in a model
// with room for such effects: that of all the predictors, if the rows allow it. The average also takes
// in predictors by chance, which lower σ, so its upper limit is from a model without those.
func (s *search) guard(reported []int, tail float64) core.Guard {
	g := core.Guard{Assumes: "a predictor has either a clear effect or none"}
	lean, roomy := s.extremes()
	g.Add(s.interceptLimits(lean, roomy, tail))
	for i, term := range s.termsOf(reported) {
		lower, upper := math.Inf(1), math.Inf(-1)
		for _, f := range s.around(reported[i], lean) {
			estimate, variance := f.combine(f.pick(term))
			below, above := s.student(f, estimate, variance, tail)
			lower, upper = min(lower, below), max(upper, above)
		}
		unit := s.y.length / s.predictors[reported[i]].length
		g.Add(unit*lower, unit*upper)
	}
	g.Add(s.sigmaQuantile(roomy, tail), s.sigmaQuantile(lean, 1-tail))
	return g
}

func (s *search) sigmaQuantile(f *fit, p float64) float64 {
	return s.y.length * math.Sqrt(max(f.rss(), 0)/distuv.ChiSquared{K: s.freedom(len(f.terms))}.Quantile(1-p))
}

// student returns the limits of an estimate from a fit, given its variance over σ².
func (s *search) student(f *fit, estimate, variance, tail float64) (lower, upper float64) {
	freedom := s.freedom(len(f.terms))
	margin := -distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(tail) * math.Sqrt(variance*max(f.rss(), 0)/freedom)
	return estimate - margin, estimate + margin
}

// interceptLimits are those of the lean model, widened by what faint effects could add at the origin. Say
// the roomy model has found half of them and of what they explain, and they are on the predictors furthest from 0.
func (s *search) interceptLimits(lean, roomy *fit, tail float64) (lower, upper float64) {
	toOrigin := make([]float64, len(lean.terms))
	for i, j := range s.predictorsOf(lean.terms) {
		toOrigin[i] = -s.predictors[j].centre / s.predictors[j].length
	}
	estimate, variance := lean.combine(toOrigin)
	lower, upper = s.student(lean, estimate, variance+1/s.units, tail)
	count, explained := 2*(len(roomy.terms)-len(lean.terms)), 2*max(lean.rss()-roomy.rss(), 0)
	reach := math.Sqrt(explained * s.offCentre(count)) // by Cauchy and Schwarz
	return s.y.centre + s.y.length*(lower-reach), s.y.centre + s.y.length*(upper+reach)
}

// offCentre sums the squared distances from 0, in standard form, of so many predictors that lie furthest. It
// leaves out what chance gives a predictor of mean 0, since that part of a faint effect is counted as noise.
func (d *design) offCentre(count int) float64 {
	chance, squares := (1-d.luckiest(0))/d.units, make([]float64, len(d.predictors))
	for j, x := range d.predictors {
		distance := x.centre / x.length
		squares[j] = max(distance*distance-chance, 0)
	}
	slices.Sort(squares)
	return floats.Sum(squares[len(squares)-min(max(count, 0), len(squares)):])
}
