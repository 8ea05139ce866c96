package core

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core/variate"
)

// Equation is a data-generating equation Y = G(U, θ). A [Model] that lists Inputs in
// its description implements it. Without it the model can be fitted, but not
// simulated, and so its coverage cannot be measured.
type Equation interface {
	// Generate returns a data set in one of the model's layouts.
	Generate(ctx context.Context, inputs Inputs) ([]Column, error)
}

// Inputs are the arguments of an [Equation].
type Inputs struct {
	// Data has a row for each one to make, and a column for each of the description's
	// Inputs: the parameters, which may differ by row, and the design. Freq is all 1.
	Data

	Options Options
	Seed    Seed
}

// Each returns a column of G(u) for each row, with independent u uniform on (0, 1).
func (in Inputs) Each(name string, g func(row int, u float64) float64) Column {
	column, rng := Column{Name: name, Numbers: make([]float64, len(in.Freq))}, in.Seed.Derive(name).Rand()
	for row := range column.Numbers {
		column.Numbers[row] = g(row, variate.Uniform(rng))
	}
	return column
}

// Or returns a row's value of an optional input, or otherwise if it is absent.
func (in Inputs) Or(role string, row int, otherwise float64) float64 {
	if values := in.Numbers(role); values != nil {
		return values[row]
	}
	return otherwise
}

// Estimates are what [Problem.Inputs] is told of a fit.
type Estimates struct {
	Parameters map[string]float64
	Rows       []int // for each unit to simulate, its row of the bound data
	Seed       Seed
}

// Constant returns an input that is the same for all the units.
func (e Estimates) Constant(name, role string, value float64) Column {
	return Column{Name: name, Role: role, Numbers: slices.Repeat([]float64{value}, len(e.Rows))}
}

// Drawn returns an input that each unit draws from a distribution.
func (e Estimates) Drawn(name string, quantile func(u float64) float64) Column {
	return Inputs{Data: Data{Freq: make([]float64, len(e.Rows))}, Seed: e.Seed}.Each(name, func(_ int, u float64) float64 { return quantile(u) })
}
