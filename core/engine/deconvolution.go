package engine

import (
	"context"
	"fmt"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/staircase"
	"github.com/fidhost/fidhost/core/internal/subset"
)

// Staircase is the name of the method of deconvolution as it was published.
const Staircase = "staircase"

// maxUnits bounds the staircases, which have a few times √n steps.
const maxUnits = 1e9

// typicalRows are enough to choose a grid, and to judge the dispersion.
const typicalRows = 20_000

// deconvolution estimates the distribution F of the units' own parameters.
type deconvolution struct{ counts *core.Counts }

func (d deconvolution) Plan(ctx context.Context, request core.Request) (_ core.Plan, err error) {
	units, _ := totals(d.counts)
	if units > maxUnits {
		return core.Plan{}, core.Refuse("the frequencies add up to %.0f units, and deconvolution takes at most %.0f; fit a random sample of them", units, maxUnits)
	}
	typical := d.counts
	if request.Guards() {
		typical = subset.Sample(d.counts, typicalRows)
	}
	if request.At == nil {
		if request.At, err = defaultGrid(ctx, typical); err != nil {
			return core.Plan{}, err
		}
	}

	name := d.counts.Parameter
	plan := core.Plan{Method: Staircase, Tables: []core.Table{{
		Name: "cdf", Axes: [2]string{name, "share of units"},
		Title: fmt.Sprintf("Share of units whose %s is at most the given value", name),
		Key:   core.Column{Name: "at", Numbers: request.At},
		Curve: true, Probability: true,
		Shape: core.Bounds,
	}}}
	if len(request.Quantiles) > 0 {
		plan.Tables = append(plan.Tables, core.Table{
			Name: "quantiles", Axes: [2]string{1: name},
			Title: fmt.Sprintf("Quantiles of the units' %s: the value that the given share of them are below", name),
			Key:   core.Column{Name: "p", Numbers: request.Quantiles},
			Shape: core.Bounds,
		})
	}
	if request.Units {
		plan.Tables = append(plan.Tables, core.Table{
			Name: "units", Axes: [2]string{1: name},
			Title:  fmt.Sprintf("Each row's own %s, estimated with the help of the other rows", name),
			PerRow: true,
			Key:    core.Column{Name: "row", Numbers: make([]float64, len(d.counts.X))},
			Shape:  core.Point,
			Known:  []core.Column{{Name: "raw", Numbers: d.counts.Raw}},
		})
	}
	plan.Gibbs = staircaseGibbs{sampler: &lazySampler{counts: d.counts}, request: request, width: plan.Width()}
	plan.Warnings, err = deconvolutionCautions(ctx, d.counts, typical, request)
	return plan, err
}

// lazySampler is made for the first chain, since on a large table the host may start none.
type lazySampler struct {
	counts *core.Counts
	mutex  sync.Mutex
	made   *staircase.Sampler
}

func (l *lazySampler) get(ctx context.Context) (*staircase.Sampler, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.made == nil {
		sampler, err := staircase.New(ctx, l.counts)
		if err != nil {
			return nil, err
		}
		l.made = sampler
	}
	return l.made, nil
}

// staircaseGibbs reads a plan's draws off the staircase sampler.
type staircaseGibbs struct {
	sampler *lazySampler
	request core.Request
	width   int
}

// Start alternates the paper's two starting points.
func (g staircaseGibbs) Start(ctx context.Context, seed core.Seed, chain int) (core.Chain, error) {
	start := staircase.Scattered
	if chain%2 == 1 {
		start = staircase.Pooled
	}
	sampler, err := g.sampler.get(ctx)
	if err != nil {
		return nil, err
	}
	state, err := sampler.Start(ctx, seed, start)
	if err != nil {
		return nil, err
	}
	return staircaseChain{g, state}, nil
}

type staircaseChain struct {
	staircaseGibbs
	state *staircase.Chain
}

func (c staircaseChain) Advance(ctx context.Context, thin int, dst []float64) error {
	at, quantiles := c.request.At, c.request.Quantiles
	for ; len(dst) > 0; dst = dst[c.width:] {
		for sweep := range thin {
			if err := core.Working(ctx); err != nil {
				return err
			}
			var units []float64
			if c.request.Units && sweep == thin-1 {
				units = dst[2*(len(at)+len(quantiles)) : c.width]
			}
			if err := c.state.Sweep(ctx, units); err != nil {
				return err
			}
		}
		c.state.CDF(at, dst)
		c.state.Quantiles(quantiles, dst[2*len(at):])
	}
	return nil
}
