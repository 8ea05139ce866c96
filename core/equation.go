package core

import (
	"context"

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
