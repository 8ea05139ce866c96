package core

import "context"

// Equation is a data-generating equation Y = G(U, θ), with U uniform on (0, 1).
type Equation interface {
	// Generate sets y[i] = G(u[i], θ), where θ's jth parameter is theta[j][i].
	// Row rows[i] of the bound data supplies the design: its trials, say.
	Generate(ctx context.Context, rows []int, u []float64, theta [][]float64, y []float64) error
}
