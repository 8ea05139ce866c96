package figure

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/host"
)

// curve draws a function with its bands, and the differences between its groups. Any raw values
// come from the coarse table, whose points are those of the data.
func curve(ctx context.Context, r *host.Result, t, coarse host.Table) []Figure {
	f := Figure{Title: t.Title, tables: []string{t.Name, "quantiles"}}
	if t.Name == "curve" {
		f.tables = append(f.tables, "parameters", "calibration", "residuals")
	}
	p := f.curvePanel(r, t, t.Axes)
	f.addScatter(p, r)
	if t.Numbers("npmle") != nil && len(r.Samples) > 0 && unitsOf(r.Samples[0].Data) != nil {
		p.X.Label.Text = cmp.Or(r.Data.Columns["time"], r.Data.Columns["x"], p.X.Label.Text)
		if _, isLog := p.X.Scale.(plot.LogScale); !isLog && p.X.Min < (p.X.Max-p.X.Min)/10 {
			p.X.Min = 0
		}
		f.addSteps(ctx, p, r, t)
	}
	for i, s := range seriesOf(coarse) {
		pen := penOf(i)
		if s.label == "" {
			pen.colour = ink
		}
		if raw := s.Numbers("raw"); slices.ContainsFunc(raw, isFinite) {
			f.add(p, joined(s.label, "data"), dots{s.Numbers("at"), raw, glyph(pen.tint(0.7), draw.CircleGlyph{}, len(raw))})
		}
	}
	figures := []Figure{f}

	if all, ok := r.Table("differences"); ok && all.Numbers("at") != nil {
		if d := where(all, func(i int) bool { return all.Texts("name")[i] == t.Name }); d.Len() > 0 {
			f := Figure{Title: all.Title, tables: []string{t.Name, all.Name}}
			p := f.curvePanel(r, d, [2]string{t.Axes[0], "difference in " + cmp.Or(t.Axes[1], t.Name)})
			p.Add(line{[]float64{p.X.Min, p.X.Max}, []float64{0, 0}, draw.LineStyle{Color: grey, Width: 0.6}})
			figures = append(figures, f)
		}
	}
	return figures
}

func (f *Figure) curvePanel(r *host.Result, t host.Table, axes [2]string) *plot.Plot {
	const crowd = 3 // series, past which more than one band for each is a blur
	p, all := newPanel(cmp.Or(axes[0], "at"), cmp.Or(axes[1], "estimate")), seriesOf(t)
	if isLadder(t.Numbers("at")) {
		setLog(&p.X)
	}
	fit(&p.X, 0, t.Numbers("at"))
	fit(&p.Y, 0.02, t.Numbers("estimate"), t.Numbers("lower"), t.Numbers("upper"), t.Numbers("band_lower"), t.Numbers("band_upper"), t.Numbers("raw"))
	if t.Texts("versus") == nil && p.Y.Min > -0.03 && p.Y.Max < 1.03 && p.Y.Max-p.Y.Min > 0.5 {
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
	for i, s := range all {
		at, pen := s.Numbers("at"), penOf(i)
		for _, edge := range []string{"band_lower", "band_upper"} {
			if s.Numbers(edge) != nil && len(all) <= crowd {
				p.Add(line{at, s.Numbers(edge), draw.LineStyle{Color: pen.colour, Width: 0.8, Dashes: dotted}})
				f.explain("simultaneous band", line{style: draw.LineStyle{Color: key.colour, Width: 0.8, Dashes: dotted}})
			}
		}
		if npmle := s.Numbers("npmle"); slices.ContainsFunc(npmle, isFinite) && len(all) == 1 && (len(r.Samples) == 0 || unitsOf(r.Samples[0].Data) == nil) {
			f.add(p, "maximum likelihood", line{at, npmle, draw.LineStyle{Color: ink, Width: 0.7}})
		}
		p.Add(line{at, s.Numbers("estimate"), pen.line(1.6)})
	}
	f.panels = append(f.panels, p)
	return p
}
