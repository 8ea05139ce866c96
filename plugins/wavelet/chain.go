package wavelet

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
)

// chain samples equation (12). But for its Jacobian and the limit on the size, that is a product
// over the tree given σ. So a whole new tree is proposed at once, and is nearly always accepted.
type chain struct {
	*series
	rng, noise     *rand.Rand
	sigma          float64
	tree, proposal tree
	chances, spare []float64
}

// start begins a chain from the least tree, and the chains are at noise levels on both sides of the estimate.
func (s *series) start(_ context.Context, seed core.Seed, index int) (core.Path, error) {
	n := len(s.w)
	c := &chain{
		series: s, rng: seed.Rand(), noise: seed.Derive("coefficients").Rand(), sigma: []float64{1, 3, 0.8, 1.5}[index%4],
		tree: tree{kept: make([]bool, n)}, proposal: tree{kept: make([]bool, n)}, chances: make([]float64, n), spare: make([]float64, n),
	}
	c.tree.kept[0], c.tree.kept[1] = true, true
	c.measure(&c.tree)
	c.tree.jacobian = 0 // so that the first proposal within the size is taken
	return core.EachTheta(c.next), nil
}

// weigh sets each coefficient's chance of being kept if its parent is, when keeping one costs
// a further penalty. That takes in all its descendants' choices. It returns the expected size.
func (c *chain) weigh(penalty float64) float64 {
	n := len(c.w)
	each := c.logCost(c.sigma) - penalty
	below, descendants := c.chances, c.spare // the sums over a coefficient's children, until its own turn
	clear(below)
	clear(descendants)
	for k := n - 1; k >= 2; k-- {
		logOdds := below[k] + each + c.w[k]*c.w[k]/(2*c.sigma*c.sigma)
		lesser := math.Exp(-math.Abs(logOdds))
		if c.chances[k] = 1 / (1 + lesser); logOdds < 0 {
			c.chances[k] *= lesser
		}
		below[c.basis.parents[k]] += max(logOdds, 0) + math.Log1p(lesser)
		descendants[c.basis.parents[k]] += c.chances[k] * (1 + descendants[k])
	}
	return 2 + descendants[1]
}

func (c *chain) sweep() {
	// At a large σ nearly every tree would be too large, and the chain would stay there for
	// good. A penalty brings the proposals within the limit, and the acceptance undoes it.
	n, penalty := len(c.w), 0.0
	room := func(penalty float64) float64 { return float64(n/2) - c.weigh(penalty) }
	if room(0) < 0 {
		penalty = special.Crossing(room, 0, 1, 0.5)
		c.weigh(penalty)
	}
	kept := c.proposal.kept
	for k := range kept {
		kept[k] = k < 2 || kept[c.basis.parents[k]] && c.rng.Float64() < c.chances[k]
	}
	c.measure(&c.proposal)
	undone := math.Exp(penalty * float64(c.tree.size-c.proposal.size))
	if c.proposal.size <= n/2 && c.rng.Float64()*c.tree.jacobian*undone < c.proposal.jacobian {
		c.tree, c.proposal = c.proposal, c.tree
	}
	c.sigma = c.drawSigma(&c.tree, c.rng)
}

// next sweeps, and appends θ: the curve, and then σ.
func (c *chain) next(ctx context.Context, dst []float64, kept bool) ([]float64, error) {
	n := len(c.w)
	dst = slices.Grow(dst, n+1)[:len(dst)+n]
	curve := dst[len(dst)-n:]
	c.sweep()
	if c.drawCoefficients(curve, &c.tree, c.sigma, c.noise); kept {
		c.basis.synthesise(curve, c.spare)
		for i := range curve {
			curve[i] = c.centre + c.unit*curve[i]
		}
	}
	return append(dst, c.unit*c.sigma), core.Working(ctx)
}
