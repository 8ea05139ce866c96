package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/host/study"
)

// Coverage draws each row of a study against its level.
func Coverage(r *study.Report) Figure {
	const most = 150
	f, p := Figure{Title: r.Title}, newPanel("coverage, %", "")
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row study.Row) bool { return math.IsNaN(row.Figures[0].Value) })
	if len(rows) > most {
		f.Title, rows = f.Title+fmt.Sprintf(" (the first %d of %d)", most, len(rows)), rows[:most]
	}
	var names []string
	var y, top, bottom, level, ours, from, to, theirs []float64
	for i, row := range rows {
		c, place := row.Figures[0], float64(len(rows)-i)
		names = append(names, fmt.Sprintf("%s, n = %d, %s", row.Scenario, row.N, row.Target))
		y, top, bottom, level = append(y, place), append(top, place+0.5), append(bottom, place-0.5), append(level, 100*row.Level)
		ours, from, to = append(ours, 100*c.Value), append(from, 100*(c.Value-2*c.Error)), append(to, min(100*(c.Value+2*c.Error), 100))
		theirs = append(theirs, 100*c.Published)
	}
	pen := penOf(0)
	f.add(p, "measured", dots{ours, y, glyph(pen.colour, draw.CircleGlyph{}, 1)})
	f.add(p, "two Monte Carlo errors", segments{from, y, to, y, draw.LineStyle{Color: pen.tint(0.5), Width: 2}})
	f.add(p, "level", segments{level, bottom, level, top, draw.LineStyle{Color: ink, Width: 0.7}})
	if slices.ContainsFunc(theirs, isFinite) {
		f.add(p, "published", dots{theirs, y, glyph(penOf(1).colour, draw.RingGlyph{}, 1)})
	}
	fit(&p.X, 0.03, from, level, theirs, []float64{100})
	fit(&p.Y, 0, top, bottom)
	p.Y.Tick.Marker, f.panels, f.tall = named(y, names, 50), []*plot.Plot{p}, 50+11*vg.Length(len(y))
	return f
}
