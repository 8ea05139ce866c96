package figure

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"os"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// pdfCanvas keeps tints from turning grey. Package vgpdf applies a colour's opacity
// to channels that already have it.
type pdfCanvas struct{ *vgpdf.Canvas }

func (p pdfCanvas) SetColor(c color.Color) {
	if tint, ok := c.(color.NRGBA); ok {
		c = color.RGBA(tint)
	}
	p.Canvas.SetColor(c)
}

// canEmbedFonts reports whether the temporary directory can hold the files through which package vgpdf
// embeds a font. That package panics if it cannot.
func canEmbedFonts() bool {
	const room = 1 << 20 // bytes: for a font, and a compressed copy
	probe, err := os.CreateTemp("", "fidhost")
	if err != nil {
		return false
	}
	_, err = probe.Write(make([]byte, room))
	return errors.Join(err, probe.Close(), os.Remove(probe.Name())) == nil
}

// svgCanvas names fonts of the same widths, for a reader who lacks the one that was measured.
type svgCanvas struct {
	*vgsvg.Canvas
	rigid  bool        // each text is held to its width
	widths []vg.Length // of the texts so far
}

func (s *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	s.widths = append(s.widths, lettering(face.Font.Size).Width(text))
	s.Canvas.FillString(face, at, text)
}

func (s *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := s.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	const style = `style="font-family:Liberation Sans`
	parts := strings.SplitAfter(svg.String(), "<text ")
	for i := 0; s.rigid && i < len(s.widths); i++ {
		parts[i] += fmt.Sprintf(`textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, s.widths[i])
	}
	n, err := io.WriteString(w, strings.ReplaceAll(strings.Join(parts, ""), style, style+",Arial,Helvetica,sans-serif"))
	return int64(n), err
}
