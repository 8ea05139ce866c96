package figure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/npmle"
	"github.com/fidhost/fidhost/host"
)

// valuesOf returns a sample's values, perhaps censored, or nil if it is not one measurement a row.
func valuesOf(data core.Data) []censor.Interval {
	if len(data.Columns) == 1 && data.Columns[0].Numbers != nil {
		data.Columns = []core.Column{{Name: "x", Numbers: data.Columns[0].Numbers}}
	}
	has := func(role string) bool { return data.Numbers(role) != nil }
	censored := has("left") && has("right") || has("time") && (has("status") || has("occurred"))
	if plain := len(data.Columns) == 1 && has("x"); !plain && (!censored || len(data.Columns) > 2) {
		return nil
	}
	intervals, _ := censor.Read(data) // nil if they are not intervals
	return intervals
}

// spanOfData returns a grid a little wider than the values of a result, or nil if it has none.
func spanOfData(r *host.Result) []float64 {
	var ends []float64
	for _, sample := range r.Samples {
		for _, v := range valuesOf(sample.Data) {
			if ends = append(ends, v.Right); v.Left != 0 { // which often stands for an open end
				ends = append(ends, v.Left)
			}
		}
	}
	ends = slices.DeleteFunc(ends, func(x float64) bool { return !isFinite(x) })
	if len(ends) == 0 {
		return nil
	}
	var axis plot.Axis
	byRatios := slices.Min(ends) > 0 && slices.Max(ends) > 8*slices.Min(ends)
	if byRatios {
		setLog(&axis)
	}
	fit(&axis, 0.06, ends)
	return span(axis.Min, axis.Max, byRatios)
}

// positions returns where to plot a sample: each value at the middle of its step of the
// empirical distribution, which for censored data is Turnbull's.
func positions(ctx context.Context, data core.Data) (x, p []float64) {
	var rows []npmle.Row
	for i, v := range valuesOf(data) {
		if v.IsExact() {
			v.Left = math.Nextafter(v.Left, math.Inf(-1))
		}
		rows = append(rows, npmle.Row{Left: v.Left, Right: v.Right, Freq: data.Freq[i]})
	}
	if rows == nil {
		return nil, nil
	}
	e, err := npmle.Fit(ctx, rows)
	for j := 0; j < len(e.Right) && err == nil; j++ {
		switch exact := e.Right[j] == math.Nextafter(e.Left[j], math.Inf(1)); {
		case exact:
			x, p = append(x, e.Right[j]), append(p, e.CDF[j]+e.Mass(j)/2)
		case e.Mass(j) > 1e-6 && e.CDF[j+1] < 1-1e-9: // F is known only at the interval's end
			x, p = append(x, e.Right[j]), append(p, e.CDF[j+1])
		}
	}
	return x, p
}

func probits(p []float64) []float64 {
	z := make([]float64, len(p))
	for i := range p {
		if z[i] = math.NaN(); !math.IsNaN(p[i]) {
			z[i] = distuv.UnitNormal.Quantile(min(max(p[i], 0), 1))
		}
	}
	return z
}

// probabilityPlot draws the data against the band of the fitted distribution. Its scale
// stretches the tails, where a wrong model shows first.
func probabilityPlot(ctx context.Context, r *host.Result, t host.Table) []Figure {
	f := Figure{Title: "The data against the fitted distribution", tables: []string{"probability", "parameters", "quantiles"}}
	p, all := newPanel(valueName(r), "share at most that value (normal scale)"), seriesOf(t)
	if isLadder(t.Numbers("at")) {
		setLog(&p.X)
	}
	var heights []float64
	for i, s := range all {
		x, shares := positions(ctx, r.Samples[i].Data)
		if x == nil || t.Name != "cdf" {
			return nil
		}
		at, pen, kept := s.Numbers("at"), penOf(i), evenly(len(x), 1000)
		points := host.Table{Columns: []core.Column{{Name: "x", Numbers: x}, {Name: "z", Numbers: probits(shares)}}}.Pick(kept)
		heights = append(heights, points.Numbers("z")...)

		p.Add(band{at, probits(s.Numbers("lower")), probits(s.Numbers("upper")), pen.tint(0.22)})
		f.add(p, joined(s.label, "fitted"), line{at, probits(s.Numbers("estimate")), pen.line(1.4)})
		if len(all) == 1 {
			f.explain(limitsLabel(r.Settings), band{fill: pen.tint(0.22)})
			for _, edge := range []string{"band_lower", "band_upper"} {
				f.add(p, "simultaneous band", line{at, probits(s.Numbers(edge)), draw.LineStyle{Color: pen.colour, Width: 0.8, Dashes: dotted}})
			}
			pen.colour = ink
		}
		f.add(p, joined(s.label, "data"), dots{points.Numbers("x"), points.Numbers("z"), glyph(pen.colour, draw.CircleGlyph{}, len(kept))})
	}
	f.explain(limitsLabel(r.Settings), band{fill: pen{colour: grey}.tint(0.22)})
	fit(&p.X, 0, t.Numbers("at"))
	fit(&p.Y, 0.08, heights, []float64{-1.3, 1.3})

	shares := []float64{1e-5, 0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 0.99999}
	ticks := ticksAt(shares)
	for i, z := range probits(shares) {
		ticks[i].Value = z
	}
	p.Y.Tick.Marker, f.panels = plot.ConstantTicks(ticks), []*plot.Plot{p}
	return []Figure{f}
}

// valueName returns what the user calls the values.
func valueName(r *host.Result) string {
	if first := r.Samples[0].Columns[0].Name; first != "left" && r.Data.Columns[first] != "1" {
		return r.Data.Columns[first]
	}
	return "value"
}

func joined(group, what string) string {
	if group == "" {
		return what
	}
	return group + ", " + what
}
