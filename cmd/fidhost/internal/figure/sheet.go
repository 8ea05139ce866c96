package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fidhost/fidhost/core"
)

// Format is a kind of image file.
type Format string

// The formats, as their extensions.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
	PDF Format = ".pdf"

	// Page is SVG for a web page. Its texts keep their lengths in whatever font the reader has.
	Page Format = ".html"
)

// The measures of a sheet, in points.
const (
	pageWidth  = 6.5 * vg.Inch // of a journal
	margin     = 8
	lineHeight = 15
	thumbWidth = 20
	leastPanel = 95 // in height
)

// Write draws figures one below another, on a sheet of a size. It returns any warnings.
func Write(w io.Writer, format Format, size Size, figures ...Figure) (warnings []string, err error) {
	width := cmp.Or(size.Width, pageWidth)
	layouts, height, scale, err := arrange(figures, width, size.Height)
	if err != nil {
		return nil, err
	} else if len(layouts) < len(figures) {
		warnings = []string{fmt.Sprintf("the size has no room for %q or anything below it; give the width alone to have all", figures[len(layouts)].Title)}
	}

	letters := new(outliner)
	var canvas vg.CanvasWriterTo = letters
	switch format {
	case PDF:
		letters.CanvasWriterTo, letters.all = pdfCanvas{vgpdf.New(width, height)}, !canEmbedFonts()
	case SVG, Page:
		canvas = &svgCanvas{Canvas: vgsvg.New(width, height), rigid: format == Page}
	default:
		letters.CanvasWriterTo = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(300))}
	}
	sheet := draw.New(canvas)
	band{fill: color.White}.Thumbnail(&sheet)
	sheet = draw.Crop(sheet, margin, -margin, 0, -margin)
	for _, l := range layouts {
		sheet.Min.Y = sheet.Max.Y - l.words() - scale*l.panelsHeight
		l.draw(sheet)
		sheet.Max.Y = sheet.Min.Y - margin
	}
	if lost := letters.lost; lost != nil {
		warnings = append(warnings, fmt.Sprintf("the figure lacks some letters or has them out of shape (%s); install a font that has them, "+
			"or save it as .svg, whose text is set by the program that shows it", string(lost[:min(len(lost), 10)])))
	}
	_, err = canvas.WriteTo(w)
	return warnings, err
}

// arrange lays out as many figures as a height has room for, or all if it is 0. It returns the
// sheet's height, and the factor by which the panels are stretched to fill it.
func arrange(figures []Figure, width, height vg.Length) (layouts []layout, _, scale vg.Length, err error) {
	var words, panels, least vg.Length = margin, 0, 0
	for _, f := range figures {
		l := f.layOut(width - 2*margin)
		least = max(least, min(leastPanel*vg.Length(l.tiles.Rows)/l.panelsHeight, 1))
		needed := words + l.words() + margin + least*(panels+l.panelsHeight)
		if height > 0 && needed > height && layouts == nil {
			return nil, 0, 0, core.Refuse("--size: the figure needs a height of %.1f inches or more; give that, or the width alone", math.Ceil(10*float64(needed/vg.Inch))/10)
		} else if height > 0 && needed > height {
			break
		}
		layouts, words, panels = append(layouts, l), words+l.words()+margin, panels+l.panelsHeight
	}
	height = cmp.Or(height, words+panels)
	return layouts, height, (height - words) / panels, nil
}

// layout is a figure at a width.
type layout struct {
	Figure
	titleLines   []string
	legendLines  [][]entry
	tiles        draw.Tiles
	panelsHeight vg.Length // unless the sheet's height is given
}

