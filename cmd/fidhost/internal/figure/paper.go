package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/host"
)

// paper is a pair of scales on which a family's distribution function is a straight line.
type paper struct {
	name   string
	height func(share float64) float64
	log    bool    // the values are spaced by ratios
	origin float64 // from which they are measured
}

func quantileOf(law polygon.Law) func(float64) float64 {
	return func(share float64) float64 { return law.Quantile(math.Log(share), false) }
}

// paperOf returns the one that a result names, or else the normal one.
func paperOf(r *host.Result) paper {
	t, _ := r.Find(core.ParameterTable)
	estimate := func(name string, otherwise float64) float64 {
		if i := slices.Index(t.Texts("name"), name); i >= 0 && t.Texts("group") == nil {
			return t.Numbers("estimate")[i]
		}
		return otherwise
	}
	switch t.Paper {
	case "weibull":
		return paper{"Weibull", quantileOf(polygon.Extreme{}), true, estimate(t.Landmarks.Origin, r.Options.Numbers[t.Landmarks.Origin])}
	case "lognormal":
		return paper{"normal", quantileOf(polygon.Normal{}), true, 0}
	case "loglogistic":
		return paper{"logistic", quantileOf(polygon.Logistic{}), true, 0}
	case "gamma":
		shape := estimate(t.Landmarks.Shape, 1)
		return paper{"gamma", func(share float64) float64 { return special.LogGammaQuantile(shape, share) }, true, 0}
	}
	return paper{name: "normal", height: quantileOf(polygon.Normal{})}
}

// heights returns those of some shares.
func (p paper) heights(shares []float64) []float64 {
	heights := slices.Clone(shares)
	for i, share := range shares {
		if !math.IsNaN(share) {
			heights[i] = p.height(min(max(share, 1e-300), 1-1e-16))
		}
	}
	return heights
}

// places returns those of some values, or NaN for one that the paper does not reach.
func (p paper) places(values []float64) []float64 {
	places := slices.Clone(values)
	for i := range places {
		if places[i] -= p.origin; p.log && places[i] <= 0 {
			places[i] = math.NaN()
		}
	}
	return places
}

// panel returns an empty one for some values. It makes the paper a linear one if none of them is on it.
func (p *paper) panel(name string, values []float64) *plot.Plot {
	if !slices.ContainsFunc(p.places(values), isFinite) {
		p.log, p.origin = false, 0
	}
	if p.origin != 0 {
		name = fmt.Sprintf("%s, measured from %.4g", name, p.origin)
	}
	panel := newPanel(name, "share below ("+p.name+" scale)")
	if p.log {
		setLog(&panel.X)
	}
	shares := []float64{1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 0.99999}
	heights := p.heights(shares)
	panel.Y.Tick.Marker = plot.TickerFunc(func(lo, hi float64) (ticks []plot.Tick) {
		for i, tick := range ticksAt(shares) {
			if tick.Value = heights[i]; ticks == nil || tick.Value-ticks[len(ticks)-1].Value > (hi-lo)/20 {
				ticks = append(ticks, tick)
			}
		}
		return ticks
	})
	return panel
}
