package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host"
)

// hasResiduals reports whether a result is of measurements against covariates, and has no paper of its own.
func hasResiduals(r *host.Result) bool {
	t, _ := r.Find(core.ParameterTable)
	return len(r.Samples) > 0 && t.Paper == "" && unitsOf(r.Samples[0].Data) != nil &&
		slices.ContainsFunc(r.Samples[0].Columns, func(c core.Column) bool { return c.Role != "" })
}

// scatterOf returns a group's only covariate and its values, or nil.
func scatterOf(r *host.Result, group int) ([]float64, []censor.Unit) {
	if !hasResiduals(r) {
		return nil, nil
	}
	data := r.Samples[group].Data
	if covariates := slices.DeleteFunc(slices.Clone(data.Columns), func(c core.Column) bool { return c.Role == "" }); len(covariates) == 1 {
		return covariates[0].Numbers, unitsOf(data)
	}
	return nil, nil
}

// spanOfCovariate is spaced by ratios if the covariate's own values are, as doses often are.
func spanOfCovariate(r *host.Result) []float64 {
	var all []float64
	for i := range r.Samples {
		x, _ := scatterOf(r, i)
		all = append(all, x...)
	}
	return span(slices.Min(all), slices.Max(all), isLadder(all) && slices.Max(all) > 100*slices.Min(all))
}

// dataPen is for the data of one of some groups.
func dataPen(group, groups int) pen {
	if groups == 1 {
		return pen{colour: ink}
	}
	return penOf(group)
}

// addScatter draws the data about a curve. A censored value is a ring at its nearer end.
func (f *Figure) addScatter(p *plot.Plot, r *host.Result) {
	heights := []float64{p.Y.Min, p.Y.Max}
	for i, sample := range r.Samples {
		x, units := scatterOf(r, i)
		if x == nil {
			return
		}
		colour := dataPen(i, len(r.Samples)).tint(0.8)
		exact, censored := dots{style: glyph(colour, draw.CircleGlyph{}, len(x))}, dots{style: glyph(colour, draw.RingGlyph{}, len(x))}
		for _, k := range evenly(len(x), 2000) {
			d := &censored
			if units[k].IsExact() {
				d = &exact
			}
			d.x, d.y = append(d.x, x[k]), append(d.y, units[k].Last())
		}
		if f.add(p, joined(sample.Label, "data"), exact); censored.x != nil {
			f.say("A ring is a censored value.")
			f.add(p, joined(sample.Label, "censored"), censored)
		}
		f.say("The dots are the data.")
		heights = slices.Concat(heights, exact.y, censored.y)
	}
	fit(&p.Y, 0.02, heights)
	p.X.Label.Text, p.Y.Label.Text = cmp.Or(r.Data.Columns[r.Samples[0].Columns[len(r.Samples[0].Columns)-1].Role], p.X.Label.Text), valueName(r)
}

// residuals draws each row's against its fitted value. A right model leaves a level band, mostly within 2 of 0.
func residuals(r *host.Result) []Figure {
	t, ok := r.Find(core.ResidualTable)
	if !ok || !slices.ContainsFunc(t.Column(core.ResidualColumn).Numbers, isFinite) {
		return nil
	}
	f, p := Figure{Title: "Residuals, as normal scores", table: t.Name, serves: []core.TableKind{core.ParameterTable, core.CurveTable}, tall: 140}, newPanel("fitted "+valueName(r), "residual")
	fit(&p.X, 0.03, t.Column(core.FittedColumn).Numbers)
	fit(&p.Y, 0.05, t.Column(core.ResidualColumn).Numbers, []float64{-2, 2})
	p.Add(line{[]float64{p.X.Min, p.X.Max}, []float64{0, 0}, draw.LineStyle{Color: grey, Width: 0.6}})
	for i, s := range seriesOf(t) {
		s.Table = s.Pick(evenly(s.Len(), 2000))
		colour := dataPen(i, len(r.Samples)).tint(0.8)
		f.add(p, s.label, dots{s.Column(core.FittedColumn).Numbers, s.Column(core.ResidualColumn).Numbers, glyph(colour, draw.CircleGlyph{}, s.Len())})
	}
	f.say("Each dot is how far a row lies from the fit. If the model is right they form a level band, with about 19 in 20 between -2 and 2.")
	f.panels = []*plot.Plot{p}
	return []Figure{f}
}
