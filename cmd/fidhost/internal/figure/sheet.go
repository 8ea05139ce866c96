package figure

import (
	"cmp"
	"image/color"
	"io"
	"strings"

	"github.com/mitchellh/go-wordwrap"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of image file.
type Format string

// The formats, as their extensions.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
	PDF Format = ".pdf"
)

// The measures of a sheet, in points. It is as wide as a journal's page.
const (
	sheetWidth = 6.5 * vg.Inch
	margin     = 8
	lineHeight = 15
	thumbWidth = 20
)

// Write draws figures one below another.
func Write(w io.Writer, format Format, figures ...Figure) error {
	height := vg.Length(margin)
	for _, f := range figures {
		height += f.height() + margin
	}
	var canvas vg.CanvasWriterTo
	switch format {
	case PDF:
		canvas = pdfCanvas{vgpdf.New(sheetWidth, height)}
	case SVG:
		canvas = svgCanvas{vgsvg.New(sheetWidth, height)}
	default:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(sheetWidth, height), vgimg.UseDPI(200))}
	}
	sheet := draw.New(canvas)
	band{fill: color.White}.Thumbnail(&sheet)
	sheet = draw.Crop(sheet, margin, -margin, 0, -margin)
	for _, f := range figures {
		sheet.Min.Y = sheet.Max.Y - f.height()
		f.draw(sheet)
		sheet.Max.Y = sheet.Min.Y - margin
	}
	_, err := canvas.WriteTo(w)
	return err
}

func (f Figure) titleLines() []string {
	return strings.Split(wordwrap.WrapString(short(f.Title, 250), 85), "\n")
}

// legendLines breaks the legend where it would leave the sheet.
func (f Figure) legendLines() (lines [][]entry) {
	used := sheetWidth
	for _, e := range f.legend {
		if used += e.width(); used > sheetWidth-2*margin {
			lines, used = append(lines, nil), e.width()
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], e)
	}
	return lines
}

func (e entry) width() vg.Length { return thumbWidth + lettering(9).Width(e.label) + 16 }

// tiles returns how the panels are laid out, and the height of one.
func (f Figure) tiles() (draw.Tiles, vg.Length) {
	n, columns, height := len(f.panels), 3, vg.Length(125)
	switch n {
	case 1:
		columns, height = 1, 260
	case 2, 4:
		columns, height = 2, 150
	}
	return draw.Tiles{Cols: columns, Rows: (n + columns - 1) / columns, PadX: 14, PadY: 10, PadTop: 4, PadRight: 4}, cmp.Or(f.tall, height)
}

func (f Figure) height() vg.Length {
	tiles, height := f.tiles()
	return vg.Length(len(f.titleLines())+len(f.legendLines()))*lineHeight + vg.Length(tiles.Rows)*(height+tiles.PadY) + f.risks.height()
}

func (f Figure) draw(c draw.Canvas) {
	for _, text := range f.titleLines() {
		c.Max.Y -= lineHeight
		c.FillText(lettering(11), vg.Point{X: c.Min.X, Y: c.Max.Y + 3}, text)
	}
	for _, entries := range f.legendLines() {
		c.Max.Y -= lineHeight
		x := c.Min.X
		for _, e := range entries {
			thumb := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: c.Max.Y + 3}, Max: vg.Point{X: x + thumbWidth, Y: c.Max.Y + 11}}}
			e.mark.Thumbnail(&thumb)
			c.FillText(lettering(9), vg.Point{X: x + thumbWidth + 4, Y: c.Max.Y + 2}, e.label)
			x += e.width()
		}
	}
	tiles, _ := f.tiles()
	below := c
	c = draw.Crop(c, f.risks.indent(), 0, f.risks.height(), 0)
	for i, p := range f.panels {
		tile := tiles.At(c, i%tiles.Cols, i/tiles.Cols)
		if p.Draw(tile); f.risks != nil {
			below.Max.Y = c.Min.Y
			f.risks.draw(below, p.DataCanvas(tile), p)
		}
	}
}
