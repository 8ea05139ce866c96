package engine

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/staircase"
	"github.com/fidhost/fidhost/core/special"
)

// leastDispersion is the dispersion below which chance makes over half of the
// counts' variation.
const leastDispersion = 2

// deconvolutionCautions warns of data on which the limits of a deconvolution can mislead.
//
// Counts cannot show detail of F that is finer than one unit's noise, and there
// the fiducial distribution is smooth. If all of F is that fine, its own limits close
// in on a distribution that is too wide, and the more units the surer they miss.
func deconvolutionCautions(ctx context.Context, counts, typical *core.Counts, request core.Request) ([]string, error) {
	units, _ := totals(counts)
	lower, upper, err := staircase.Intervals(ctx, typical, 0.5, 0.5)
	if err == nil && typical != counts && (slices.Max(lower) <= counts.Min || slices.Min(upper) >= counts.Max) {
		lower, upper, err = staircase.Intervals(ctx, counts, 0.5, 0.5)
	}
	switch {
	case err != nil:
		return nil, err
	case slices.Max(lower) <= counts.Min:
		return []string{fmt.Sprintf("every row is as extreme as it can be, so the data give only an upper limit for %s; read the limits, and not the estimate", counts.Parameter)}, nil
	case slices.Min(upper) >= counts.Max:
		return []string{fmt.Sprintf("every row is as extreme as it can be, so the data give only a lower limit for %s; read the limits, and not the estimate", counts.Parameter)}, nil
	case units < 2:
		return nil, nil
	}
	d, err := dispersion(ctx, typical, counts.Pooled)
	if err != nil || d >= leastDispersion {
		return nil, err
	}
	effect := "The fitted distribution may be too wide and its limits may miss, above all in the tails"
	if request.Guards() {
		effect = "The estimated distribution may be too wide, so read the limits"
	}
	warning := fmt.Sprintf("chance explains most of the variation in these counts (dispersion %.1f, where 1 is chance alone), so they say "+
		"little of how %s varies. %s", d, counts.Parameter, effect)
	if _, offered := request.Options.Texts[core.MixingOption().Name]; offered {
		warning += ". If the units could all be alike, use --set mixing=none"
	}
	return []string{warning}, nil
}

// commonCautions warns when the units plainly do not share the θ that was fitted
// to them, since its limits then understate the uncertainty.
func commonCautions(ctx context.Context, counts *core.Counts, theta float64) ([]string, error) {
	const significance = 0.01
	units, _ := totals(counts)
	if units < 2 || theta <= counts.Min || theta >= counts.Max {
		return nil, nil
	}
	d, err := dispersion(ctx, counts, theta)
	if _, chance := special.GammaTails((units-1)/2, (units-1)*d/2); err != nil || chance > significance {
		return nil, err
	}
	return []string{fmt.Sprintf("the counts vary more than one %s can explain (dispersion %.2f, where 1 is chance alone), so these limits "+
		"are too narrow for units beyond the data. Leave out --set mixing=none to see how %[1]s varies", counts.Parameter, d)}, nil
}

// dispersion returns the variance of the units' quantile residuals at some
// θ (Dunn and Smyth, 1996), which is 1 if they all share it. A unit's residual is
// Φ⁻¹(u) for u uniform between G(x-1, θ) and G(x, θ); a midpoint rule in u takes
// the place of drawing it.
func dispersion(ctx context.Context, counts *core.Counts, theta float64) (float64, error) {
	const points, tail = 200, 1e-12
	below, atMost, err := staircase.Levels(ctx, counts, theta)
	if err != nil {
		return 0, err
	}
	var sum, squares float64
	for i, freq := range counts.Freq {
		for j := range points {
			u := below[i] + (atMost[i]-below[i])*(float64(j)+0.5)/points
			z := distuv.UnitNormal.Quantile(min(max(u, tail), 1-tail))
			sum += freq / points * z
			squares += freq / points * z * z
		}
	}
	units, _ := totals(counts)
	return (squares - sum*sum/units) / (units - 1), nil
}
