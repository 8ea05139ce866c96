package chains

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Product returns one plan for independent plans, such as those of groups. Its
// draws hold theirs side by side, so one run stops when all are precise, and their
// draws pair up. Each has a random stream of its own, which follows from its label.
func Product(plans []core.Plan, labels []string) core.Plan {
	if len(plans) == 1 && labels[0] == "" {
		return plans[0]
	}
	whole := core.Plan{Method: plans[0].Method, Gibbs: product{plans, labels}}
	for _, plan := range plans {
		whole.Tables = append(whole.Tables, plan.Tables...)
		if plan.Effective > 0 && (whole.Effective == 0 || plan.Effective < whole.Effective) {
			whole.Effective = plan.Effective
		}
	}
	return whole
}

type product struct {
	plans  []core.Plan
	labels []string
}

func (p product) Start(ctx context.Context, seed core.Seed, chain int) (core.Chain, error) {
	c := &productChain{}
	for i, plan := range p.plans {
		if plan.Width() == 0 {
			continue
		}
		factor, err := plan.Gibbs.Start(ctx, seed.Derive("group "+p.labels[i]), chain)
		if err != nil {
			return nil, err
		}
		c.factors, c.widths, c.width = append(c.factors, factor), append(c.widths, plan.Width()), c.width+plan.Width()
	}
	return c, nil
}

type productChain struct {
	factors []core.Chain
	widths  []int
	width   int
	block   []float64
}

func (c *productChain) Advance(ctx context.Context, thin int, dst []float64) error {
	draws, first := len(dst)/c.width, 0
	for i, width := range c.widths {
		c.block = slices.Grow(c.block[:0], draws*width)[:draws*width]
		if err := c.factors[i].Advance(ctx, thin, c.block); err != nil {
			return err
		}
		for draw := range draws {
			copy(dst[draw*c.width+first:], c.block[draw*width:][:width])
		}
		first += width
	}
	return nil
}
