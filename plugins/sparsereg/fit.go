package sparsereg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fit is least squares on some terms, which are in the order of the factor's rows.
type fit struct {
	factor
	terms []int
}

// fitOf fits some terms in their order, and passes over any that the earlier ones determine.
func (s *screened) fitOf(terms []int) *fit {
	f := &fit{}
	for _, term := range terms {
		products := s.productsWith(f, term)
		along := slices.Clone(products)
		if f.Forward(along); 1-floats.Dot(along, along) > collinear {
			pivot := f.Add(append(products, 1))
			f.terms, f.effects = append(f.terms, term), append(f.effects, (s.xy[term]-floats.Dot(along, f.effects))/math.Sqrt(pivot))
		}
	}
	return f
}

// productsWith returns a term's products with those of a fit.
func (s *screened) productsWith(f *fit, term int) []float64 {
	products := make([]float64, len(f.terms), len(f.terms)+1)
	for i, other := range f.terms {
		products[i] = s.product(other, term)
	}
	return products
}

// pick returns the weights that give one term's coefficient.
func (f *fit) pick(term int) []float64 {
	weights := make([]float64, len(f.terms))
	weights[slices.Index(f.terms, term)] = 1
	return weights
}

// combine returns a weighted sum of the coefficients, and its variance over σ². It overwrites the weights.
func (f *fit) combine(weights []float64) (estimate, variance float64) {
	f.Forward(weights)
	return floats.Dot(weights, f.effects), floats.Dot(weights, weights)
}

// gains returns what each term takes off the rss of all the others.
func (f *fit) gains() []float64 {
	gains := make([]float64, len(f.terms))
	for i, term := range f.terms {
		estimate, variance := f.combine(f.pick(term))
		gains[i] = estimate * estimate / variance
	}
	return gains
}
