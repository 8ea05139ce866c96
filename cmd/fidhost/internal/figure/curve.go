package figure

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// curve draws a function with its bands and the data. Any raw values come from the coarse table,
// whose points are those of the data.
func curve(ctx context.Context, r *host.Result, t, coarse host.Table) Figure {
	f := Figure{Title: t.Title, table: t.Name, serves: []core.TableKind{core.QuantileTable}}
	if t.Kind == core.CurveTable {
		f.serves = append(f.serves, core.ParameterTable, core.PlainTable, core.ResidualTable)
	}
	p := f.curvePanel(r, t, t.Axes)
	f.addScatter(p, r)
	f.addRawShares(p, r)
	if t.Column(core.LikeliestColumn).Numbers != nil && len(r.Samples) > 0 && unitsOf(r.Samples[0].Data) != nil {
		if !isLog(p.X) && p.X.Min < (p.X.Max-p.X.Min)/10 {
			p.X.Min = 0
		}
		f.addSteps(ctx, p, r, t)
	}
	for i, s := range seriesOf(coarse) {
		pen := dataPen(i, len(r.Samples))
		if raw := s.Column(core.RawColumn).Numbers; slices.ContainsFunc(raw, isFinite) {
			f.add(p, joined(s.label, "data"), dots{s.Numbers("at"), raw, glyph(pen.tint(0.7), draw.CircleGlyph{}, len(raw))})
			f.say("The dots are the data.")
		}
	}
	f.markAnswers(p, r, t.Kind)
	return f
}

// markAnswers marks on a curve of shares where it reaches those that were reported.
func (f *Figure) markAnswers(p *plot.Plot, r *host.Result, kind core.TableKind) {
	plain := paper{height: func(share float64) float64 { return share }}
	if kind == core.SurvivalTable {
		plain.height = func(share float64) float64 { return 1 - share }
	}
	t, _ := r.Find(core.ParameterTable)
	median := t.Landmarks.Median
	ofDoses := kind == core.CurveTable && slices.Contains(t.Texts("name"), median) && p.Y.Min > -0.1 && p.Y.Max < 1.1
	if ofDoses {
		t = where(t, func(i int) bool { return t.Texts("name")[i] == median })
		t.Columns = append(t.Columns, core.Column{Name: "p", Numbers: slices.Repeat([]float64{0.5}, t.Len())})
		f.markQuantiles(p, plain, t, strings.ToUpper(median)) // as in LD50
	}
	if t, ok := r.Find(core.QuantileTable); ok && t.Numbers("row") == nil && (ofDoses || kind != core.CurveTable) {
		f.markQuantiles(p, plain, t, "quantile")
	}
}

// addRawShares draws, beside a deconvolution, the share of units whose raw estimate is at most each value.
func (f *Figure) addRawShares(p *plot.Plot, r *host.Result) {
	for i, sample := range r.Samples {
		if sample.Raw == nil {
			return
		}
		raw, order := slices.Clone(sample.Raw), make([]int, len(sample.Raw))
		floats.Argsort(raw, order)
		shares := make([]float64, len(raw))
		for k, row := range order {
			shares[k] = sample.Freq[row]
		}
		floats.CumSum(shares, shares)
		floats.Scale(1/shares[len(shares)-1], shares)
		x, y := []float64{p.X.Min}, []float64{0}
		for _, k := range evenly(len(raw), 2000) {
			at := min(max(raw[k], p.X.Min), 2*p.X.Max)
			x, y = append(x, at, at), append(y, y[len(y)-1], shares[k])
		}
		p.Add(line{append(x, max(p.X.Max, x[len(x)-1])), append(y, 1), draw.LineStyle{Color: dataPen(i, len(r.Samples)).colour, Width: 0.7}})
		f.explain("raw rates", line{style: draw.LineStyle{Color: ink, Width: 0.7}})
		f.say("The thin steps are the same share of the raw rates, which chance spreads wider.")
	}
}

