package figure

import (
	"context"
	"math"
	"slices"
	"sort"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host"
)

// addSteps draws each group's Kaplan-Meier or Turnbull estimate, with its censoring marks. If it is known
// who is at risk, it gives their numbers below the axis.
func (f *Figure) addSteps(ctx context.Context, p *plot.Plot, r *host.Result, t host.Table) {
	height := func(share float64) float64 {
		if t.Kind == core.SurvivalTable {
			return 1 - share
		}
		return share
	}
	var table riskTable
	for i, sample := range r.Samples {
		units, pen := unitsOf(sample.Data), dataPen(i, len(r.Samples))
		from, conditional := r.Options.Numbers[censor.FromOption().Name]
		if conditional {
			units = censor.Given(units, from)
		}
		if len(units) == 0 {
			continue
		}
		e, err := censor.Likeliest(ctx, units)
		if err != nil {
			return
		}
		x, y := []float64{min(p.X.Min, e.Right[0])}, []float64{height(0)}
		for j, right := range e.Right { // Turnbull's does not say how it rises within an interval
			x, y = append(x, max(e.Left[j], x[0]), right), append(y, height(e.CDF[j]), height(e.CDF[j+1]))
		}
		if last := len(x) - 1; math.IsInf(x[last], 1) {
			x, y = x[:last], y[:last]
		}
		followed := !slices.ContainsFunc(units, func(u censor.Unit) bool { return !u.IsFollowed() })
		p.Add(line{x, y, draw.LineStyle{Color: pen.colour, Width: 0.7}})
		name := "Turnbull"
		if followed {
			name = "Kaplan-Meier"
		}
		f.say("The thin steps are the %s estimate, and a + marks a censored time.", name)
		f.explain(name, line{style: draw.LineStyle{Color: ink, Width: 0.7}})

		censored := slices.DeleteFunc(slices.Clone(units), func(u censor.Unit) bool { return !math.IsInf(u.Right, 1) || u.Left < p.X.Min || u.Left > p.X.Max })
		marks := dots{style: draw.GlyphStyle{Color: pen.colour, Shape: draw.PlusGlyph{}, Radius: 2.5}}
		for _, k := range evenly(len(censored), 300) {
			marks.x, marks.y = append(marks.x, censored[k].Left), append(marks.y, height(e.At(censored[k].Left)))
			f.explain("censored", dots{style: draw.GlyphStyle{Color: ink, Shape: draw.PlusGlyph{}, Radius: 2.5}})
		}
		if p.Add(marks); followed {
			table = append(table, riskRow{sample.Label, censor.Steps(units), penOf(i)})
		}
	}
	const most = 8
	if len(table) == len(r.Samples) && len(table) <= most {
		f.risks = table
	}
}

// riskTable is the numbers at risk, a row for each group.
type riskTable []riskRow

type riskRow struct {
	label string
	steps []censor.Step
	pen   pen
}

const riskLine = 12

func (t riskTable) height() vg.Length { return vg.Length(len(t)+min(len(t), 1)) * riskLine }

// indent is the room that the groups' labels need.
func (t riskTable) indent() (width vg.Length) {
	for _, row := range t {
		width = max(width, lettering(9).Width(short(row.label, 20))-20)
	}
	return width
}

// at returns how many were at risk just before a time, or at the start just after it.
func (r riskRow) at(time float64) float64 {
	switch k := sort.Search(len(r.steps), func(k int) bool { return r.steps[k].Time >= time }); {
	case k == len(r.steps):
		return 0
	case k == 0 && r.steps[0].Time == time:
		return r.steps[0].After()
	default:
		return r.steps[k].AtRisk
	}
}

// draw writes the table in c, under the ticks of a panel whose data are in another canvas.
func (t riskTable) draw(c, data draw.Canvas, p *plot.Plot) {
	y := c.Max.Y - riskLine
	c.FillText(lettering(9), vg.Point{X: c.Min.X, Y: y}, "Number at risk")
	for _, row := range t {
		style := lettering(9)
		if y -= riskLine; len(t) > 1 {
			style.Color = row.pen.colour
		}
		c.FillText(style, vg.Point{X: c.Min.X, Y: y}, short(row.label, 20))
		style.XAlign = draw.XCenter
		for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
			if tick.Label != "" && p.X.Min <= tick.Value && tick.Value <= p.X.Max {
				c.FillText(style, vg.Point{X: place(data, p, tick.Value, 0).X, Y: y}, strconv.FormatFloat(row.at(tick.Value), 'f', 0, 64))
			}
		}
	}
}
