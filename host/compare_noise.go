package host

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fidhost/fidhost/core"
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
	if d == nil || d.Evaluate == nil {
		return l, nil
	}
	if l = (likelihood{parameters: float64(d.Dim), covariates: !d.Identical}); l.covariates {
		l.peak, err = peakOf(ctx, d)
	}
	return l, err
}

// peakOf climbs the log likelihood from the best of a density's starts, which need only be near a mode.
func peakOf(ctx context.Context, d *core.Density) (peak float64, err error) {
	const (
		settled  = 1e-3 // a gain in log likelihood that moves no probability
		patience = 20   // steps without such a gain, for each parameter
		budget   = 500  // evaluations, likewise
	)
	var best []float64
	peak, values := math.Inf(-1), make([]float64, 2+d.Width)
	depth := func(z []float64) float64 {
		if err == nil {
			err = errors.Join(d.Evaluate(ctx, core.Points{At: z}, values), ctx.Err())
		}
		if err != nil || values[0]-values[0] != 0 {
			return math.Inf(1)
		}
		if values[0] > peak {
			peak, best = values[0], slices.Clone(z)
		}
		return -values[0]
	}
	for start := range slices.Chunk(d.Starts, d.Dim) {
		depth(start)
	}
	if best != nil {
		settings := optimize.Settings{FuncEvaluations: budget * d.Dim, Converger: &optimize.FunctionConverge{Absolute: settled, Iterations: patience * d.Dim}}
		_, _ = optimize.Minimize(optimize.Problem{Func: depth}, best, &settings, &optimize.NelderMead{}) // however it ends, the highest point stands
	}
	return peak, err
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
