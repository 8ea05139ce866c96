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
		Help: "half: where censoring goes on past the last exact value, allow for half a value more, so that the limits miss less often; none: do not",
	}
}

// Hazard describes a family of distributions at a value x, in logarithms. The rate is f/(1 - F) if
// upper, and otherwise f/F. The steepness is the reciprocal of the family's spread there, up to a
// factor that does not depend on θ: 1/σ for a normal, and the shape for a Weibull of known location.
type Hazard func(theta []float64, x float64, upper bool) (rate, steepness float64)

// HalfCorrection returns the correction of a sample that ends after its last failure, or has a
// detection limit below its least value. It returns nil for any other, or if the user wants none. A
// left end at or below origin is open.
//
// The Jacobian runs over the exact values, and is right for a test that stops at a failure. One that
// goes on to a time T is between that and a test with one more failure at T, so the density is
// multiplied by the root of the hazard rate at T. A failure also buys a degree of freedom for
// the spread, and half of that is granted in the share of the units that outlast the last one.
//
// A detection limit is the mirror image. The limits hold without it while a quarter of the units or
// fewer are below, so it comes in gradually from there, and is whole at a half.
func (s Sample) HalfCorrection(options core.Options, origin float64, hazard Hazard) *core.Correction {
	if len(s.Exact) == 0 || options.Texts[CorrectionOption().Name] == "none" {
		return nil
	}
	var rows, mirrored []Row
	for _, r := range s.Censored {
		if r.Left <= origin {
			r.Left = math.Inf(-1)
		}
		rows, mirrored = append(rows, r), append(mirrored, Row{Interval{-r.Right, -r.Left}, r.Freq})
	}
	exact := floats.Sum(s.Freq)
	end, outlasting := overhang(rows, s.Exact[len(s.Exact)-1], exact)
	limit, undetected := overhang(mirrored, -s.Exact[0], exact)
	const slight = 0.25
	phase := min(undetected/slight-1, 1)
	if phase <= 0 {
		undetected = 0
	}

	note := "some units outlast the last failure, so the limits allow for half a failure more"
	switch {
	case outlasting == 0 && undetected == 0:
		return nil
	case outlasting == 0:
		note = "a detection limit lies below the least measured value, so the limits allow for half a value more there"
	case undetected > 0:
		note = "the data are censored beyond both the least and the greatest value, so the limits allow for half a value more at each end"
	}
	half := func(theta []float64, x, share float64, upper bool) float64 {
		if share == 0 {
			return 0
		}
		rate, steepness := hazard(theta, x, upper)
		return (rate + share*steepness) / 2
	}
	return &core.Correction{
		Note: note + "; --set correction=none leaves out this correction",
		Log: func(theta []float64) float64 {
			return half(theta, end, outlasting, true) + phase*half(theta, -limit, undetected, false)
		},
	}
}

// overhang returns the latest time at which a unit is censored, and the share of all units that
// outlast the last failure. That share is 0 if the sample ends at a failure.
func overhang(censored []Row, lastExact, exactUnits float64) (end, share float64) {
	lastFailure, end := lastExact, math.Inf(-1)
	for _, r := range censored {
		if math.IsInf(r.Right, 1) {
			end = max(end, r.Left)
		} else {
			lastFailure = max(lastFailure, r.Right)
		}
	}
	outlasting, units := 0.0, exactUnits
	for _, r := range censored {
		if units += r.Freq; r.Left >= lastFailure && end > lastFailure {
			outlasting += r.Freq
		}
	}
	return end, outlasting / units
}
