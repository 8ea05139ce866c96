package multinomial

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// ask reports θ itself: each category's least, chosen and greatest probability.
func (s *set) ask(context.Context, core.Request) (core.Plan, error) {
	return core.Plan{Method: "direct", Prepare: core.Ready(s.start), Tables: []core.Table{{
		Name: "parameters", Kind: core.ParameterTable, Title: "The probability of each category", Axes: [2]string{1: "probability"},
		Key: core.Column{Name: "name", Texts: s.names}, Shape: core.Within, Probability: true, Reader: core.PartOfTheta(0),
	}}}, nil
}

// start makes independent draws.
func (s *set) start(_ context.Context, seed core.Seed, _ int) (core.Path, error) {
	rng, theta := seed.Rand(), make([]float64, 3*len(s.names))
	return core.EachTheta(func(_ context.Context, dst []float64, _ bool) ([]float64, error) {
		s.draw(rng, theta)
		return append(dst, theta...), nil
	}), nil
}

// observed gives a simulation the data's own shares and total.
func observed(data core.Data) func(context.Context, core.Estimates) ([]core.Column, error) {
	return func(_ context.Context, fit core.Estimates) ([]core.Column, error) {
		weights := core.Column{Name: "weight"}
		for _, row := range fit.Rows {
			weights.Numbers = append(weights.Numbers, max(core.Inputs{Data: data}.Or("count", row, 1), math.SmallestNonzeroFloat64))
		}
		return []core.Column{weights, fit.Constant("total", "", floats.Sum(weights.Numbers))}, nil
	}
}
