package host

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/newton"
)

// likelihood is what a comparison needs to know of a model's density, beside its evidence. The zero
// value stands for a model that offers the host no density.
type likelihood struct {
	parameters float64
	covariates bool
	peak       float64 // the greatest log likelihood, if there are covariates
}

// likelihoodOf uses only what every plugin with a density has ever offered.
func likelihoodOf(ctx context.Context, d *core.Density) (l likelihood, err error) {
	if d == nil || d.Evaluate == nil || d.Dim < 1 || len(d.Starts) < d.Dim {
		return l, nil
	}
	if l = (likelihood{parameters: float64(d.Dim), covariates: !d.Identical}); l.covariates {
		l.peak, err = peakOf(ctx, d)
	}
	return l, err
}

// peakOf climbs the log likelihood from the best of a density's starts, which need only be near a mode.
func peakOf(ctx context.Context, d *core.Density) (float64, error) {
	heights := func(z, dst []float64) error {
		values := make([]float64, len(dst)*(2+d.Width))
		err := d.Evaluate(ctx, core.Points{At: z}, values)
		for i := range dst {
			if dst[i] = values[i*(2+d.Width)]; !(dst[i] < math.Inf(1)) {
				dst[i] = math.Inf(-1)
			}
		}
		return err
	}
	starts := make([]float64, len(d.Starts)/d.Dim)
	if err := heights(d.Starts, starts); err != nil {
		return 0, err
	}
	peak, err := newton.Differences{Heights: heights, Level: true}.Climb(ctx, d.Starts[floats.MaxIdx(starts)*d.Dim:][:d.Dim], nil)
	return max(peak.Log, floats.Max(starts)), err
}

// logWeights returns the models' log evidence, in the unit that suits them all.
//
// A plugin sees only its own model, so it charges each parameter in units of the values' spread. With
// covariates that spread is mostly signal, and the tighter the fit, the more a parameter would cost.
// The unit is then the noise u, as the best model with covariates measures it: ∫fJ is the peak of f
// times a volume in the space of the data, and u is the side of a cube of that volume. For normal errors
// it is about √(2π)σ. Unlike a mean of residuals, it also serves under censoring and heavy tails.
func (r *Result) logWeights(fits []*Result) []float64 {
	logs := make([]float64, len(fits))
	var best *Result
	for i, fit := range fits {
		logs[i] = fit.evidence.Log
		if fit.likelihood.covariates && fit.evidence.Exact > 0 && (best == nil || fit.schwarz() > best.schwarz()) {
			best = fit
		}
	}
	if best == nil { // there are no covariates, or the evidence is not by a Jacobian and has no unit
		return logs
	}
	if math.IsInf(best.schwarz(), 0) || slices.ContainsFunc(fits, func(fit *Result) bool { return fit.likelihood.parameters == 0 }) {
		r.warn("the noise could not be measured, since a plugin offers no density or no possible start; " +
			"the probabilities favour the models with fewer parameters, and the more so the tighter the fit")
		return logs
	}
	logNoise := (best.logMass() - best.schwarz()) / best.likelihood.parameters
	for i, fit := range fits {
		logs[i] = fit.logMass() - fit.likelihood.parameters*logNoise
	}
	return logs
}

// schwarz is the peak of the log likelihood, less the penalty of 1/√n for each parameter.
func (r *Result) schwarz() float64 {
	return r.likelihood.peak - r.likelihood.parameters/2*math.Log(r.evidence.Exact)
}

// logMass is the log of ∫fJ with that penalty, in the data's own unit. It undoes the divisor of
// [core.Evidence], but for √C(n, p) under l∞, by which that J grows faster than the one of l2.
func (r *Result) logMass() float64 {
	n, p := r.evidence.Exact, r.likelihood.parameters
	tuples := combin.LogGeneralizedBinomial(n, p) / 2
	if r.Options.Norm() == core.L2 {
		tuples = p / 2 * math.Log(n)
	}
	return r.evidence.Log + tuples + p*math.Log(r.evidence.Spread)
}
