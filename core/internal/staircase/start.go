package staircase

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

// Start is one of the two starting points in section 2.2 of the paper. They are
// far apart, so chains that agree have forgotten both.
type Start int

const (
	// Scattered gives each unit an independent u, so F is as spread out as the
	// units' own estimates.
	Scattered Start = iota

	// Pooled gives every unit the same θ, as far as its count allows.
	Pooled
)

// block is some units of one row that start with the same u.
type block struct {
	row          int
	count, u     float64
	lower, upper float64 // the interval (L, R]
	order        float64 // a point of the interval: ranking w by it meets condition (4)
}

// Start returns a new chain.
func (s *Sampler) Start(ctx context.Context, seed core.Seed, start Start) (*Chain, error) {
	c := &Chain{evaluator: evaluator{Sampler: s, sign: 1}, rng: seed.Rand()}
	blocks := c.blocks()
	if start == Pooled {
		if err := c.pool(ctx, blocks); err != nil {
			return nil, err
		}
	}
	for _, b := range blocks {
		c.askPosition(b.row, near, b.u, bracket{})
		c.askPosition(b.row, far, b.u, bracket{})
	}
	ends, err := c.positions(ctx)
	if err != nil {
		return nil, err
	}
	for i := range blocks {
		b := &blocks[i]
		b.lower, b.upper = ends[2*i], c.settle(b.row, far, ends[2*i+1])
		b.order = (b.lower + b.upper) / 2
		if start == Pooled {
			b.order = min(max(s.counts.Pooled, b.lower), b.upper)
		}
	}
	c.rng.Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(a.order, b.order) })

	// From the greatest w down, a corner is a block whose R is the least so far.
	for _, b := range slices.Backward(blocks) {
		if len(c.atoms) == 0 || b.upper < c.atoms[len(c.atoms)-1].z {
			c.atoms = append(c.atoms, atom{point: c.pointAt(b.upper), corner: b.row})
		}
		c.atoms[len(c.atoms)-1].mass += b.count / (s.units + 1)
	}
	slices.Reverse(c.atoms)
	return c, nil
}

// blocks cuts the rows into blocks with independent u, a few times as many as a
// staircase has steps. A large frequency is thus never expanded.
func (c *Chain) blocks() []block {
	size := max(1, math.Sqrt(c.units)/8)
	var blocks []block
	for i, r := range c.rows {
		n := math.Ceil(r.freq / size)
		for range int(n) {
			blocks = append(blocks, block{row: i, count: r.freq / n, u: variate.Uniform(c.rng)})
		}
	}
	return blocks
}

// pool changes each block's u so that its interval holds the pooled θ. A count
// that is too far from it goes as near as a tail of 1e-6 allows.
func (c *Chain) pool(ctx context.Context, blocks []block) error {
	const tail = 1e-6
	lower, upper, err := Levels(ctx, c.counts, c.counts.Pooled)
	if err != nil {
		return err
	}
	for i := range blocks {
		b := &blocks[i]
		lo, hi := lower[b.row], upper[b.row]
		b.u = min(max(lo+b.u*(hi-lo), tail), 1-tail)
	}
	return nil
}