func (f Figure) layOut(width vg.Length) layout {
	l := layout{Figure: f}
	for _, word := range strings.Fields(short(f.Title, 250)) {
		if last := len(l.titleLines) - 1; last >= 0 && lettering(11).Width(l.titleLines[last]+" "+word) <= width {
			l.titleLines[last] += " " + word
		} else {
			l.titleLines = append(l.titleLines, word)
		}
	}
	used := width
	for _, e := range f.legend {
		if used += e.width(); used > width+12 {
			l.legendLines, used = append(l.legendLines, nil), e.width()
		}
		l.legendLines[len(l.legendLines)-1] = append(l.legendLines[len(l.legendLines)-1], e)
	}

	const narrowest = 140
	n := len(f.panels)
	columns := min(n, max(int(width/narrowest), 1))
	if n == 4 || f.tall > 0 {
		columns = min(columns, 2)
	}
	l.tiles = draw.Tiles{Cols: columns, Rows: (n + columns - 1) / columns, PadX: 14, PadY: 10, PadTop: 4, PadRight: 4}
	height := cmp.Or(f.tall, min(max(0.58*width/vg.Length(columns), 130), 400))
	if f.panels[0].Title.Text != "" && f.tall == 0 {
		height += lineHeight
	}
	l.panelsHeight = vg.Length(l.tiles.Rows) * (height + l.tiles.PadY)
	return l
}

func (e entry) width() vg.Length { return thumbWidth + lettering(9).Width(e.label) + 16 }

// words returns the height of all but the panels.
func (l layout) words() vg.Length {
	return vg.Length(len(l.titleLines)+len(l.legendLines))*lineHeight + l.risks.height()
}

func (l layout) draw(c draw.Canvas) {
	for _, text := range l.titleLines {
		c.Max.Y -= lineHeight
		c.FillText(lettering(11), vg.Point{X: c.Min.X, Y: c.Max.Y + 3}, text)
	}
	for _, entries := range l.legendLines {
		c.Max.Y -= lineHeight
		x := c.Min.X
		for _, e := range entries {
			thumb := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: c.Max.Y + 3}, Max: vg.Point{X: x + thumbWidth, Y: c.Max.Y + 11}}}
			e.mark.Thumbnail(&thumb)
			c.FillText(lettering(9), vg.Point{X: x + thumbWidth + 4, Y: c.Max.Y + 2}, e.label)
			x += e.width()
		}
	}
	below := c
	c = draw.Crop(c, l.risks.indent(), 0, l.risks.height(), 0)
	for i, panel := range l.panels {
		p, tile := *panel, l.tiles.At(c, i%l.tiles.Cols, i/l.tiles.Cols)
		size := tile.Size()
		p.X.Tick.Marker = spaced{p.X.Tick.Marker, size.X - 45, true}
		p.Y.Tick.Marker = spaced{p.Y.Tick.Marker, size.Y - 40, false}
		shrink(&p.X.Label.TextStyle, &p.X.Label.Text, size.X-30)
		shrink(&p.Y.Label.TextStyle, &p.Y.Label.Text, size.Y-50)
		shrink(&p.Title.TextStyle, &p.Title.Text, size.X)
		if p.Draw(tile); l.risks != nil {
			below.Max.Y = c.Min.Y
			l.risks.draw(below, p.DataCanvas(tile), &p)
		}
	}
}

// shrink makes a label fit some room, in smaller letters or else by cutting it short.
func shrink(style *draw.TextStyle, label *string, room vg.Length) {
	const smallest = 7
	width := func() vg.Length { return lettering(style.Font.Size).Width(*label) }
	if width() > room {
		style.Font.Size = max(style.Font.Size*room/width()-0.05, smallest)
	}
	for n := len([]rune(*label)) - 1; width() > room && n > 4; n-- {
		*label = short(*label, n)
	}
}

// spaced leaves out some numbered ticks if their labels would touch.
type spaced struct {
	ticker   plot.Ticker
	room     vg.Length
	sideways bool
}

func (s spaced) Ticks(lo, hi float64) []plot.Tick {
	ticks, each := s.ticker.Ticks(lo, hi), vg.Length(14)
	if _, named := s.ticker.(plot.ConstantTicks); named {
		return ticks
	}
	ticks = slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < lo-1e-9*(hi-lo) || t.Value > hi+1e-9*(hi-lo) })
	for i := 0; s.sideways && i < len(ticks); i++ {
		each = max(each, lettering(9).Width(ticks[i].Label)+8)
	}
	every := min(int(math.Ceil(float64(vg.Length(len(ticks))*each/max(s.room, 1)))), len(ticks)-1)
	if every < 2 {
		return ticks
	}
	var kept []plot.Tick
	for i := max(0, slices.IndexFunc(ticks, func(t plot.Tick) bool { return t.Value == 0 })) % every; i < len(ticks); i += every {
		kept = append(kept, ticks[i])
	}
	return kept
}
