package core

import (
	"context"
	"fmt"
)

// Law is the distribution of one row's count. The methods are those of
// [Monotone], one point at a time.
type Law interface {
	CDF(x, theta float64) float64    // G(x, θ)
	Inverse(x, u float64) float64    // G*(x, u)
	LogPMF(x, theta float64) float64 // log g(x | θ)
}

// Laws holds a [Law] for each row, and makes a [Monotone] and an [Equation] of
// them. An engine that is handed Laws knows that a call is cheap, and takes
// shortcuts that need one answer before the next question.
type Laws []Law

// CDF implements [Monotone].
func (l Laws) CDF(_ context.Context, b Batch, dst []float64) error {
	for i, row := range b.Rows {
		dst[i] = l[row].CDF(b.X[i], b.At[i])
	}
	return nil
}

// Inverse implements [Monotone].
func (l Laws) Inverse(_ context.Context, b Batch, dst []float64) error {
	for i, row := range b.Rows {
		dst[i] = l[row].Inverse(b.X[i], b.At[i])
	}
	return nil
}

// LogPMF implements [Monotone].
func (l Laws) LogPMF(_ context.Context, b Batch, dst []float64) error {
	for i, row := range b.Rows {
		dst[i] = l[row].LogPMF(b.X[i], b.At[i])
	}
	return nil
}

// Generate implements [Equation] as X = G⁻¹(U, θ): the least count x with
// G(x, θ) ≥ u.
func (l Laws) Generate(_ context.Context, rows []int, u []float64, theta [][]float64, y []float64) error {
	if len(theta) != 1 {
		return fmt.Errorf("the equation has 1 parameter, not %d", len(theta))
	}
	for i, row := range rows {
		reaches := func(x int64) bool { return l[row].CDF(float64(x), theta[0][i]) >= u[i] }
		below, above := int64(-1), int64(0)
		for !reaches(above) {
			if above > MaxCount {
				return fmt.Errorf("no count up to %g has G(x, %g) ≥ %g", float64(MaxCount), theta[0][i], u[i])
			}
			below, above = above, 2*above+1
		}
		for above-below > 1 {
			if mid := (below + above) / 2; reaches(mid) {
				above = mid
			} else {
				below = mid
			}
		}
		y[i] = float64(above)
	}
	return nil
}