// differences draws those between the groups' curves.
func differences(r *host.Result, t host.Table) []Figure {
	all, _ := r.Find(core.DifferenceTable)
	if all.Numbers("at") == nil || !slices.Contains(all.Texts("name"), t.Name) {
		return nil
	}
	d := where(all, func(i int) bool { return all.Texts("name")[i] == t.Name })
	f, pairs := Figure{Title: all.Title, table: t.Name, serves: []core.TableKind{core.DifferenceTable}}, seriesOf(d)
	for _, s := range pairs[:min(len(pairs), mostGroupPanels)] {
		var one Figure
		p := one.curvePanel(r, s.Without("group", "versus"), [2]string{t.Axes[0], "difference"})
		fit(&p.Y, 0.02, s.Numbers("lower"), s.Numbers("upper"), s.Numbers("band_lower"), s.Numbers("band_upper"), []float64{0})
		p.Add(line{[]float64{p.X.Min, p.X.Max}, []float64{0, 0}, draw.LineStyle{Color: grey, Width: 0.6}})
		one.say("Where they leave out 0, the groups differ.")
		f.addPanel(one, s.label)
	}
	f.Title = "Differences in the " + cmp.Or(t.Axes[1], t.Name)
	f.shareAxes(len(pairs))
	return []Figure{f}
}

func (f *Figure) curvePanel(r *host.Result, t host.Table, axes [2]string) *plot.Plot {
	p, all := newPanel(cmp.Or(axes[0], "at"), cmp.Or(axes[1], "estimate")), seriesOf(t)
	if isLadder(t.Numbers("at")) {
		setLog(&p.X)
	}
	if fit(&p.X, 0, t.Numbers("at")); !isLog(p.X) {
		p.X.Min, p.X.Max = withEnds(t, p.X.Min, p.X.Max)
	}
	heights := slices.Concat(t.Numbers("estimate"), t.Numbers("lower"), t.Numbers("upper"), t.Column(core.RawColumn).Numbers)
	if len(all) == 1 {
		heights = slices.Concat(heights, t.Numbers("band_lower"), t.Numbers("band_upper"))
	}
	if fit(&p.Y, 0.02, heights); p.Y.Min > -0.03 && p.Y.Max < 1.03 && p.Y.Max-p.Y.Min > 0.5 {
		fit(&p.Y, 0.02, []float64{0, 1}) // it is a share
	}

	for i, s := range all {
		at, pen := s.Numbers("at"), penOf(i)
		f.explain(cmp.Or(s.label, "estimate"), line{style: pen.line(1.6)})
		if s.Len() < 2 {
			p.Add(segments{at, s.Numbers("lower"), at, s.Numbers("upper"), pen.line(1.6)}, dots{at, s.Numbers("estimate"), glyph(pen.colour, draw.CircleGlyph{}, 1)})
		}
		p.Add(band{at, s.Numbers("lower"), s.Numbers("upper"), pen.tint(0.22)})
	}
	key := pen{colour: grey}
	if len(all) == 1 {
		key = penOf(0)
	}
	f.explain(limitsLabel(r.Settings), band{fill: key.tint(0.22)})
	f.sayBand(r.Settings)
	if at := t.Numbers("at"); len(all) == 1 { // the lines of several groups would tangle
		f.addDotted(p, r.Settings, at, t.Numbers("band_lower"), t.Numbers("band_upper"))
		if npmle := t.Column(core.LikeliestColumn).Numbers; slices.ContainsFunc(npmle, isFinite) && (len(r.Samples) == 0 || unitsOf(r.Samples[0].Data) == nil) {
			f.add(p, "maximum likelihood", line{at, npmle, draw.LineStyle{Color: ink, Width: 0.7}})
		}
	}
	for i, s := range all {
		p.Add(line{s.Numbers("at"), s.Numbers("estimate"), penOf(i).line(1.6)})
	}
	f.panels = append(f.panels, p)
	return p
}

// addDotted draws a simultaneous band, if there is one.
func (f *Figure) addDotted(p *plot.Plot, s host.Settings, at, lower, upper []float64) {
	for _, edge := range [][]float64{lower, upper} {
		if edge != nil {
			f.add(p, "simultaneous band", line{at, edge, draw.LineStyle{Color: palette[0], Width: 0.8, Dashes: dotted}})
			f.sayDotted(s)
		}
	}
}

// withEnds widens a range of a curve's points to each end of all that they can be, if that is near.
func withEnds(t host.Table, lo, hi float64) (from, to float64) {
	key := t.Columns[slices.IndexFunc(t.Columns, func(c core.Column) bool { return c.Name == "at" })]
	least, greatest := key.Range.Ends()
	near := (hi - lo) / 2
	if math.Abs(lo-least) <= near {
		lo = least
	}
	if math.Abs(greatest-hi) <= near {
		hi = greatest
	}
	return lo, hi
}
