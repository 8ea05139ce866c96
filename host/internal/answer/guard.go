package answer

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// guard is what is known of some quantities beside their draws.
type guard struct {
	// Their likelihood limits. Without those, the limits are guarded against interpolation.
	likelihood []bind.Likelihood

	// Otherwise: whether the limits are the conservative ones, and how much further each lower and upper
	// limit must go for the solver's own. That is a bias, so it adds up in a difference.
	coarse bool
	excess []profile.Limits

	// The draws at points that stand for all of a curve, if the plan has them.
	points int
	whole  func(i int) summary.Draws
}

// guardOf returns a table's guard, or nil if it has none.
func (w *writer) guardOf(t drawn) *guard {
	if t.Likelihood != nil {
		return &guard{likelihood: t.Likelihood}
	}
	if t.Derived != nil {
		return w.derivedGuard(t)
	}
	isPlainPoint := t.Shape == core.Point && !t.Curve && t.Guard.Lower == nil && t.Kind != core.ParameterTable
	if w.Method != core.Guarded || isPlainPoint {
		return nil
	}
	g := &guard{coarse: t.Guard.Coarse, excess: make([]profile.Limits, t.Key.Len())}
	for i, lower := range t.Guard.Lower {
		if upper := t.Guard.Upper[i]; !math.IsNaN(lower) || !math.IsNaN(upper) {
			v := g.interpolated(t.draws(i).Interval(w.Tail), t.draws(i))
			g.excess[i] = profile.Limits{Lower: positive(v.Lower - lower), Upper: positive(upper - v.Upper)}
		}
	}
	for _, whole := range w.tablesOf(t.part) {
		if whole.Whole && t.Curve {
			g.points, g.whole = whole.Key.Len(), whole.draws
		}
	}
	return g
}

// positive returns x, or 0 for a negative number or NaN.
func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

// interpolated guards an interval against interpolation between its draws' bounds.
func (g *guard) interpolated(v summary.Interval, draws summary.Draws) summary.Interval {
	switch {
	case g.coarse:
		return v.Including(v.LowerConservative, v.UpperConservative)
	case draws.Lower == nil:
		return v
	}
	return v.Guarded(draws)
}

// minus returns the guard of the differences between the listed quantities of two tables.
func (g *guard) minus(other *guard, inG, inOther []int) *guard {
	switch {
	case g == nil && other == nil:
		return nil
	case g == nil: // a model may guard only the groups that need it
		g = &guard{excess: make([]profile.Limits, slices.Max(inG)+1)}
	case other == nil:
		other = &guard{excess: make([]profile.Limits, slices.Max(inOther)+1)}
	}
	d := &guard{coarse: g.coarse || other.coarse}
	for i := 0; i < len(inG) && g.likelihood != nil && other.likelihood != nil; i++ {
		a, b := g.likelihood[inG[i]], other.likelihood[inOther[i]]
		l := bind.Likelihood{Estimate: a.Estimate - b.Estimate, Limits: []profile.Limits{profile.Difference(a.Limits, b.Limits)}}
		if a.Band != nil {
			l.Band = []profile.Limits{profile.Difference(a.Band, b.Band)}
		}
		d.likelihood = append(d.likelihood, l)
	}
	for i := 0; i < len(inG) && g.excess != nil && other.excess != nil; i++ {
		a, b := g.excess[inG[i]], other.excess[inOther[i]]
		d.excess = append(d.excess, profile.Limits{Lower: a.Lower + b.Upper, Upper: a.Upper + b.Lower})
	}
	if g.whole != nil && g.points == other.points {
		d.points, d.whole = g.points, func(i int) summary.Draws { return summary.DifferenceBounds(g.whole(i), other.whole(i)) }
	}
	return d
}

// widen makes some intervals guarded, and returns the band if they are of a curve. The
// conservative limits contain the guarded ones, and the band both.
func (w *writer) widen(q quantities, intervals []summary.Interval) (band summary.Band) {
	g := q.guard
	least, greatest := q.Extent().Ends()
	copy(intervals, w.each(len(intervals), func(i int) summary.Interval {
		if g.likelihood != nil {
			return withLikelihood(intervals[i], g.likelihood[i].Limits)
		}
		v := g.interpolated(intervals[i], q.draws(i))
		return v.Including(max(v.Lower-g.excess[i].Lower, least), min(v.Upper+g.excess[i].Upper, greatest))
	}))
	switch curve := w.curve(q, len(intervals), q.draws); {
	case !q.Curve:
		return band
	case g.likelihood != nil:
		for _, l := range g.likelihood {
			whole := l.Band[len(l.Band)-1]
			band.Lower, band.Upper = append(band.Lower, whole.Lower), append(band.Upper, whole.Upper)
		}
	case g.whole != nil:
		band = curve.BandOver(w.curve(q, g.points, g.whole), w.Level)
	default: // as there, half of the chance to miss is left for what the draws do not show
		band = curve.Band((1 + w.Level) / 2)
	}
	for i, v := range intervals {
		band.Lower[i], band.Upper[i] = lowest(band.Lower[i], v.Lower, v.LowerConservative), highest(band.Upper[i], v.Upper, v.UpperConservative)
	}
	// Likelihood limits are monotone but for the error of their search, which is all that this takes out.
	// Other guards may widen one point alone, and that must not spread to whichever others were asked for.
	if q.Probability && q.draws != nil && g.likelihood != nil {
		summary.KeepMonotone(intervals, band)
	}
	return band
}

// withLikelihood widens an interval to the limits at the whole of their cut. If it has no limits of its
// own, it is widened from its estimate.
func withLikelihood(v summary.Interval, shares []profile.Limits) summary.Interval {
	whole := shares[len(shares)-1]
	if math.IsNaN(v.Lower) {
		v.Lower, v.Upper = lowest(whole.Lower, v.Estimate), highest(whole.Upper, v.Estimate)
	}
	return v.Including(whole.Lower, whole.Upper)
}

// lowest and highest pass over any of the others that is undefined.
func lowest(x float64, others ...float64) float64 {
	for _, other := range others {
		if other < x {
			x = other
		}
	}
	return x
}

func highest(x float64, others ...float64) float64 {
	for _, other := range others {
		if other > x {
			x = other
		}
	}
	return x
}
