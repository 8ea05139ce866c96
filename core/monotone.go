package core

import "context"

// Counts is the inverse set of the equation X = G⁻¹(U, θ), where G(x, θ) is the
// distribution function of a count and falls as θ rises. Given u, the values of
// θ that give row i its count are the interval (G*(xᵢ-1, u), G*(xᵢ, u)]: Cui and
// Hannig, "A fiducial approach to nonparametric deconvolution problem", Lemma 1.
//
// The slices hold one value for each row of the bound [Data].
type Counts struct {
	// Parameter names θ, and Min and Max are the ends of its range.
	Parameter string
	Min, Max  float64

	X    []float64 // the counts
	Freq []float64 // as in Data
	Raw  []float64 // each row's estimate of θ on its own, for comparison

	// Pooled estimates θ as if all units shared it, and lies strictly inside the
	// range. Chains start there, and it sets the scale of the default grid.
	Pooled float64

	// Monotone evaluates G and G*. In Go, use Laws.
	Monotone Monotone

	// Separable is an optional shortcut for the probability of a count.
	Separable *Separable

	// Common selects the target. If false, each unit has its own θ, and their
	// distribution is estimated. If true, all units share one θ. The sum of their
	// counts must then be sufficient for it, and Monotone must give that sum's
	// distribution as one more row, after the last.
	Common bool
}

// Monotone evaluates the distributions of counts, for many rows at once. Each
// method sets dst[i] from the ith entry of the batch.
//
// As in Example 4.1 of Hannig, Iyer, Lai and Lee (2016), G(x, ·) must either
// fall continuously from 1 to 0 over the range of θ, or be constant: 0 below the
// least possible count, and 1 from the greatest. The likelihood g(x | ·) must
// have a single peak. θ is always strictly inside its range.
type Monotone interface {
	// CDF gives G(x, θ) = P(X ≤ x), with θ in At.
	CDF(ctx context.Context, b Batch, dst []float64) error

	// Inverse gives G*(x, u) = sup{θ : G(x, θ) ≥ u}, with u in At. Where G is
	// constant that is the lower end of the range for 0, and the upper for 1.
	Inverse(ctx context.Context, b Batch, dst []float64) error

	// LogPMF gives log g(x | θ) = log P(X = x), with θ in At.
	LogPMF(ctx context.Context, b Batch, dst []float64) error
}

// Batch is a list of points at which to evaluate a [Monotone].
type Batch struct {
	Rows []int // whose distribution to use
	X    []float64
	At   []float64
}

// Separable is a shortcut for the binomial, the Poisson and their kin. It writes
// each row's likelihood as
//
//	log g(xᵢ | θ) = cᵢ + vᵢ·a(θ) + wᵢ·b(θ) - Truncation(θ),
//
// with a rising and b falling, so that an engine takes logarithms once for each θ
// and not once for each row. The same terms must bound how fast G falls,
//
//	-∂G(xᵢ-1, θ)/∂θ ≤ g·vᵢ·a′(θ)  and  -∂G(xᵢ, θ)/∂θ ≤ -g·wᵢ·b′(θ),
//
// which spares most calls of G. For those families both are equalities, and
// truncation only lowers the left sides.
//
// It is used beside [Laws] only, and does not cross the plugin boundary.
type Separable struct {
	Basis   func(theta float64) (a, b float64)
	Weights [][2]float64 // v and w, for each row

	// Truncation is the log probability that a count is recorded, the same for
	// every row. If nil it is 0.
	Truncation func(theta float64) float64

	// Slopes gives a′(θ) and -b′(θ), neither of which may have a peak inside the range. Set it only
	// if both bounds are equalities. An engine then draws from the fall of G without calling G.
	Slopes func(theta float64) (a, b float64)
}
