package figure

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/host"
)

// palette is Okabe and Ito's, which readers with any common colour blindness tell apart.
var palette = []color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

var (
	ink  = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	grey = color.NRGBA{0x70, 0x70, 0x70, 0xff}

	dotted = []vg.Length{1, 2}
	dashes = [][]vg.Length{nil, {6, 2.5}, {2.5, 2}, {7, 2, 2, 2}, {10, 3}}
)

// pen is how one series is drawn. Its dashes set it apart in grey print too.
type pen struct {
	colour color.NRGBA
	dashes []vg.Length
}

func penOf(series int) pen { return pen{palette[series%len(palette)], dashes[series%len(dashes)]} }

func (p pen) tint(opacity float64) color.NRGBA {
	p.colour.A = uint8(255 * opacity)
	return p.colour
}

func (p pen) line(width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: p.colour, Width: width, Dashes: p.dashes}
}

func lettering(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: typesetter{text.Plain{Fonts: font.DefaultCache}}}
}

// short makes a user's or a plugin's text fit a figure.
func short(text string, most int) string {
	if runes := []rune(render.OneLine(text)); len(runes) > most {
		return string(runes[:most-3]) + "..."
	}
	return render.OneLine(text)
}

func newPanel(x, y string) *plot.Plot {
	p := plot.New()
	for axis, label := range map[*plot.Axis]string{&p.X: x, &p.Y: y} {
		axis.Label.Text, axis.Label.Padding = short(label, longestLabel), 4
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = lettering(10).Font, lettering(9).Font
		axis.Label.TextStyle.Handler, axis.Tick.Label.Handler = lettering(10).Handler, lettering(9).Handler
		axis.Padding, axis.Tick.Length, axis.Tick.Marker = 4, 4, plot.TickerFunc(roundTicks)
	}
	p.Title.TextStyle.Font, p.Title.TextStyle.Handler, p.Title.Padding = lettering(10).Font, lettering(10).Handler, 3
	lines := plotter.NewGrid()
	lines.Horizontal = draw.LineStyle{Color: color.Gray{0xe8}, Width: 0.5}
	lines.Vertical = lines.Horizontal
	p.Add(lines)
	return p
}

func limitsLabel(s host.Settings) string {
	if s.Side != host.Both {
		return fmt.Sprintf("%.10g%% %s limit", 100*s.Level, s.Side)
	}
	return fmt.Sprintf("%.10g%% limits", 100*s.Level)
}
