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

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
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

// caterpillar draws each row's interval and raw value, in order of the estimates. Of very many it
// draws an even sample, and then those that stand out.
func caterpillar(r *host.Result, t host.Table) []Figure {
	const most, mostOutstanding, extremes = 200, 100, 15
	t = where(t, func(i int) bool { return !math.IsNaN(t.Numbers("estimate")[i]) })
	n := t.Len()
	if n == 0 {
		return nil
	}
	order, estimates, lower, upper := evenly(n, n), t.Numbers("estimate"), t.Numbers("lower"), t.Numbers("upper")
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
	t = t.Pick(order)
	t.Columns = append(t.Columns, core.Column{Name: "place", Numbers: counting(n)})
	signed := slices.ContainsFunc(lower, func(x float64) bool { return x < 0 && isFinite(x) }) && slices.ContainsFunc(upper, func(x float64) bool { return x > 0 })
	all := ranked(r, t.Pick(evenly(n, most)), t.Title, "rows, in order of their estimates", signed)
	if n <= most {
		return []Figure{all}
	}
	all.panels[0].X.Label.Text += fmt.Sprintf(" (%d of them, evenly spaced)", most)

	title, some := "The rows whose limits leave out 0", where(t, func(i int) bool { return t.Numbers("lower")[i] > 0 || t.Numbers("upper")[i] < 0 })
	label := fmt.Sprintf("all %d such rows", some.Len())
	if !signed || some.Len() == 0 || some.Len() > mostOutstanding {
		title, label = "The lowest and the highest rows", fmt.Sprintf("the %d at each end", extremes)
		some = where(t, func(i int) bool { return i < extremes || i >= n-extremes })
	}
	some.Columns[len(some.Columns)-1].Numbers = counting(some.Len())
	return []Figure{all, ranked(r, some, title, label, signed)}
}

// ranked draws rows at their places, and names them if there is room.
func ranked(r *host.Result, t host.Table, title, label string, signed bool) Figure {
	const mostNamed = 45
	f, p := Figure{Title: title, table: t.Name}, newPanel(label, cmp.Or(t.Axes[1], "estimate"))
	fit(&p.X, 0.01, []float64{0.5, slices.Max(t.Numbers("place")) + 0.5})
	if fit(&p.Y, 0.03, t.Numbers("estimate"), t.Numbers("lower"), t.Numbers("upper"), t.Column(core.RawColumn).Numbers); signed {
		p.Add(line{[]float64{p.X.Min, p.X.Max}, []float64{0, 0}, draw.LineStyle{Color: grey, Width: 0.6}})
	}
	width := vg.Length(min(max(250/float64(t.Len()), 0.9), 2.2))
	for i, s := range seriesOf(t) {
		place, pen := s.Numbers("place"), penOf(i)
		f.add(p, joined(s.label, "estimate"), dots{place, s.Numbers("estimate"), glyph(pen.colour, draw.CircleGlyph{}, t.Len())})
		if slices.ContainsFunc(s.Numbers("lower"), func(x float64) bool { return !math.IsNaN(x) }) {
			f.add(p, joined(s.label, limitsLabel(r.Settings)), segments{place, s.Numbers("lower"), place, s.Numbers("upper"), draw.LineStyle{Color: pen.tint(0.4), Width: width}})
			f.sayBars(r.Settings)
		}
	}
	if raw := t.Column(core.RawColumn).Numbers; raw != nil {
		f.add(p, "raw value", dots{t.Numbers("place"), raw, glyph(ink, draw.CrossGlyph{}, t.Len()/2+1)})
		f.say("A cross is what the row says alone, before it is drawn towards the others.")
	}
	if t.Len() <= mostNamed && (len(r.Data.Groups) <= mostOverlaid || t.Len() <= mostNamed/5) {
		names := t.Column(core.LabelColumn).Texts
		if names == nil {
			names = regress.Labels(core.Column{Numbers: t.Numbers("row")})
		}
		p.X.Tick.Marker = named(t.Numbers("place"), names, 16)
		if render.Width(strings.Join(names, "  ")) > 90 || len(r.Data.Groups) > mostOverlaid {
			p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
		}
	}
	f.panels = []*plot.Plot{p}
	return f
}

