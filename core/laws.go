package core

import "context"

// Law is the distribution of one row's count. The methods are those of
// [Monotone], one point at a time.
type Law interface {
	CDF(x, theta float64) float64    // G(x, θ)
	Inverse(x, u float64) float64    // G*(x, u)
	LogPMF(x, theta float64) float64 // log g(x | θ)
}

// Laws holds a [Law] for each row, and makes a [Monotone] of them. An
// engine that is handed Laws knows that a call is cheap, and takes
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

// CountAt is the equation X = G⁻¹(U, θ): the least count x with G(x, θ) ≥ u, or one past
// [MaxCount] if none up to it has.
func CountAt(law Law, theta, u float64) float64 {
	reaches := func(x int64) bool { return x > MaxCount || law.CDF(float64(x), theta) >= u }
	below, above := int64(-1), int64(0)
	for !reaches(above) {
		below, above = above, 2*above+1
	}
	for above-below > 1 {
		if mid := (below + above) / 2; reaches(mid) {
			above = mid
		} else {
			below = mid
		}
	}
	return float64(above)
}
