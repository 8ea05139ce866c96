package core

import (
	"context"
	"math"
	"math/rand/v2"
)

// Density is a parametric model of continuous data, with the two contracts from
// which the shared engines sample it. With a Jacobian its fiducial density is
// f(y | θ)·J(y, θ): Theorem 2.1 of Hannig, Iyer, Lai and Lee (2016). With a tuple
// inverse the same distribution comes from equation (3.1) of Hannig, Lai and Lee,
// "Computational issues of generalized fiducial inference" (2014).
//
// The engines move in coordinates z that the model chooses, and that range over all
// of ℝᵖ: log σ, say, and not σ. The fiducial distribution does not depend on that
// choice, but the speed does: it is best if the coordinates are nearly independent.
// Evaluate turns z into a vector θ, which the other functions read.
type Density struct {
	// Names are those of the parameters to report, which start θ. It may go on with
	// values that only the model reads, up to Width in all.
	Names []string
	Width int

	// Title says in words what the parameters are.
	Title string

	// Dim is p, and Starts holds one or more points z, end to end. Each mode of the
	// density should have one near it.
	Dim    int
	Starts []float64

	// Y holds the values of the rows that are exact, and Freq their frequencies. Censored
	// rows enter the likelihood alone.
	Y, Freq []float64

	// Censored is how many other rows inform the Jacobian, if it is not that of Y alone.
	Censored int

	// Identical says that all rows have one distribution, which therefore has
	// quantiles. If not, New counts the rows of Data.New. They are numbered after the
	// last of Y.
	Identical bool
	New       int

	// Evaluate gives 2 + Width values for each z in At: log f(y | θ), log J, and θ.
	// Where the data are impossible, the first is -Inf and the rest are not read.
	//
	// J is D(dG/dz) over the rows of Y, under the norm that [Options.Norm] names.
	// Package jacobian computes D. The value is read only if HasJacobian is set.
	Evaluate    Function
	HasJacobian bool

	// Complete says that this J leaves out no constant, so that the model can be compared with
	// others. The likelihood must never leave one out.
	Complete bool

	// Correction is optional, and cannot go with Update.
	Correction *Correction

	// Trim has the adaptive method pass lightly over any part of the density that its proposals hardly reach, where
	// a chain would stick. It is for a model that guards its limits by other means, or whose density has far
	// parts that are not meant, such as the aliases of a wave. It does not cross the plugin boundary.
	Trim bool

	// Exact is optional.
	Exact *Exact

	// Paper and Landmarks are as in [Table]. Extend, if set, may change the tables that an engine has
	// planned, and add others with readers of θ. None of these crosses the plugin boundary.
	Paper     string
	Landmarks Landmarks
	Extend    func(ctx context.Context, request Request, plan *Plan) error

	// Amend may change a plan after that, Gibbs included, but not the order of its quantities. A
	// model that sets it does not answer [Questions], so prefer Extend.
	Amend func(ctx context.Context, request Request, plan *Plan) error
	// Gradient may be offered in place of J. It gives dG/dz for each z in At: Dim
	// values for one row of Y after another.
	Gradient Function

	// Quantile is the data-generating equation G(u, θ), with u in X. CDF is its
	// inverse F(y, θ), and LogPDF is log f(y | θ), with y in X. Each gives one value
	// for each of Rows, from the θ at the same index of At.
	Quantile, CDF, LogPDF Function

	// Inverse is the tuple inverse Q. For each Dim of Rows and the u at the same
	// places in X, it gives the z at which G(u, θ) is those rows' values, or a NaN if
	// there is none.
	Inverse Function

	// Update is a Gibbs update, for a density that is hard to sample without one. It moves
	// each z in At, using Seed, in a way that leaves f·J as it is.
	Update Function
}

// Exact is a fiducial distribution in closed form, which is then the default from
// [GuardedEdition] on. It does not cross the plugin boundary.
type Exact struct {
	// Draw sets θ to an independent draw.
	Draw func(rng *rand.Rand, theta []float64)

	// Parameter returns the p-quantile of one of Names, and Prediction that of a new value in a row.
	Parameter, Prediction func(index int, p float64) float64
}

// Correction is a further factor of a fiducial density, such as the half-correction of package
// censor. It is left out of model probabilities, and of editions before [GuardedEdition]. It does
// not cross the plugin boundary.
type Correction struct {
	Log  func(theta []float64) float64
	Note string // tells the user of it
}

// Function evaluates part of a [Density] at many points, and fills dst. One that a
// model does not offer is nil.
type Function func(ctx context.Context, points Points, dst []float64) error

// Points are the arguments of a [Function].
type Points struct {
	At   []float64 // vectors z or θ, end to end
	Rows []int
	X    []float64
	Seed Seed
}

// EachRow makes the Quantile, CDF or LogPDF of a [Density] from a function of one point.
func EachRow(f func(theta []float64, row int, x float64) float64) Function {
	return func(_ context.Context, p Points, dst []float64) error {
		for i, row := range p.Rows {
			width := len(p.At) / len(p.Rows)
			dst[i] = f(p.At[i*width:][:width], row, p.X[i])
		}
		return nil
	}
}

// EachTuple makes the Inverse of a [Density] from a function of one tuple, which sets z
// and reports whether there is one.
func EachTuple(dim int, f func(rows []int, u, z []float64) bool) Function {
	return func(_ context.Context, p Points, dst []float64) error {
		for i := 0; i < len(dst); i += dim {
			if !f(p.Rows[i:][:dim], p.X[i:][:dim], dst[i:][:dim]) {
				dst[i] = math.NaN()
			}
		}
		return nil
	}
}

// Norm is the norm in which a fiducial distribution is defined.
type Norm int

// The norms. The authors recommend the first.
const (
	LInfinity Norm = iota
	L2
)

// DensityOptions returns the options of the engines behind [Density], for a model to list.
func DensityOptions() []Option {
	return []Option{
		{Name: "norm", Kind: Text, Choices: []string{"inf", "2"}, Default: "inf", Help: "which form of the fiducial density to use (the norm of its Jacobian); the default suits most uses"},
		{Name: "tuples", Kind: Count, Help: "how many small sets of rows --method nonintrusive or intrusive solves the equation for"},
		{Name: "points", Kind: Count, Help: "how many solutions --method nonintrusive finds for each of those sets"},
	}
}

// Norm returns the norm that the user asked for.
func (o Options) Norm() Norm {
	if o.Texts["norm"] == "2" {
		return L2
	}
	return LInfinity
}