func named(places []float64, names []string, length int) (ticks plot.ConstantTicks) {
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: places[i], Label: short(name, length)})
	}
	return ticks
}

// forests draws any other table. Across groups, each named quantity has a panel and a scale of its own.
func forests(r *host.Result, t host.Table) []Figure {
	if t.Numbers("at") != nil { // those rows are drawn as curves
		t = where(t, func(i int) bool { return math.IsNaN(t.Numbers("at")[i]) })
	}
	names := distinct(t.Texts("name"))
	if t.Texts("group") == nil || len(names) == 0 || len(names) > mostPanels || len(names) == t.Len() && len(r.Samples) <= mostOverlaid {
		return forest(r, t)
	}
	f := Figure{Title: t.Title, table: t.Name}
	for _, name := range names {
		some := where(t, func(i int) bool { return t.Texts("name")[i] == name }).Without("name")
		some.Axes[1] = name
		for _, one := range forest(r, some) {
			f.addPanel(one, "")
			f.Title, f.tall = one.Title, max(f.tall, one.tall)
		}
	}
	if f.panels == nil {
		return nil
	}
	return []Figure{f}
}

func distinct(names []string) (firsts []string) {
	for i := 0; i < len(names) && len(firsts) <= mostPanels; i++ {
		if !slices.Contains(firsts, names[i]) {
			firsts = append(firsts, names[i])
		}
	}
	return firsts
}

// forest has a line for each row: an interval, or a probability.
func forest(r *host.Result, t host.Table) []Figure {
	most := 30
	if t.Column(core.ProbabilityColumn).Numbers != nil {
		most = 15
	}
	f, p := Figure{Title: t.Title, table: t.Name}, newPanel(cmp.Or(t.Axes[1], "value"), "")
	if t.Len() > most {
		f.Title += fmt.Sprintf(" (the first %d of %d)", most, t.Len())
		t = t.Pick(evenly(most, most))
	}
	names, y := make([]string, t.Len()), counting(t.Len())
	slices.Reverse(y)
	hasShare := func(i int) bool { return t.Numbers("p") != nil && !math.IsNaN(t.Numbers("p")[i]) }
	for _, key := range t.Columns[:t.Keys] {
		for i, label := range regress.Labels(key) {
			switch {
			case key.Name == "versus":
				names[i] += " minus " + label
			case key.Numbers != nil && label != "NaN":
				names[i] = joined(names[i], render.Heading(t, key)+" "+label)
			case key.Texts != nil && (key.Name != "name" || !hasShare(i)): // a quantile's share names it
				names[i] = joined(names[i], label)
			}
		}
	}
	switch pen, estimate, probability := penOf(0), t.Numbers("estimate"), t.Column(core.ProbabilityColumn).Numbers; {
	case len(probability) > 0:
		p.X.Label.Text = "fiducial probability"
		f.add(p, p.X.Label.Text, segments{make([]float64, len(y)), y, probability, y, pen.line(8)})
		fit(&p.X, 0, []float64{0, 1})
		f.say("The length of a bar is the support that the data give, from 0 to 1.")
	case slices.ContainsFunc(estimate, isFinite):
		f.add(p, "estimate", dots{estimate, y, glyph(pen.colour, draw.CircleGlyph{}, 1)})
		f.add(p, limitsLabel(r.Settings), segments{t.Numbers("lower"), y, t.Numbers("upper"), y, draw.LineStyle{Color: pen.tint(0.5), Width: 2}})
		fit(&p.X, 0.04, estimate, t.Numbers("lower"), t.Numbers("upper"))
		if f.sayBars(r.Settings); t.Kind == core.DifferenceTable {
			fit(&p.X, 0.04, estimate, t.Numbers("lower"), t.Numbers("upper"), []float64{0})
			p.Add(line{[]float64{0, 0}, []float64{0, float64(len(y) + 1)}, draw.LineStyle{Color: grey, Width: 0.6}})
		}
	default:
		return nil
	}
	fit(&p.Y, 0, []float64{0.4, float64(len(y)) + 0.6})
	p.Y.Tick.Marker, f.panels, f.tall = named(y, names, 40), []*plot.Plot{p}, 50+14*vg.Length(len(y))
	return []Figure{f}
}
