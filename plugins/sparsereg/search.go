package sparsereg

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// search collects the candidate models: those on the lasso's path, and the neighbours of the best.
type search struct {
	*screened
	models []*model
	known  map[string]bool // their keys
	best   *model
	noise  float64 // the variance of the errors, in the unit of rss; 0 until it is estimated

	// The rest is for the default method alone.
	guarded   bool
	whole     *fit          // of all the predictors, if the rows allow it
	explained map[int][]int // the controls of each predictor, once they are needed
}

// candidates finds the models that carry weight, and puts the likeliest first.
func (d *design) candidates(ctx context.Context, guarded bool) (*search, error) {
	s := &search{screened: &screened{design: d, response: d.standard(d.y)}, known: map[string]bool{}, guarded: guarded}
	s.admit(d.screen(s.response, len(d.freq)-1))
	s.consider(nil)
	s.walkLasso()
	var pairs []pair
	if guarded {
		pairs = d.closePairs(s.residuals(s.best.terms))
		if d.allowsWhole() {
			s.walkBack()
		}
	}

	// A predictor that matters only beside others is missed by the screen, but shows in the residuals.
	for range 5 {
		before := s.best
		s.admit(d.screen(s.residuals(s.best.terms), 1+len(d.freq)/10))
		s.best.expanded = false
		s.addPairs(pairs)
		if err := s.expand(ctx); err != nil {
			return nil, err
		}
		if s.best == before {
			break
		}
	}
	if s.best.rss <= leastRSS {
		return nil, core.Refuse("the predictors %s fit y exactly, or too nearly for this model's arithmetic, so there is no error to estimate; "+
			"is y, or a copy of it, among them? If not, fit them with --model linreg", s.label(s.best.terms))
	}
	s.noise = s.best.rss / s.freedom(len(s.best.terms))
	for _, m := range s.models {
		m.log, m.expanded = s.weightOf(len(m.terms)).log(m.rss), false
	}
	s.best = slices.MinFunc(s.models, likelier)
	err := s.expand(ctx)
	s.models = slices.DeleteFunc(s.models, func(m *model) bool { return m.log < s.floor() })
	slices.SortFunc(s.models, likelier)
	return s, err
}

const (
	leastRSS   = 1e-12
	negligible = -14 // log weight, beside the best model's
	promising  = -7
)

func likelier(a, b *model) int {
	if a.log == b.log {
		return slices.Compare(a.terms, b.terms)
	}
	return cmp.Compare(b.log, a.log)
}

// floor returns the least log weight that is worth keeping.
func (s *search) floor() float64 {
	switch {
	case s.best == nil:
		return math.Inf(-1)
	case s.noise == 0: // only the best model is sought
		return s.best.log + promising
	}
	return s.best.log + negligible
}

// record keeps a model, unless it is known or negligible. The terms must ascend.
func (s *search) record(terms []int, rss float64, w weight) {
	rss = max(rss, leastRSS)
	key, log := make([]byte, 0, 64), w.log(rss)
	for _, j := range terms {
		key = binary.AppendUvarint(key, uint64(j))
	}
	if log < s.floor() || s.known[string(key)] {
		return
	}
	m := &model{terms: terms, rss: rss, log: log}
	s.models, s.known[string(key)] = append(s.models, m), true
	if s.best == nil || log > s.best.log {
		s.best = m
	}
}

func (s *search) consider(terms []int) {
	if f, ok := s.factorise(terms); ok {
		s.record(terms, f.rss(), s.weightOf(len(terms)))
	}
}

// walkLasso considers the active sets along the lasso's path, by coordinate descent.
func (s *search) walkLasso() {
	beta, slopes := make([]float64, len(s.x)), slices.Clone(s.xy)
	top := floats.Norm(slopes, math.Inf(1))
	for lambda := top; lambda > top/1000; lambda *= 0.93 {
		for sweep, change := 0, 1.0; sweep < 50 && change > 1e-3*lambda; sweep++ {
			change = 0
			for j, slope := range slopes {
				free := beta[j] + slope
				if step := math.Copysign(max(math.Abs(free)-lambda, 0), free) - beta[j]; step != 0 {
					beta[j], change = beta[j]+step, max(change, math.Abs(step))
					floats.AddScaled(slopes, -step, s.products(j))
				}
			}
		}
		active, _ := floats.Find(nil, func(b float64) bool { return b != 0 }, beta, -1) // it fails only for a fixed count
		if len(active) > s.mostTerms() {
			return
		}
		s.consider(active)
	}
}

// walkBack fits all the predictors, and considers those with the k largest t statistics there, for
// each k. That finds any number of them that matter only together.
func (s *search) walkBack() {
	all := s.termsOf(s.all())
	for _, term := range all {
		s.products(term) // so that no later fit goes through the rows
	}
	s.whole = s.fitOf(all)
	order := make([]int, len(s.whole.terms))
	floats.ArgsortStable(s.whole.gains(), order)
	slices.Reverse(order)
	var terms []int
	for _, i := range order[:min(len(order), s.mostTerms())] {
		terms = append(terms, s.whole.terms[i])
		s.consider(slices.Sorted(slices.Values(terms)))
	}
}

// expand considers the models with one predictor more or fewer than each promising one, best first.
func (s *search) expand(ctx context.Context) error {
	const most = 200
	var open []*model
	for count, seen := 0, 0; count < most; count++ {
		open, seen = append(open, s.models[seen:]...), len(s.models)
		open = slices.DeleteFunc(open, func(m *model) bool { return m.expanded || m.log <= s.best.log+promising })
		if err := core.Working(ctx); len(open) == 0 || err != nil {
			return err
		}
		next := slices.MinFunc(open, likelier)
		next.expanded = true
		s.addEach(next.terms)
		for i := range next.terms {
			fewer := slices.Delete(slices.Clone(next.terms), i, i+1)
			if s.consider(fewer); next == s.best { // which also tries each swap
				s.addEach(fewer)
			}
		}
	}
	return nil
}

func (s *search) addEach(terms []int) {
	if len(terms) >= s.mostTerms() {
		return
	}
	w := s.weightOf(len(terms) + 1)
	most := max(w.rss(s.floor()), leastRSS)
	for j, rss := range s.withEach(terms) {
		if place, _ := slices.BinarySearch(terms, j); rss <= most {
			s.record(slices.Concat(terms[:place], []int{j}, terms[place:]), rss, w)
		}
	}
}
