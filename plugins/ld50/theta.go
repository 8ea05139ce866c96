package ld50

import (
	"context"
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/polygon"
)

// drawn is a θ: the share that respond with no dose, the line that gives the coefficients, and a polygon
// of lines. Any other quantity is read at the polygon's first vertex, which is a random finite one.
type drawn struct {
	scales
	control float64
	line    polygon.Line
	polygon polygon.Polygon
}

func appendTheta(dst []float64, control float64, line polygon.Line, p polygon.Polygon) []float64 {
	dst = append(dst, control, line.X, line.Z, line.Slope)
	for _, l := range p {
		dst = append(dst, l.X, l.Z, l.Slope)
	}
	return dst
}

// reader reads so many quantities off each θ.
func (s scales) reader(count int, quantity func(d drawn, i int) within) core.Reader {
	lineAt := func(v []float64) polygon.Line { return polygon.Line{X: v[0], Z: v[1], Slope: v[2]} }
	return core.ReaderFunc(func(_ context.Context, draws []core.Draw, dst []float64) error {
		var p polygon.Polygon
		for _, draw := range draws {
			p = p[:0]
			for vertices := draw.Theta[4:]; len(vertices) > 0; vertices = vertices[3:] {
				p = append(p, lineAt(vertices))
			}
			for i := range count {
				values := quantity(drawn{s, draw.Theta[0], lineAt(draw.Theta[1:]), p}, i)
				dst = dst[copy(dst, values[:]):]
			}
		}
		return nil
	})
}

// within is a quantity's least value over the polygon, that at a vertex, and its greatest.
type within [3]float64

func (d drawn) over(vertex polygon.Line, f func(polygon.Line) float64) within {
	least, greatest := d.polygon.Range(f)
	return within{least, f(vertex), greatest}
}

// parameter returns the intercept, the slope, the median dose or the control.
func (d drawn) parameter(i int) within {
	switch i {
	case 0:
		return d.over(d.line, func(l polygon.Line) float64 { return l.At(0) })
	case 1:
		return d.over(d.line, func(l polygon.Line) float64 { return l.Slope })
	case 2:
		return d.dose(0.5)
	}
	return within{d.control, d.control, d.control}
}

// share returns that which responds to a dose.
func (d drawn) share(dose float64) within {
	return d.over(d.polygon[0], func(l polygon.Line) float64 { return d.control + (1-d.control)*d.response(l.At(d.toLine(dose))) })
}

// dose returns that to which a share of the other subjects respond.
func (d drawn) dose(share float64) within {
	z := d.height(share)
	dose := d.over(d.polygon[0], func(l polygon.Line) float64 { return d.toDose(l.Root(z)) })
	if d.polygon.HoldsFlat() {
		dose[0], dose[2] = d.toDose(math.Inf(-1)), math.Inf(1)
	}
	return dose
}
