package mnm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

// mostSpread bounds the work of a fit, which grows as the cube of the number of standard
// errors that the scores occupy. Each cluster counts for its width and 2 more.
const mostSpread = 80

// pool is the scores that are fitted together, and their fit.
type pool struct {
	scores
	margin float64    // of the grid
	main   [2]float64 // the range of the cluster with the most units
	b      boundary.Function
	terms  []boundary.Term
	grid   mixing.Grid
	fit    *mixing.Fit
}

// newPool fits the scores. If they are too spread out it takes the most populous clusters
// that it can. Those are too far from the rest to share a mean with any, so leaving the
// rest out only conditions G. It returns nil if no cluster is worth fitting.
func newPool(all scores, margin float64) *pool {
	var clusters []scores
	first := 0
	for _, values := range mixing.Clusters(all.values, margin) {
		clusters, first = append(clusters, scores{values, all.freq[first:][:len(values)]}), first+len(values)
	}
	slices.SortStableFunc(clusters, func(a, b scores) int { return cmp.Compare(b.units(), a.units()) })
	p := &pool{margin: margin, main: [2]float64{clusters[0].values[0], slices.Max(clusters[0].values)}}

	spread, taken := 0.0, 0
	for _, c := range clusters {
		if spread += slices.Max(c.values) - c.values[0] + 2; spread <= mostSpread {
			taken++
		}
	}
	// Clusters of one size are taken together or not at all.
	for taken > 0 && taken < len(clusters) && clusters[taken-1].units() == clusters[taken].units() {
		taken--
	}
	if taken == 0 {
		return nil
	}
	for _, c := range clusters[:taken] {
		p.values, p.freq = append(p.values, c.values...), append(p.freq, c.freq...)
	}
	p.scores = tally(p.values, p.freq)
	p.b, p.grid = boundary.New(p.units()), mixing.NewGrid(p.values, margin)
	p.terms = p.b.Terms(p.values, p.freq)
	p.fit = mixing.NewFit(p.terms, p.grid)
	return p
}

// spread returns a result for every score: the pool's where it has one, and else the score
// plus a shift.
func (p *pool) spread(all scores, pooled []float64, shift float64) []float64 {
	results := make([]float64, len(all.values))
	for j, value := range all.values {
		if results[j] = value + shift; len(pooled) > 0 && p.values[len(p.values)-len(pooled)] == value {
			results[j], pooled = pooled[0], pooled[1:]
		}
	}
	return results
}

// whole reports whether every score is in the pool.
func (p *pool) whole(all scores) bool { return p != nil && len(p.values) == len(all.values) }

// cautions says what keeps the fit from being what was asked for. The units may come from another.
func (p *pool) cautions(all scores, units bool) []string {
	const why = "the values are spread over too many standard errors to be fitted together"
	const remedy = "If the standard errors are not as given (1 without a column se), supply them"
	switch {
	case !units && !p.whole(all):
		return []string{"x/se is too spread out for its distribution to be fitted, so the table cdf, the share of outliers and some checks are empty; the other results do not need it"}
	case p == nil:
		return []string{why + "; each is reported on its own, as x with the usual normal limits. " + remedy}
	case !p.whole(all):
		return []string{fmt.Sprintf("%s; the %d most isolated are reported on their own, as x with the usual normal limits. %s", why, all.units()-p.units(), remedy)}
	case !p.fit.Certified():
		return []string{fmt.Sprintf("the search may have stopped short of the best fit (its duality gap is %.2g); the conservative limits still hold", p.fit.Gap)}
	}
	return nil
}
