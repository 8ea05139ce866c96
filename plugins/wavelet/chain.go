package wavelet

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// series is the readings, and their coefficients w about a centre, in units of the noise.
type series struct {
	y, w         []float64
	centre, unit float64
	basis        basis
}

// Plan implements [core.Solver].
func (s *series) Plan(_ context.Context, request core.Request) (core.Plan, error) {
	method, err := request.Choose("gibbs")
	raw := core.Column{Name: "raw", Numbers: s.y}
	plan := core.Plan{Method: method, Gibbs: s, Tables: []core.Table{
		{Name: "curve", Title: "The curve at each row", Axes: [2]string{"row", "y"}, Key: raw, PerRow: true, Curve: true, Shape: core.Point, Known: []core.Column{raw}},
		{Name: "parameters", Title: "The standard deviation of the errors", Key: core.Column{Name: "name", Texts: []string{"sd"}}, Shape: core.Point},
	}}
	if tail := (1 - request.Level) / 2; method == core.Guarded {
		plan.Tables[0].Guard, plan.Tables[1].Guard = s.guardCurve(tail), s.guardSD(tail)
		if s.hasSpike() {
			plan.Warnings = []string{"the series has a spike one reading wide. Another that is under 4 sd high would pass for noise, and the limits may miss it"}
		}
	}
	return plan, err
}

// tree says which coefficients are kept. The first two always are, and at most half.
type tree struct {
	kept     []bool
	size     int
	rss      float64 // of the others
	jacobian float64 // their mean size
}

// chain samples equation (12). But for its Jacobian and the limit on the size, that is a product
// over the tree given σ. So a whole new tree is proposed at once, and is nearly always accepted.
type chain struct {
	*series
	rng, noise     *rand.Rand
	sigma          float64
	tree, proposal tree
	chances, spare []float64
}

// Start implements [core.Gibbs]. Chains start from the least tree, at noise levels on both sides of the estimate.
func (s *series) Start(_ context.Context, seed core.Seed, index int) (core.Chain, error) {
	n := len(s.w)
	c := &chain{
		series: s, rng: seed.Rand(), noise: seed.Derive("coefficients").Rand(), sigma: []float64{1, 3, 0.8, 1.5}[index%4],
		tree: tree{kept: make([]bool, n)}, proposal: tree{kept: make([]bool, n)}, chances: make([]float64, n), spare: make([]float64, n),
	}
	c.tree.kept[0], c.tree.kept[1] = true, true
	c.measure(&c.tree)
	c.tree.jacobian = 0 // so that the first proposal within the size is taken
	return c, nil
}

func (c *chain) measure(t *tree) {
	t.size, t.rss, t.jacobian = 0, 0, 0
	for k, w := range c.w {
		if t.kept[k] {
			t.size++
		} else {
			t.rss, t.jacobian = t.rss+w*w, t.jacobian+math.Abs(w)
		}
	}
	t.jacobian /= float64(max(len(c.w)-t.size, 1))
}

// weigh sets each coefficient's chance of being kept if its parent is, when keeping one costs
// a further penalty. That takes in all its descendants' choices. It returns the expected size.
func (c *chain) weigh(penalty float64) float64 {
	n := len(c.w)
	each := math.Log(2*math.Pi/float64(n))/2 + math.Log(c.sigma) - penalty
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
	c.sigma = math.Sqrt(c.tree.rss / variate.ChiSquared(c.rng, float64(n-c.tree.size)))
}

func (c *chain) Advance(ctx context.Context, thin int, dst []float64) error {
	n := len(c.w)
	for draw := range slices.Chunk(dst, n+1) {
		for range thin {
			if err := core.Working(ctx); err != nil {
				return err
			}
			c.sweep()
			for k, w := range c.w {
				if draw[k] = 0; c.tree.kept[k] {
					draw[k] = w + c.sigma*c.noise.NormFloat64()
				}
			}
		}
		c.basis.synthesise(draw[:n], c.spare)
		for i := range n {
			draw[i] = c.centre + c.unit*draw[i]
		}
		draw[n] = c.unit * c.sigma
	}
	return nil
}
