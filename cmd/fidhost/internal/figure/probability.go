package figure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host"
)

// unitsOf returns a sample's rows, or nil if it is not one measurement a row, perhaps censored.
func unitsOf(data core.Data) []censor.Unit {
	if len(data.Columns) == 1 && data.Columns[0].Numbers != nil {
		data.Columns = []core.Column{{Name: "x", Numbers: data.Columns[0].Numbers}}
	}
	roles := 0
	for _, c := range data.Columns {
		if c.Role == "" && c.Name != censor.Entry().Name {
			roles++
		}
	}
	has := func(role string) bool { return data.Numbers(role) != nil }
	censored := has("left") && has("right") || has("time") && (has("status") || has("occurred"))
	if plain := roles == 1 && has("x"); !plain && (!censored || roles > 2) {
		return nil
	}
	intervals, err := censor.Read(data)
	if err != nil {
		return nil
	}
	origin := math.Inf(-1)
	if censor.CheckNotNegative(intervals) == nil {
		origin = 0
	}
	units, _ := censor.Units(data, intervals, origin) // nil if the model takes its entries otherwise
	return units
}

// spanOfData returns a grid a little wider than the values of a result, or nil if it has none.
func spanOfData(r *host.Result) []float64 {
	var ends []float64
	for _, sample := range r.Samples {
		for _, v := range unitsOf(sample.Data) {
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
	byRatios := slices.Min(ends) > 0 && (slices.Max(ends) > 8*slices.Min(ends) || paperOf(r).log)
	if byRatios {
		setLog(&axis)
	}
	fit(&axis, 0.06, ends)
	at := span(axis.Min, axis.Max, byRatios)
	for k := 0; k < outerPoints && at != nil && r.Settings.Quantiles != nil; k++ {
		spans := 0.03 * math.Pow(1.3, float64(k))
		below, above := axis.Min-spans*(axis.Max-axis.Min), axis.Max+spans*(axis.Max-axis.Min)
		if ratio := math.Pow(axis.Max/axis.Min, spans); byRatios {
			below, above = max(axis.Min/ratio, 1e-300), min(axis.Max*ratio, 1e300)
		}
		at = append(at, below, above)
	}
	return at
}

// outerPoints lie on each side of the data, in case a quantile that is to be marked does.
const outerPoints = 20

// trimmed returns a curve without the outer points that no quantile needs.
func trimmed(r *host.Result, t host.Table) host.Table {
	quantiles, _ := r.Find(core.QuantileTable)
	inner := spanOfData(r)
	if _, reported := curveOf(r); reported || len(inner) <= curvePoints {
		return t
	}
	ends := slices.DeleteFunc(slices.Concat(inner[:curvePoints], quantiles.Numbers("estimate")), math.IsNaN)
	all := slices.Sorted(slices.Values(inner))
	first, _ := slices.BinarySearch(all, slices.Min(ends))
	last, _ := slices.BinarySearch(all, slices.Max(ends))
	from, to := all[max(first-1, 0)], all[min(last, len(all)-1)]
	return where(t, func(i int) bool { return from <= t.Numbers("at")[i] && t.Numbers("at")[i] <= to })
}

// positions returns where to plot a sample: each value at the middle of its step of the
// empirical distribution, which for censored data is Turnbull's.
func positions(ctx context.Context, units []censor.Unit) (x, p []float64) {
	if units == nil {
		return nil, nil
	}
	e, err := censor.Likeliest(ctx, units)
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

// probabilityPlot draws the data against the band of the fitted distribution, on that one's own
// paper. It stretches the tails, where a wrong model shows first.
func probabilityPlot(ctx context.Context, r *host.Result, t host.Table) []Figure {
	f := Figure{Title: "The data against the fitted distribution", serves: []core.TableKind{core.ParameterTable, core.QuantileTable}}
	paper, all := paperOf(r), seriesOf(t)
	if _, conditional := r.Options.Numbers[censor.FromOption().Name]; conditional || t.Kind != core.CDFTable && t.Kind != core.SurvivalTable {
		return nil
	}
	p := paper.panel(valueName(r), t.Numbers("at"))
	heightsOf := func(s series, column string) []float64 {
		shares := slices.Clone(s.Numbers(column))
		for i := 0; t.Kind == core.SurvivalTable && i < len(shares); i++ {
			shares[i] = 1 - shares[i]
		}
		return paper.heights(shares)
	}
	f.sayBand(r.Settings)
	var heights []float64
	for i, s := range all {
		units := unitsOf(r.Samples[i].Data)
		if units == nil {
			return nil
		}
		at, pen := paper.places(s.Numbers("at")), penOf(i)
		p.Add(band{at, heightsOf(s, "lower"), heightsOf(s, "upper"), pen.tint(0.22)})
		f.add(p, joined(s.label, "fitted"), line{at, heightsOf(s, "estimate"), pen.line(1.4)})
		if len(all) == 1 {
			f.explain(limitsLabel(r.Settings), band{fill: pen.tint(0.22)})
			f.addDotted(p, r.Settings, at, heightsOf(s, "band_lower"), heightsOf(s, "band_upper"))
			pen.colour = ink
		}
		heights = append(heights, f.addPositions(ctx, p, paper, units, joined(s.label, "data"), pen)...)
	}
	f.explain(limitsLabel(r.Settings), band{fill: pen{colour: grey}.tint(0.22)})
	fit(&p.X, 0, paper.places(t.Numbers("at")))
	quantiles, _ := r.Find(core.QuantileTable)
	fit(&p.Y, 0.08, heights, paper.heights([]float64{0.1, 0.9}), paper.heights(quantiles.Numbers("p")))
	if quantiles.Numbers("p") != nil {
		f.markQuantiles(p, paper, quantiles, "quantile")
	}
	f.panels = []*plot.Plot{p}
	return []Figure{f}
}

// addPositions draws a sample on a paper, and returns the heights.
func (f *Figure) addPositions(ctx context.Context, p *plot.Plot, paper paper, units []censor.Unit, label string, pen pen) []float64 {
	x, shares := positions(ctx, units)
	if x == nil {
		return nil
	}
	points := host.Table{Columns: []core.Column{{Name: "x", Numbers: paper.places(x)}, {Name: "y", Numbers: paper.heights(shares)}}}.Pick(evenly(len(x), 1000))
	f.say("The dots are the data. If the model is right they follow the line; a bend or a stray end speaks against it.")
	f.add(p, label, dots{points.Numbers("x"), points.Numbers("y"), glyph(pen.colour, draw.CircleGlyph{}, points.Len())})
	return points.Numbers("y")
}

func (f *Figure) markQuantiles(p *plot.Plot, paper paper, t host.Table, name string) {
	all := seriesOf(t)
	for i, s := range all {
		s.Table = where(s.Table, func(i int) bool { x := paper.places(s.Numbers("estimate"))[i]; return p.X.Min <= x && x <= p.X.Max })
		if s.Len() == 0 {
			continue
		}
		colour := dataPen(i, len(all)).colour
		x, y := paper.places(s.Numbers("estimate")), paper.heights(s.Numbers("p"))
		p.Add(segments{x, slices.Repeat([]float64{math.Inf(-1)}, len(x)), x, y, draw.LineStyle{Color: grey, Width: 0.6, Dashes: dotted}})
		p.Add(segments{paper.places(s.Numbers("lower")), y, paper.places(s.Numbers("upper")), y, draw.LineStyle{Color: colour, Width: 1.2}})
		p.Add(dots{x, y, draw.GlyphStyle{Color: colour, Shape: draw.BoxGlyph{}, Radius: 3}})
		f.explain(name+" and its limits", dots{style: draw.GlyphStyle{Color: ink, Shape: draw.BoxGlyph{}, Radius: 3}})
		f.say("A square marks the %s, and its bar gives the limits.", name)
	}
}

func joined(group, what string) string {
	if group == "" {
		return what
	}
	return group + ", " + what
}
