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
	roomy := s.roomy()
	g.Add(s.interceptLimits(roomy, tail))
	for i, term := range s.termsOf(reported) {
		f := roomy
		if s.whole == nil {
			f = s.fitOf(slices.Concat([]int{term}, s.best.terms, s.termsOf(s.controls(reported[i]))))
		} else if !slices.Contains(f.terms, term) { // others determine it, so one of them must make way
			f = s.fitOf(slices.Concat([]int{term}, f.terms))
		}
		estimate, variance := f.combine(f.pick(term))
		lower, upper := s.student(f, estimate, variance, tail)
		unit := s.y.length / s.predictors[reported[i]].length
		g.Add(unit*lower, unit*upper)
	}
	g.Add(s.sigmaQuantile(roomy, tail), s.sigmaQuantile(s.lean(), 1-tail))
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

func (s *search) interceptLimits(f *fit, tail float64) (lower, upper float64) {
	toOrigin := make([]float64, len(f.terms))
	for i, term := range f.terms {
		x := s.predictors[s.predictor[term]]
		toOrigin[i] = -x.centre / x.length
	}
	estimate, variance := f.combine(toOrigin)
	lower, upper = s.student(f, estimate, variance+1/s.units, tail)
	return s.y.centre + s.y.length*lower, s.y.centre + s.y.length*upper
}

// roomy returns the fit of all the predictors, or failing that of the best model and its faint ones.
func (s *search) roomy() *fit {
	switch {
	case s.whole == nil:
		return s.fitOf(slices.Concat(s.best.terms, s.faint()))
	case len(s.whole.terms) < len(s.predictors): // of those that determine each other, keep the best model's
		return s.fitOf(slices.Concat(s.best.terms, s.whole.terms))
	}
	return s.whole
}

// faint returns the terms outside the best model that may have an effect. The rule is that of Benjamini
// and Hochberg, made lax: it takes the k strongest, if chance alone would give at most 3 + k/2 as strong.
// What those of chance take off σ makes up for the effects that are fainter still. The two numbers were
// set by simulation, as about the least with which σ is covered under eight effects of any one size.
func (s *search) faint() (faint []int) {
	const allowed, falseShare = 3, 0.5
	var terms []int
	var left []float64
	for term, rss := range s.withEach(s.best.terms) {
		terms, left = append(terms, term), append(left, rss)
	}
	order := make([]int, len(left))
	floats.ArgsortStable(left, order)
	count := 0
	for i, rss := range left[:min(len(left), s.spare())] {
		if s.byChance(s.best.rss-rss, rss, len(s.best.terms)+1) <= allowed+falseShare*float64(i+1) {
			count = i + 1
		}
	}
	for _, i := range order[:count] {
		faint = append(faint, terms[i])
	}
	return faint
}

// lean returns the fit of all the predictors, or failing that of the best model less those that chance could explain.
func (s *search) lean() *fit {
	const rarely = 0.01
	if s.whole != nil {
		return s.whole
	}
	f := s.fitOf(s.best.terms)
	for len(f.terms) > 0 {
		gains := f.gains()
		weakest := floats.MinIdx(gains)
		if s.byChance(gains[weakest], f.rss(), len(f.terms)) < rarely {
			break
		}
		f = s.fitOf(slices.Delete(f.terms, weakest, weakest+1))
	}
	return f
}

// byChance returns how many of the predictors, if none mattered, would take as much as a gain off
// the rss. The other arguments describe the model with that gain made.
func (s *search) byChance(gain, rss float64, terms int) float64 {
	student := distuv.StudentsT{Sigma: 1, Nu: s.freedom(terms)}
	t := math.Sqrt(max(gain, 0) / max(rss, leastRSS) * student.Nu)
	return 2 * student.Survival(t) * float64(len(s.predictors))
}

// spare is how many terms a guard may add to the best model and one predictor.
func (s *search) spare() int {
	return min(s.mostTerms(), len(s.freq)-4-len(s.best.terms)) // which leaves the errors two degrees of freedom
}

// controls returns the predictors that explain another, by forward selection. An effect of theirs would
// be credited to it, so they belong in its model: the double selection of Belloni, Chernozhukov and Hansen.
func (s *search) controls(j int) []int {
	const screenedAtOnce = 20
	if controls, known := s.explained[j]; known {
		return controls
	}
	own := &screened{design: s.design, response: s.standard(s.predictors[j])}
	var terms []int
	for before := -1; len(terms) > before; {
		own.admit(slices.DeleteFunc(s.screen(own.residuals(terms), screenedAtOnce), func(k int) bool { return k == j }))
		before, terms = len(terms), own.forward(terms, s.spare())
	}
	s.explained[j] = own.predictorsOf(terms)
	return s.explained[j]
}
