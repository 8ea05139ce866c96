package censor

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// CorrectionOption returns the option that turns [Sample.HalfCorrection] off, for a model to list.
func CorrectionOption() core.Option {
	return core.Option{
		Name: "correction", Kind: core.Text, Choices: []string{"half", "none"}, Default: "half",
		Help: "half: allow half a failure for a test that ends after its last one; none: the uncorrected density",
	}
}

// Hazard describes a family of distributions at a value x, in logarithms. The rate is f/(1 - F).
// The steepness is the reciprocal of the family's spread there, up to a factor that does not depend
// on θ: 1/σ for a normal, and the shape for a Weibull of known location.
type Hazard func(theta []float64, x float64) (rate, steepness float64)

// HalfCorrection returns the correction of a sample that ends after its last
// failure. It returns nil for any other, or if the user wants none.
//
// The Jacobian runs over the exact values, and is right for a test that stops at a failure. One that
// goes on to a time T is between that and a test with one more failure at T, so the density is
// multiplied by the root of the hazard rate at T. A failure also buys a degree of freedom for
// the spread, and half of that is granted in the share of the units that outlast the last one.
func (s Sample) HalfCorrection(options core.Options, hazard Hazard) *core.Correction {
	if len(s.Exact) == 0 || options.Texts[CorrectionOption().Name] == "none" {
		return nil
	}
	lastFailure, end := s.Exact[len(s.Exact)-1], math.Inf(-1)
	for _, r := range s.Censored {
		if math.IsInf(r.Right, 1) {
			end = max(end, r.Left)
		} else {
			lastFailure = max(lastFailure, r.Right)
		}
	}
	if end <= lastFailure {
		return nil
	}
	outlasting, units := 0.0, floats.Sum(s.Freq)
	for _, r := range s.Censored {
		if units += r.Freq; r.Left >= lastFailure {
			outlasting += r.Freq
		}
	}
	return &core.Correction{
		Note: "the data go on after the last failure, so half a failure was allowed for that; --set correction=none leaves it out",
		Log: func(theta []float64) float64 {
			rate, steepness := hazard(theta, end)
			return (rate + outlasting/units*steepness) / 2
		},
	}
}
