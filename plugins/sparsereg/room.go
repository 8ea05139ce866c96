package sparsereg

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// extremes returns two models between which the true one may lie: a lean one with only the clear effects, and
// a roomy one with the faint ones too. If the rows allow it, both are that of all the predictors.
func (s *search) extremes() (lean, roomy *fit) {
	if s.whole == nil {
		return s.lean(), s.fitOf(slices.Concat(s.best.terms, s.faint()))
	}
	whole := s.whole
	if len(whole.terms) < len(s.predictors) { // of those that determine each other, keep the best model's
		whole = s.fitOf(slices.Concat(s.best.terms, whole.terms))
	}
	return whole, whole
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

// lean fits the best model less the terms that chance could explain.
func (s *search) lean() *fit {
	const rarely = 0.01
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

// around fits a predictor with all whose effects might be credited to it. Short of all the predictors, those are
// the ones that explain it and the ones that explain y: the double selection of Belloni, Chernozhukov and
// Hansen. The best model may have too many of the latter and the lean one too few, so there is a fit with each.
func (s *search) around(j int, lean *fit) []*fit {
	own := s.termsOf([]int{j})
	switch {
	case s.whole == nil:
		others := slices.Clone(s.controls(j))
		for _, k := range s.neighbours(j) {
			if len(others) < s.spare() && !slices.Contains(others, k) {
				others = append(others, k)
			}
		}
		own = append(own, s.termsOf(others)...)
		return []*fit{s.fitOf(slices.Concat(own, s.best.terms)), s.fitOf(slices.Concat(own, lean.terms))}
	case !slices.Contains(lean.terms, own[0]): // others determine it, so one of them must make way
		return []*fit{s.fitOf(slices.Concat(own, lean.terms))}
	}
	return []*fit{lean}
}

// neighbours returns the predictors that correlate with another by more than chance, the closest first.
func (d *design) neighbours(j int) (neighbours []int) {
	correlations := d.slopes(d.standard(d.predictors[j]))
	least := 1 - d.luckiest(0)
	for k, r := range correlations {
		if k != j && r*r > least {
			neighbours = append(neighbours, k)
		}
	}
	slices.SortStableFunc(neighbours, func(a, b int) int { return cmp.Compare(math.Abs(correlations[b]), math.Abs(correlations[a])) })
	return neighbours
}

// luckiest returns the share of a model's rss that is left by the best of the predictors, if none matters.
// The largest of p squared normal values is about 2 log p.
func (d *design) luckiest(terms int) float64 {
	return math.Exp(-2 * math.Log(float64(len(d.predictors))) / d.freedom(terms+1))
}

// controls returns the predictors that explain another, by forward selection.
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
