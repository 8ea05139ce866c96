package figure

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
)

func has(f *sfnt.Font, r rune) bool {
	index, err := f.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// typesetter measures letters that the built-in font lacks as any font that has them would.
type typesetter struct{ text.Plain }

func (t typesetter) Box(txt string, f font.Font) (width, height, depth vg.Length) {
	width, height, depth = t.Plain.Box(txt, f)
	face := t.Fonts.Lookup(f, f.Size)
	for _, r := range txt {
		if !has(face.Face, r) {
			width += f.Size*[]vg.Length{0, 0.6, 1}[min(render.Width(string(r)), 2)] - face.Width(string(r))
		}
	}
	return width, height, depth
}

func (t typesetter) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	width, _, _ := t.Box(txt, style.Font)
	sin, cos := math.Sincos(style.Rotation)
	at = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(vg.Length(style.XAlign) * width))
	style.XAlign = text.XLeft
	t.Plain.Draw(c, txt, style, at)
}

// outliner draws text that is not ASCII as the outlines of its letters, each from a font that has it.
type outliner struct {
	vg.CanvasWriterTo
	all       bool         // it draws ASCII so too
	installed []*sfnt.Font // those that have served so far
	lost      []rune       // the letters that could not be drawn as they should be
}

// shaped are the scripts whose letters change with their neighbours, or run from the right.
var shaped = []*unicode.RangeTable{unicode.Arabic, unicode.Hebrew, unicode.Devanagari, unicode.Bengali, unicode.Tamil, unicode.Khmer}

func (o *outliner) FillString(face font.Face, at vg.Point, txt string) {
	if !o.all && !strings.ContainsFunc(txt, func(r rune) bool { return r > unicode.MaxASCII }) {
		o.CanvasWriterTo.FillString(face, at, txt)
		return
	}
	for _, r := range txt {
		f := o.fontFor(r, face.Face)
		if (!has(f, r) || unicode.In(r, shaped...)) && !slices.Contains(o.lost, r) {
			o.lost = append(o.lost, r)
		}
		path, advance := outline(f, r, at, face.Font.Size)
		if at.X += advance; path != nil {
			o.Fill(path)
		}
	}
}

// fontFor returns a font that has a letter, or else the usual one.
func (o *outliner) fontFor(r rune, usual *sfnt.Font) *sfnt.Font {
	if has(usual, r) || slices.Contains(o.lost, r) {
		return usual
	}
	if i := slices.IndexFunc(o.installed, func(f *sfnt.Font) bool { return has(f, r) }); i >= 0 {
		return o.installed[i]
	}
	for _, path := range fontFiles() {
		if f := fontWith(r, path); f != nil {
			o.installed = append(o.installed, f)
			return f
		}
	}
	return usual
}

// fontWith returns a font of a file that has the outline of a letter, or nil. It reads the whole file only then.
func fontWith(r rune, path string) *sfnt.Font {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	fonts, err := sfnt.ParseCollectionReaderAt(file)
	for i := 0; err == nil && i < fonts.NumFonts(); i++ {
		f, err := fonts.Font(i)
		if err != nil || !has(f, r) {
			continue
		}
		if drawn, _ := outline(f, r, vg.Point{}, 1); drawn == nil && !unicode.IsSpace(r) { // as in a font of pictures
			continue
		}
		data, _ := os.ReadFile(path) // a failure shows in parsing
		if whole, err := sfnt.ParseCollection(data); err == nil {
			f, _ = whole.Font(i)
			return f
		}
	}
	return nil
}

// fontFiles lists those in the usual places of every system, the plain sans-serif ones first.
var fontFiles = sync.OnceValue(func() (paths []string) {
	home, _ := os.UserHomeDir()
	for _, dir := range []string{
		"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local/share/fonts"), filepath.Join(home, ".fonts"),
		"/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library/Fonts"), filepath.Join(os.Getenv("WINDIR"), "Fonts"),
	} {
		_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error { // most do not exist
			if filepath.IsAbs(path) && slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) {
				paths = append(paths, path)
			}
			return nil
		})
	}
	rank := func(path string) (n int) {
		for word, weight := range map[string]int{"sans": -1, "goth": -1, "bold": 2, "italic": 2, "oblique": 2, "black": 2, "thin": 2, "light": 2, "lastresort": 9} {
			if strings.Contains(strings.ToLower(filepath.Base(path)), word) {
				n += weight
			}
		}
		return n
	}
	slices.SortStableFunc(paths, func(a, b string) int { return rank(a) - rank(b) })
	return paths
})

// outline returns the shape of a letter that starts at a point, and how far on the next one does.
func outline(f *sfnt.Font, r rune, at vg.Point, size vg.Length) (path vg.Path, advance vg.Length) {
	const em = 1000
	index, _ := f.GlyphIndex(nil, r) // on any failure here, nothing is drawn
	segments, _ := f.LoadGlyph(nil, index, fixed.I(em), nil)
	width, _ := f.GlyphAdvance(nil, index, fixed.I(em), 0)
	scale := size / em / 64
	for _, s := range segments {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = at.Add(vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(scale))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo: // as a cubic, which is all that PDF has
			last := path[len(path)-1].Pos
			path.CubeTo(last.Add(p[0].Sub(last).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path, vg.Length(width) * scale
}
