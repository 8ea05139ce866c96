package mnm

import (
	"fmt"
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

// leastSlack keeps a region from shrinking to a point when even the best G is implausible.
// Adding to a region keeps it valid.
const leastSlack = 0.01

// null simulates B(U), with enough draws for the quantile that a level needs.
func (p *pool) null(seed core.Seed, level float64) boundary.Null {
	draws := 100_000.0
	if p.units() > 100 {
		draws = 20_000
	}
	draws = min(max(draws, 200/(1-math.Sqrt(level))), 10*draws)
	return p.b.Simulate(seed.Derive("null").Rand(), int(draws))
}

// slackAt returns the slack of the region that holds the true G with some probability: Theorem 1.
func (p *pool) slackAt(null boundary.Null, probability float64) float64 {
	return max(null.Quantile(probability)-p.fit.B, leastSlack)
}

// plausibility returns that of a G with the given B. It is 1 for one that is in every region.
func (p *pool) plausibility(null boundary.Null, b float64) float64 {
	if b <= p.fit.B+leastSlack {
		return 1
	}
	return null.Plausibility(b)
}

// misfit warns if even the best G is outside the region of the 95% conservative limits.
func (p *pool) misfit(null boundary.Null) []string {
	fits := null.Plausibility(p.fit.B)
	if fits > 1-math.Sqrt(0.95) {
		return nil
	}
	return []string{fmt.Sprintf("no mixture of normals fits these values (plausibility %.2g or less), so the estimates and all limits may be wrong. "+
		"The values vary less than their standard errors say, or have many ties; check se (1 without that column) and the rounding of x", fits)}
}
