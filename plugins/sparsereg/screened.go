package sparsereg

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/internal/small"
)

// collinear is the least share of a predictor's variance that the others in a model must leave.
const collinear = 1e-9

// screened is the predictors that passed a screen, for least squares on any few of them. A term
// is an index among these.
type screened struct {
	*design
	response []float64

	// For each term: which predictor it is, its standard form, its product with the response,
	// and those with the other terms once they are needed.
	predictor []int
	x         [][]float64
	xy        []float64
	gram      [][]float64
}

func (s *screened) admit(predictors []int) {
	for _, j := range predictors {
		if !slices.Contains(s.predictor, j) {
			x := s.standard(s.predictors[j])
			s.predictor, s.x = append(s.predictor, j), append(s.x, x)
			s.xy, s.gram = append(s.xy, floats.Dot(x, s.response)), append(s.gram, nil)
		}
	}
}

// termsOf admits some predictors, and returns their terms.
func (s *screened) termsOf(predictors []int) (terms []int) {
	s.admit(predictors)
	for _, j := range predictors {
		terms = append(terms, slices.Index(s.predictor, j))
	}
	return terms
}

func (s *screened) predictorsOf(terms []int) (predictors []int) {
	for _, term := range terms {
		predictors = append(predictors, s.predictor[term])
	}
	return predictors
}

func (s *screened) products(j int) []float64 {
	for k := len(s.gram[j]); k < len(s.x); k++ {
		s.gram[j] = append(s.gram[j], s.product(j, k))
	}
	return s.gram[j]
}

// product stores nothing, so chains may call it at once.
func (s *screened) product(j, k int) float64 {
	switch {
	case k < len(s.gram[j]):
		return s.gram[j][k]
	case j < len(s.gram[k]):
		return s.gram[k][j]
	}
	return floats.Dot(s.x[j], s.x[k])
}

// factor is a least squares fit: the Cholesky factor L of X′X, and L⁻¹X′y.
type factor struct {
	small.Cholesky
	effects  []float64
	products []float64 // room for a row of X′X
}

// rss returns the share of y's sum of squares that the fit leaves.
func (f factor) rss() float64 { return 1 - floats.Dot(f.effects, f.effects) }

// factorise fits some terms, and reports whether they are independent enough.
func (s *screened) factorise(terms []int) (f factor, ok bool) {
	ok = s.refactorise(&f, terms)
	return f, ok
}

// refactorise does so in the storage of an earlier factor.
func (s *screened) refactorise(f *factor, terms []int) (ok bool) {
	const leastPivot = collinear / 100
	f.Reset()
	f.effects, ok = f.effects[:0], true
	for i, j := range terms {
		f.products = f.products[:0]
		for _, other := range terms[:i] {
			f.products = append(f.products, s.product(other, j))
		}
		if f.products = append(f.products, 1); !(f.Add(f.products) > leastPivot) {
			ok, f.Row(i)[i] = false, math.Sqrt(leastPivot)
		}
		f.effects = append(f.effects, (s.xy[j]-floats.Dot(f.Row(i)[:i], f.effects))/f.Row(i)[i])
	}
	return ok
}

// withEach yields each term that can join some others, and the rss that they then leave.
func (s *screened) withEach(terms []int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		f, ok := s.factorise(terms)
		if !ok {
			return
		}
		// What the model leaves of every term's square, and of its product with the response.
		left, slope := slices.Repeat([]float64{1}, len(s.x)), slices.Clone(s.xy)
		along := make([][]float64, len(terms))
		for i := range terms {
			row := f.Row(i)
			along[i] = slices.Clone(s.products(terms[i]))
			for k, l := range row[:i] {
				floats.AddScaled(along[i], -l, along[k])
			}
			floats.Scale(1/row[i], along[i])
			floats.AddScaled(slope, -f.effects[i], along[i])
			for j, x := range along[i] {
				left[j] -= x * x
			}
		}
		rss := f.rss()
		for j, left := range left {
			if left > collinear && !yield(j, rss-slope[j]*slope[j]/left) {
				return
			}
		}
	}
}

func (s *screened) residuals(terms []int) []float64 {
	f, _ := s.factorise(terms) // a model that was recorded has a factor
	residuals := slices.Clone(s.response)
	f.Backward(f.effects)
	for i, beta := range f.effects {
		floats.AddScaled(residuals, -beta, s.x[terms[i]])
	}
	return residuals
}

// forward adds the best term to some others, up to a count, while it does more than the luckiest of all the predictors would.
func (s *screened) forward(terms []int, most int) []int {
	f, _ := s.factorise(terms)
	for rss := f.rss(); len(terms) < most && rss > collinear; {
		next := -1
		rss *= s.luckiest(len(terms))
		for term, left := range s.withEach(terms) {
			if left < rss {
				next, rss = term, left
			}
		}
		if next < 0 {
			break
		}
		terms = append(terms, next)
	}
	return terms
}
