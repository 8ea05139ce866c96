package sparsereg

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// factorise fits some terms, and reports whether they are independent enough.
func (s *screened) factorise(terms []int) (f factor, ok bool) {
	ok = s.refactorise(&f, terms)
	return f, ok
}

// refactorise does so in the storage of an earlier factor.
func (s *screened) refactorise(f *factor, terms []int) (ok bool) {
	f.rows, f.effects, ok = f.rows[:0], f.effects[:0], true
	f.cells = slices.Grow(f.cells[:0], len(terms)*(len(terms)+1)/2)
	for i, j := range terms {
		first := i * (i + 1) / 2
		row := f.cells[first : first+i]
		for k, other := range terms[:i] {
			row[k] = s.product(other, j)
		}
		f.forward(row)
		left := 1 - floats.Dot(row, row)
		ok = ok && left > collinear/100
		diagonal := math.Sqrt(max(left, collinear/100))
		f.effects = append(f.effects, (s.xy[j]-floats.Dot(row, f.effects))/diagonal)
		f.rows = append(f.rows, append(row, diagonal))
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
		for i, row := range f.rows {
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
	for i, beta := range f.backward(f.effects) {
		floats.AddScaled(residuals, -beta, s.x[terms[i]])
	}
	return residuals
}
