package mnm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

// population holds the shares of G that are reported: one below each point of at, and
// last the outliers. A share that was not fitted is NaN.
type population struct {
	at       []float64
	beyond   float64
	estimate []float64
	bounds   limits
}

func newPopulation(p *pool, request core.Request) population {
	at := request.At
	if at == nil {
		from, to := -2.0, 2.0
		if p != nil {
			from, to = p.main[0]-1, p.main[1]+1
		}
		// The bounds are too wide to tell close points apart, so half a screen is enough.
		at = slices.DeleteFunc(grid.Round(from, 2*to-from), func(x float64) bool { return x > to })
	}
	none := func() []float64 { return slices.Repeat([]float64{math.NaN()}, len(at)+1) }
	return population{at, request.Options.Numbers["beyond"], none(), limits{none(), none()}}
}

// holds reports whether a mean counts towards the ith share.
func (g population) holds(i int, mean float64) bool {
	if i == len(g.at) {
		return math.Abs(mean) > g.beyond
	}
	return mean <= g.at[i]
}

// bound finds one side's bound of every share over a region. The upper side also fills
// in the estimates.
func (g population) bound(ctx context.Context, p *pool, slack float64, side mixing.Side) {
	const tolerance = 1e-5
	fit, region := p.fit, p.fit.Region(slack)
	for i := 0; i < len(g.estimate) && core.Working(ctx) == nil; i++ {
		share := 0.0
		for k, mean := range fit.Means {
			if g.holds(i, mean) {
				share = min(share+fit.Mass[k], 1)
			}
		}
		most := region.MostMass(func(point float64) bool {
			from, to := p.grid.Reach(point)
			counts := func(mean float64) bool { return g.holds(i, mean) == (side == mixing.Upper) }
			return counts(from) || counts(to) || counts(min(max(from, 0), to)) // those that are no outliers lie about 0
		}, tolerance)
		if side == mixing.Upper {
			g.estimate[i], g.bounds.upper[i] = share, max(share, most)
		} else {
			g.bounds.lower[i] = min(share, 1-most)
		}
	}
}

// tables returns the cdf and the outliers. Their limits hold for all shares at once.
func (g population) tables(hasSE bool) []core.Table {
	columns := func(from, to int) []core.Column {
		return []core.Column{
			{Name: "estimate", Numbers: g.estimate[from:to]},
			{Name: "lower", Numbers: g.bounds.lower[from:to]}, {Name: "upper", Numbers: g.bounds.upper[from:to]},
		}
	}
	what, n := "mean", len(g.at)
	outliers := fmt.Sprintf("Share of outliers, whose true mean is over %g standard errors from 0", g.beyond)
	if hasSE {
		what = "mean/se"
	}
	return []core.Table{{
		Name: "cdf", Kind: core.MixingTable, Aside: true, Title: "Share of units whose true " + what + " is at most the given value", Axes: [2]string{what, "share of units"},
		Key: core.Column{Name: "at", Numbers: g.at}, Probability: true, Known: columns(0, n),
	}, {
		Name: "parameters", Kind: core.ParameterTable, Title: outliers, Axes: [2]string{1: "share of units"},
		Key: core.Column{Name: "name", Texts: []string{"outliers"}}, Probability: true, Known: columns(n, n+1),
	}}
}
