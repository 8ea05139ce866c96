package sparsereg

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core"
)

// model is a set of the screened predictors.
type model struct {
	terms    []int   // ascending
	rss      float64 // as a share of y's own sum of squares
	log      float64 // of its weight
	expanded bool
}

// search collects the candidate models: those on the lasso's path, and the neighbours of the best.
type search struct {
	*design
	response []float64

	// For each screened predictor: which it is, its standard form, its product with the response,
	// and those with the others once they are needed.
	screened []int
	x        [][]float64
	xy       []float64
	gram     [][]float64

	models map[string]*model
	noise  float64 // the variance of the errors, in the unit of rss; 0 until it is estimated
	best   *model
}

// candidates returns the models that carry weight, the likeliest first.
func (d *design) candidates(ctx context.Context) (*search, []*model, error) {
	s := &search{design: d, response: d.standard(d.y), models: map[string]*model{}}
	s.admit(d.screen(s.response, len(d.freq)-1))
	s.consider(nil)
	s.walkLasso()

	// A predictor that matters only beside others is missed by the screen, but shows in the residuals.
	for range 5 {
		before := s.best
		s.admit(d.screen(s.residuals(s.best.terms), 1+len(d.freq)/10))
		s.best.expanded = false
		if err := s.expand(ctx); err != nil {
			return nil, nil, err
		}
		if s.best == before {
			break
		}
	}
	if s.best.rss <= leastRSS {
		return nil, nil, core.Refuse("the predictors %s fit y exactly, so there is no error to estimate; is y, or a copy of it, among them?", s.label(s.best.terms))
	}
	s.noise = s.best.rss / s.freedom(len(s.best.terms))
	for _, m := range s.models {
		m.log, m.expanded = s.weigh(len(m.terms), m.rss), false
	}
	s.best = s.ranked()[0]
	err := s.expand(ctx)
	return s, slices.DeleteFunc(s.ranked(), func(m *model) bool { return m.log < s.best.log+negligible }), err
}

const (
	leastRSS   = 1e-12
	negligible = -14 // log weight, beside the best model's
	promising  = -7
)

func (s *search) ranked() []*model {
	return slices.SortedFunc(maps.Values(s.models), func(a, b *model) int { return cmp.Or(cmp.Compare(b.log, a.log), slices.Compare(a.terms, b.terms)) })
}

func (d *design) freedom(terms int) float64 { return d.units - float64(terms) - 1 }

// weigh returns the log of equation (13), with the intercept counted in the model's size. That
// changes with the unit of y, so y is put in units of the noise. Until the noise is estimated, the
// extended BIC stands in, which needs no unit.
func (s *search) weigh(terms int, rss float64) float64 {
	n, size := s.units, float64(terms)
	penalty := size/2*math.Log(n) + s.gamma*combin.LogGeneralizedBinomial(float64(len(s.predictors)), size)
	if s.noise == 0 {
		return -s.freedom(terms)/2*math.Log(rss) - penalty
	}
	logGamma, _ := math.Lgamma(s.freedom(terms) / 2)
	return logGamma - (s.freedom(terms)-1)/2*math.Log(math.Pi*rss/s.noise) - penalty
}

func (s *search) admit(predictors []int) {
	for _, j := range predictors {
		if !slices.Contains(s.screened, j) {
			x := s.standard(s.predictors[j])
			s.screened, s.x, s.xy, s.gram = append(s.screened, j), append(s.x, x), append(s.xy, floats.Dot(x, s.response)), append(s.gram, nil)
		}
	}
}

func (s *search) products(j int) []float64 {
	for k := len(s.gram[j]); k < len(s.x); k++ {
		s.gram[j] = append(s.gram[j], floats.Dot(s.x[j], s.x[k]))
	}
	return s.gram[j]
}

func (s *search) record(terms []int, rss float64) {
	rss = max(rss, leastRSS)
	log := s.weigh(len(terms), rss)
	if s.best != nil && log < s.best.log+1.5*negligible {
		return
	}
	terms = slices.Sorted(slices.Values(terms))
	if key := fmt.Sprint(terms); s.models[key] == nil {
		if s.models[key] = (&model{terms: terms, rss: rss, log: log}); s.best == nil || log > s.best.log {
			s.best = s.models[key]
		}
	}
}

func (s *search) consider(terms []int) {
	if f, ok := s.factorise(terms); ok {
		s.record(terms, 1-floats.Dot(f.effects, f.effects))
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

// expand considers the models with one predictor more or fewer than each promising one, best first.
func (s *search) expand(ctx context.Context) error {
	const most = 200
	for range most {
		var next *model
		for _, m := range s.models {
			if !m.expanded && m.log > s.best.log+promising && (next == nil || cmp.Or(cmp.Compare(m.log, next.log), slices.Compare(next.terms, m.terms)) > 0) {
				next = m
			}
		}
		if err := core.Working(ctx); next == nil || err != nil {
			return err
		}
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
	f, ok := s.factorise(terms)
	if !ok || len(terms) >= s.mostTerms() {
		return
	}
	rss, w, more := 1-floats.Dot(f.effects, f.effects), make([]float64, len(terms)), append(slices.Clone(terms), 0)
	for j := range s.x {
		for i, term := range terms {
			w[i] = s.products(term)[j]
		}
		f.forward(w)
		if left := 1 - floats.Dot(w, w); left > collinear {
			more[len(terms)] = j
			s.record(more, rss-math.Pow(s.xy[j]-floats.Dot(w, f.effects), 2)/left)
		}
	}
}

func (s *search) residuals(terms []int) []float64 {
	f, _ := s.factorise(terms) // a model that was recorded has a factor
	residuals := slices.Clone(s.response)
	for i, beta := range f.backward(slices.Clone(f.effects)) {
		floats.AddScaled(residuals, -beta, s.x[terms[i]])
	}
	return residuals
}
