package host

import (
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// guard is what method guarded knows of some quantities, beside their draws.
type guard struct {
	// The likelihood limits of each quantity, for a deconvolution. Without them the limits
	// are guarded against interpolation.
	limits, band [][]profile.Limits

	// The estimates, if there are no draws.
	estimates []float64

	// Otherwise: whether the limits are the conservative ones, and how much further each lower and upper
	// limit must go for the solver's own. That is a bias, so it adds up in a difference.
	coarse bool
	excess []profile.Limits

	// The draws at points that stand for all of a curve, if the plan has them.
	points int
	whole  func(i int) summary.Draws
}

// guardOf returns a table's guard, or nil if it has none.
func (f *fitting) guardOf(t placed, p part) *guard {
	if limits, band := p.likelihood.of(t.Key); limits != nil {
		return &guard{limits: limits, band: band, estimates: p.likelihood.estimates(t.Key, limits)}
	}
	if p.plan.Method != core.Guarded || p.counts != nil || t.Shape == core.Point && !t.Curve && t.Guard.Lower == nil && t.Name != parametersTable {
		return nil
	}
	g := &guard{coarse: t.Guard.Coarse, excess: make([]profile.Limits, t.Key.Len())}
	for i, lower := range t.Guard.Lower {
		if upper := t.Guard.Upper[i]; !math.IsNaN(lower) || !math.IsNaN(upper) {
			v := g.interpolated(f.draws(t, i).Interval(f.Settings.tail()), f.draws(t, i))
			g.excess[i] = profile.Limits{Lower: positive(v.Lower - lower), Upper: positive(upper - v.Upper)}
		}
	}
	if whole, ok := p.whole(); ok && t.Curve {
		g.points, g.whole = whole.Key.Len(), f.drawsOf(whole)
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
	if g == nil || other == nil {
		return nil
	}
	subtract := func(a, b [][]profile.Limits) (differences [][]profile.Limits) {
		for i := 0; i < len(inG) && inG[i] < len(a) && inOther[i] < len(b); i++ {
			differences = append(differences, []profile.Limits{profile.Difference(a[inG[i]], b[inOther[i]])})
		}
		return differences
	}
	d := &guard{limits: subtract(g.limits, other.limits), band: subtract(g.band, other.band), coarse: g.coarse || other.coarse}
	for i := 0; i < len(inG) && g.estimates != nil; i++ {
		d.estimates = append(d.estimates, g.estimates[inG[i]]-other.estimates[inOther[i]])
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
func (f *fitting) widen(q quantities, intervals []summary.Interval) (band summary.Band) {
	g, level := q.guard, f.Settings.Level
	from, to := extent(q.Table, q.least)
	copy(intervals, f.intervals(len(intervals), func(i int) summary.Interval {
		if g.limits != nil {
			return intervals[i].Including(whole(g.limits[i]).Lower, whole(g.limits[i]).Upper)
		}
		v := g.interpolated(intervals[i], q.draws(i))
		return v.Including(max(v.Lower-g.excess[i].Lower, from), min(v.Upper+g.excess[i].Upper, to))
	}))
	switch curve := f.curve(q, len(intervals), q.draws); {
	case !q.Curve:
		return band
	case g.band != nil:
		for _, limits := range g.band {
			band.Lower, band.Upper = append(band.Lower, whole(limits).Lower), append(band.Upper, whole(limits).Upper)
		}
	case g.whole != nil:
		band = curve.BandOver(f.curve(q, g.points, g.whole), level)
	default: // as there, half of the chance to miss is left for what the draws do not show
		band = curve.Band((1 + level) / 2)
	}
	for i, v := range intervals {
		band.Lower[i], band.Upper[i] = min(band.Lower[i], v.LowerConservative), max(band.Upper[i], v.UpperConservative)
	}
	if q.Probability && q.least == 0 {
		summary.KeepMonotone(intervals, band)
	}
	return band
}

// explainGuard says what the published limits assume, if any are much narrower than the guarded ones.
func (f *fitting) explainGuard() {
	const much = 2.0 / 3
	p := f.parts[0]
	for _, planned := range p.plan.Tables {
		assumption := planned.Guard.Assumes
		if p.counts != nil {
			assumption = fmt.Sprintf("%s varies smoothly among the units, with no gap, edge or cluster", p.counts.Parameter)
		}
		t, _ := f.Table(planned.Name)
		for i, lower := range t.Numbers("lower_fiducial") {
			published, guarded := t.Numbers("upper_fiducial")[i]-lower, t.Numbers("upper")[i]-t.Numbers("lower")[i]
			if published < much*guarded && assumption != "" {
				f.Notes = append(f.Notes, "the published fiducial limits are much narrower here, because they assume that "+assumption+"; the limits shown do not")
				return
			}
		}
	}
}

// explainUnreached says what an infinite estimate of a quantile means.
func (f *fitting) explainUnreached() {
	t, _ := f.Table("quantiles")
	if f.Method == core.Guarded && slices.Contains(t.Numbers("estimate"), math.Inf(1)) {
		f.Notes = append(f.Notes, "an estimate of Inf is a quantile that the data do not reach; they bound it from below only")
	}
}
