package host

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// estimate finds what stands in for the draws of a deconvolution.
func (f *fitting) estimate(ctx context.Context, l *likelihoodLimits) (err error) {
	if l.estimate == nil {
		l.estimate, err = l.Estimate(ctx)
	}
	if err == nil && l.units == nil && f.Settings.Units && f.reports("units") {
		l.units, err = l.estimate.Units(ctx, f.Settings.tail())
	}
	return err
}

// unsampledTable returns one group's rows of a table under the method likelihood. It has the columns
// that the method guarded has, and those that need draws are empty.
func (f *fitting) unsampledTable(t placed, p part) Table {
	var columns []core.Column
	if t.PerRow {
		own := intervalColumns(core.Point, unitIntervals(p.likelihood.units, func(u profile.Unit) [3]float64 { return u.Theta }))
		columns = f.byFileRow(slices.Concat([]core.Column{t.Key}, own, t.Known), t, p)
	} else {
		limits, published := unsampledColumns(t.Table, f.guardOf(t, p))
		columns = slices.Concat(limits, emptyColumns(t.Key.Len(), "ess", "rhat"), published)
	}
	f.openOtherSide(columns, t.Table, 0)
	return Table{Name: t.Name, Title: t.Title, Keys: 1, Axes: t.Axes, Columns: columns}
}

// unsampledColumns stands in for [fitting.limitColumns].
func unsampledColumns(t core.Table, g *guard) (columns, published []core.Column) {
	intervals := make([]summary.Interval, len(g.limits))
	for i, limits := range g.limits {
		intervals[i] = summary.Interval{
			Estimate: g.estimates[i], Lower: min(whole(limits).Lower, g.estimates[i]), Upper: max(whole(limits).Upper, g.estimates[i]),
			LowerConservative: math.NaN(), UpperConservative: math.NaN(),
		}
	}
	columns = append([]core.Column{t.Key}, intervalColumns(t.Shape, intervals)...)
	if t.Curve {
		lower, upper := core.Column{Name: "band_lower"}, core.Column{Name: "band_upper"}
		for i, band := range g.band {
			lower.Numbers = append(lower.Numbers, min(whole(band).Lower, intervals[i].Lower))
			upper.Numbers = append(upper.Numbers, max(whole(band).Upper, intervals[i].Upper))
		}
		columns = append(columns, lower, upper)
	}
	return columns, emptyColumns(len(intervals), "lower_fiducial", "upper_fiducial")
}

// estimates returns F at each point of a key, or its quantile at each share, held within its limits.
// It returns nil if the estimates come from draws.
func (l likelihoodLimits) estimates(key core.Column, limits [][]profile.Limits) (estimates []float64) {
	if l.estimate == nil {
		return nil
	}
	estimate := l.estimate.CDF
	if key.Name == "p" {
		estimate = l.estimate.Quantile
	}
	for i, x := range key.Numbers {
		estimates = append(estimates, min(max(estimate(x), whole(limits[i]).Lower), whole(limits[i]).Upper))
	}
	return estimates
}

func emptyColumns(rows int, names ...string) (columns []core.Column) {
	for _, name := range names {
		columns = append(columns, core.Column{Name: name, Numbers: slices.Repeat([]float64{math.NaN()}, rows)})
	}
	return columns
}

func unitIntervals(units []profile.Unit, of func(profile.Unit) [3]float64) []summary.Interval {
	intervals := make([]summary.Interval, len(units))
	for i, unit := range units {
		v := of(unit)
		intervals[i] = summary.Interval{Estimate: v[0], Lower: v[1], Upper: v[2]}
	}
	return intervals
}
