package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/host"
)

func counting(n int) []float64 {
	numbers := make([]float64, n)
	for i := range numbers {
		numbers[i] = float64(i + 1)
	}
	return numbers
}

// caterpillar draws each row's interval and raw value, in order of the estimates.
func caterpillar(r *host.Result, t host.Table) []Figure {
	const most, mostNamed = 200, 25
	t = where(t, func(i int) bool { return !math.IsNaN(t.Numbers("estimate")[i]) })
	if t.Len() == 0 {
		return nil
	}
	f, p := Figure{Title: t.Title, tables: []string{t.Name}}, newPanel("rows, in order of their estimates", cmp.Or(t.Axes[1], "estimate"))
	order, estimates := evenly(t.Len(), t.Len()), t.Numbers("estimate")
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
	t = t.Pick(order)
	t.Columns = append(t.Columns, core.Column{Name: "place", Numbers: counting(t.Len())})
	if t.Len() > most {
		p.X.Label.Text += fmt.Sprintf(" (%d of them, evenly spaced)", most)
	}
	t = t.Pick(evenly(t.Len(), most))

	width := vg.Length(min(max(250/float64(t.Len()), 0.9), 2.2))
	for i, s := range seriesOf(t) {
		place, pen := s.Numbers("place"), penOf(i)
		f.add(p, joined(s.label, "estimate"), dots{place, s.Numbers("estimate"), glyph(pen.colour, draw.CircleGlyph{}, t.Len())})
		if slices.ContainsFunc(s.Numbers("lower"), func(x float64) bool { return !math.IsNaN(x) }) {
			f.add(p, joined(s.label, limitsLabel(r.Settings)), segments{place, s.Numbers("lower"), place, s.Numbers("upper"), draw.LineStyle{Color: pen.tint(0.4), Width: width}})
		}
	}
	if raw := t.Numbers("raw"); raw != nil {
		f.add(p, "raw value", dots{t.Numbers("place"), raw, glyph(ink, draw.CrossGlyph{}, t.Len()/2+1)})
	}
	fit(&p.X, 0.01, []float64{0.5, slices.Max(t.Numbers("place")) + 0.5})
	fit(&p.Y, 0.03, t.Numbers("estimate"), t.Numbers("lower"), t.Numbers("upper"), t.Numbers("raw"))
	if t.Len() <= mostNamed {
		names := t.Texts("label")
		if names == nil {
			names = regress.Labels(core.Column{Numbers: t.Numbers("row")})
		}
		p.X.Tick.Marker = named(t.Numbers("place"), names, 16)
		if len(strings.Join(names, "  ")) > 90 {
			p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
		}
	}
	f.panels = []*plot.Plot{p}
	return []Figure{f}
}

func named(places []float64, names []string, length int) (ticks plot.ConstantTicks) {
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: places[i], Label: short(name, length)})
	}
	return ticks
}

// forest draws any other table, with a line for each row: an interval, or a probability.
func forest(r *host.Result, t host.Table) []Figure {
	const most = 20
	f, p := Figure{Title: t.Title, tables: []string{t.Name}}, newPanel(cmp.Or(t.Axes[1], "value"), "")
	if t.Numbers("at") != nil { // those rows are drawn as curves
		t = where(t, func(i int) bool { return math.IsNaN(t.Numbers("at")[i]) })
	}
	if t.Len() > most {
		f.Title += fmt.Sprintf(" (the first %d of %d)", most, t.Len())
		t = t.Pick(evenly(most, most))
	}
	names, y := make([]string, t.Len()), counting(t.Len())
	slices.Reverse(y)
	for _, key := range t.Columns[:t.Keys] {
		for i, label := range regress.Labels(key) {
			switch {
			case key.Name == "versus":
				names[i] += " minus " + label
			case key.Numbers != nil && label != "NaN":
				names[i] = joined(names[i], key.Name+" "+label)
			case key.Texts != nil:
				names[i] = joined(names[i], label)
			}
		}
	}
	switch pen, estimate, probability := penOf(0), t.Numbers("estimate"), t.Numbers("probability"); {
	case len(probability) > 0:
		p.X.Label.Text = "fiducial probability"
		f.add(p, p.X.Label.Text, segments{make([]float64, len(y)), y, probability, y, pen.line(8)})
		fit(&p.X, 0, []float64{0, 1})
	case slices.ContainsFunc(estimate, isFinite):
		f.add(p, "estimate", dots{estimate, y, glyph(pen.colour, draw.CircleGlyph{}, 1)})
		f.add(p, limitsLabel(r.Settings), segments{t.Numbers("lower"), y, t.Numbers("upper"), y, draw.LineStyle{Color: pen.tint(0.5), Width: 2}})
		fit(&p.X, 0.04, estimate, t.Numbers("lower"), t.Numbers("upper"))
	default:
		return nil
	}
	fit(&p.Y, 0, []float64{0.4, float64(len(y)) + 0.6})
	p.Y.Tick.Marker, f.panels, f.tall = named(y, names, 40), []*plot.Plot{p}, 50+14*vg.Length(len(y))
	return []Figure{f}
}
