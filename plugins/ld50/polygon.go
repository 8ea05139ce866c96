package ld50

import (
	"context"
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/polygon"
)

// gibbs reads a plan's draws off the polygons.
type gibbs struct {
	scales
	sampler       *polygon.Sampler
	at, quantiles []float64
}

func (g gibbs) Start(ctx context.Context, seed core.Seed, _ int) (core.Chain, error) {
	polygons, err := g.sampler.Start(ctx, seed)
	return core.EachSweep(3*(3+len(g.at)+len(g.quantiles)), chain{g, polygons}.sweep), err
}

type chain struct {
	gibbs
	polygons *polygon.Chain
}

func (c chain) sweep(ctx context.Context, draw []float64) error {
	p, err := c.polygons.Next(ctx)
	if err == nil {
		c.read(p, draw[:0])
	}
	return err
}

// read appends each quantity's range over the polygon, and its value at a random finite vertex.
// For the coefficients an infinite vertex may stand in, so that their limits show when the
// data do not bound them.
func (c chain) read(p polygon.Polygon, dst []float64) {
	add := func(vertex polygon.Line, f func(polygon.Line) float64) {
		least, greatest := p.Range(f)
		dst = append(dst, least, f(vertex), greatest)
	}
	addDose := func(share float64) {
		z := c.height(share)
		if add(p[0], func(l polygon.Line) float64 { return c.toDose(l.Root(z)) }); p.HoldsFlat() {
			dst[len(dst)-3], dst[len(dst)-1] = c.toDose(math.Inf(-1)), math.Inf(1)
		}
	}
	line := p[0]
	if other := c.polygons.Any(p); math.IsInf(other.Slope, 0) {
		line = other
	}
	add(line, func(l polygon.Line) float64 { return l.At(0) })
	add(line, func(l polygon.Line) float64 { return l.Slope })
	addDose(0.5)
	for _, dose := range c.at {
		add(p[0], func(l polygon.Line) float64 { return c.response(l.At(c.toLine(dose))) })
	}
	for _, share := range c.quantiles {
		addDose(share)
	}
}
