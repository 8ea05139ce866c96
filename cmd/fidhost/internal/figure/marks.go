package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The marks differ from package plotter's in taking what a result holds. They leave a gap
// at NaN, and stop at the panel's edge for a value beyond it, which may be infinite.

// place returns where a value is drawn.
func place(c draw.Canvas, p *plot.Plot, x, y float64) vg.Point {
	toX, toY := p.Transforms(&c)
	return vg.Point{X: toX(min(max(x, p.X.Min), p.X.Max)), Y: toY(min(max(y, p.Y.Min), p.Y.Max))}
}

// runs returns the stretches in which no list has a NaN, as their ends.
func runs(lists ...[]float64) (stretches [][2]int) {
	start := 0
	for i := 0; i <= len(lists[0]); i++ {
		if i == len(lists[0]) || slices.ContainsFunc(lists, func(l []float64) bool { return i >= len(l) || math.IsNaN(l[i]) }) {
			if i > start {
				stretches = append(stretches, [2]int{start, i})
			}
			start = i + 1
		}
	}
	return stretches
}

type line struct {
	x, y  []float64
	style draw.LineStyle
}

func (l line) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	reach := 10 * (p.Y.Max - p.Y.Min)
	for _, run := range runs(l.x, l.y) {
		var points []vg.Point
		for i := run[0]; i < run[1]; i++ {
			points = append(points, vg.Point{X: toX(l.x[i]), Y: toY(min(max(l.y[i], p.Y.Min-reach), p.Y.Max+reach))})
		}
		c.StrokeLines(l.style, c.ClipLinesXY(points)...)
	}
}

func (l line) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(l.style, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

type band struct {
	x, lower, upper []float64
	fill            color.Color
}

func (b band) Plot(c draw.Canvas, p *plot.Plot) {
	for _, run := range runs(b.x, b.lower, b.upper) {
		var outline []vg.Point
		for i := run[0]; i < run[1]; i++ {
			outline = append(outline, place(c, p, b.x[i], b.upper[i]))
		}
		for i := run[1] - 1; i >= run[0]; i-- {
			outline = append(outline, place(c, p, b.x[i], b.lower[i]))
		}
		c.FillPolygon(b.fill, outline)
	}
}

func (b band) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(b.fill, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
}

// dots draws a value that is off the scale as a triangle at the edge.
type dots struct {
	x, y  []float64
	style draw.GlyphStyle
}

func (d dots) Plot(c draw.Canvas, p *plot.Plot) {
	for _, run := range runs(d.x, d.y) {
		for i := run[0]; i < run[1]; i++ {
			style := d.style
			if d.y[i] < p.Y.Min || d.y[i] > p.Y.Max || d.x[i] < p.X.Min || d.x[i] > p.X.Max {
				style.Shape, style.Radius = draw.TriangleGlyph{}, 3
			}
			c.DrawGlyphNoClip(style, place(c, p, d.x[i], d.y[i]))
		}
	}
}

func (d dots) Thumbnail(c *draw.Canvas) {
	d.style.Radius = max(d.style.Radius, 2)
	c.DrawGlyphNoClip(d.style, c.Center())
}

// glyph returns a mark whose size suits a number of points.
func glyph(colour color.Color, shape draw.GlyphDrawer, points int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colour, Shape: shape, Radius: vg.Length(min(max(16/math.Sqrt(float64(points)), 0.9), 2.4))}
}

// segments draws a stroke from each (x0, y0) to its (x1, y1).
type segments struct {
	x0, y0, x1, y1 []float64
	style          draw.LineStyle
}

func (s segments) Plot(c draw.Canvas, p *plot.Plot) {
	for _, run := range runs(s.x0, s.y0, s.x1, s.y1) {
		for i := run[0]; i < run[1]; i++ {
			c.StrokeLines(s.style, []vg.Point{place(c, p, s.x0[i], s.y0[i]), place(c, p, s.x1[i], s.y1[i])})
		}
	}
}

func (s segments) Thumbnail(c *draw.Canvas) {
	s.style.Width = min(max(s.style.Width, 1.5), 4)
	line{style: s.style}.Thumbnail(c)
}

type mark interface {
	plot.Plotter
	plot.Thumbnailer
}

// entry is a line of a legend.
type entry struct {
	label string
	mark  plot.Thumbnailer
}

// add draws a mark in a panel. The first with each label goes in the legend.
func (f *Figure) add(p *plot.Plot, label string, m mark) {
	p.Add(m)
	f.explain(label, m)
}

func (f *Figure) explain(label string, m plot.Thumbnailer) {
	if label = short(label, longestLabel); label != "" && !slices.ContainsFunc(f.legend, func(e entry) bool { return e.label == label }) {
		f.legend = append(f.legend, entry{label, m})
	}
}
