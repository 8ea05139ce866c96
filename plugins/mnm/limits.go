package mnm

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

// limits holds a lower and an upper result for each of some points.
type limits struct{ lower, upper []float64 }

func (l *limits) side(side mixing.Side) *[]float64 {
	if side == mixing.Lower {
		return &l.lower
	}
	return &l.upper
}

// enclose widens the limits to hold other ones.
func (l limits) enclose(inner limits) {
	for j := range l.lower {
		l.lower[j], l.upper[j] = min(l.lower[j], inner.lower[j]), max(l.upper[j], inner.upper[j])
	}
}

// trim cuts off what is more than z from both the score and its estimate. For means that
// are spread out, pooling tells little, and the plausibility interval is then much longer
// than score ± z, which covers by itself.
func (l limits) trim(scores, estimates []float64, z float64) {
	for j, score := range scores {
		l.lower[j], l.upper[j] = max(l.lower[j], min(score, estimates[j])-z), min(l.upper[j], max(score, estimates[j])+z)
	}
}

func (l limits) middle() []float64 {
	middle := make([]float64, len(l.lower))
	for j := range middle {
		middle[j] = (l.lower[j] + l.upper[j]) / 2
	}
	return middle
}

// nodes returns the indices of the scores at which to solve: all of a few, and of many
// enough that any other lies between two close ones.
func (p *pool) nodes() []int {
	const few, closest, most = 100, 0.04, 250
	spacing := 0.0
	if len(p.values) > few {
		spacing = max(closest, (p.main[1]-p.main[0])/most)
	}
	nodes := []int{0}
	for j := 1; j < len(p.values); j++ {
		if j+1 == len(p.values) || p.values[j+1]-p.values[nodes[len(nodes)-1]] > spacing {
			nodes = append(nodes, j)
		}
	}
	return nodes
}

// sweep solves at each node, and fills in the scores between. Posterior means and interval
// ends rise with x, because the normal likelihood ratio is monotone. So the answer at one
// node, taken in the direction of the side, is a good start for the next, and an
// answer between two nodes lies between theirs.
func (p *pool) sweep(ctx context.Context, side mixing.Side, solve func(x float64) float64, between func(left, right, share float64) float64) []float64 {
	nodes, results := p.nodes(), make([]float64, len(p.values))
	order := slices.All(nodes)
	if side == mixing.Lower {
		order = slices.Backward(nodes)
	}
	for _, j := range order {
		if core.Working(ctx) == nil {
			results[j] = solve(p.values[j])
		}
	}
	for i, right := range nodes[1:] {
		left := nodes[i]
		for j := left + 1; j < right; j++ {
			results[j] = between(results[left], results[right], (p.values[j]-p.values[left])/(p.values[right]-p.values[left]))
		}
	}
	return results
}

// means returns each score's most extreme posterior mean within a slack.
func (p *pool) means(ctx context.Context, slack float64, side mixing.Side) []float64 {
	region := p.fit.Region(slack)
	return p.sweep(ctx, side, func(x float64) float64 { return region.Mean(x, side) },
		func(left, right, share float64) float64 { return left + share*(right-left) })
}

// ends returns each score's most extreme interval end within a slack. Between nodes it
// takes the wider of theirs.
func (p *pool) ends(ctx context.Context, slack, level float64, side mixing.Side) []float64 {
	region := p.fit.Region(slack)
	return p.sweep(ctx, side, func(x float64) float64 { return region.End(x, posteriorTail(level), side) },
		func(left, right, _ float64) float64 {
			return float64(side) * max(float64(side)*left, float64(side)*right)
		})
}

// posteriorTail returns α/2. The level is split evenly between the region and the posterior
// interval, as 1 - α = 1 - π = √level: Theorem 2.
func posteriorTail(level float64) float64 { return (1 - math.Sqrt(level)) / 2 }
