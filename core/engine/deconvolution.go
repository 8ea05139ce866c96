package engine

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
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
type deconvolution struct {
	counts *core.Counts

	mutex   sync.Mutex
	sampler *staircase.Sampler // made when it is first needed, since a large table may need none
}

func (d *deconvolution) ask(ctx context.Context, request core.Request) (_ core.Plan, err error) {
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

	plan := core.Plan{Method: Staircase, Tables: d.tables(request), Prepare: core.Ready(d.start)}
	plan.Warnings, err = deconvolutionCautions(ctx, d.counts, typical, request)
	return plan, err
}

func (d *deconvolution) tables(request core.Request) []core.Table {
	name, within := d.counts.Parameter, core.Range{d.counts.Min, d.counts.Max}
	tables := []core.Table{{
		Name: "cdf", Kind: core.MixingTable, Axes: [2]string{name, "share of units"},
		Title: fmt.Sprintf("Share of units whose %s is at most the given value", name),
		Key:   core.Column{Name: "at", Numbers: request.At, Range: within},
		Curve: true, Probability: true,
		Shape:  core.Bounds,
		Reader: core.EachDraw(func(theta []float64, _ *rand.Rand, dst []float64) { staircase.Set(theta).CDF(within, request.At, dst) }),
	}}
	if len(request.Quantiles) > 0 {
		tables = append(tables, core.Table{
			Name: "quantiles", Kind: core.QuantileTable, Axes: [2]string{1: name},
			Title: fmt.Sprintf("Quantiles of the units' %s: the value that the given share of them are below", name),
			Key:   core.Column{Name: "p", Numbers: request.Quantiles},
			Shape: core.Bounds,
			Reader: core.EachDraw(func(theta []float64, _ *rand.Rand, dst []float64) {
				staircase.Set(theta).Quantiles(within, request.Quantiles, dst)
			}),
		})
	}
	if request.Units {
		tables = append(tables, core.Table{
			Name: "units", Kind: core.UnitTable, Axes: [2]string{1: name},
			Title:  fmt.Sprintf("Each row's own %s, estimated with the help of the other rows", name),
			PerRow: true,
			Key:    core.Column{Name: "row", Numbers: make([]float64, len(d.counts.X))},
			Shape:  core.Point,
			Reader: core.ReaderFunc(d.readUnits),
			Known:  []core.Column{{Name: "raw", Kind: core.RawColumn, Numbers: d.counts.Raw}},
		})
	}
	return tables
}

func (d *deconvolution) readUnits(ctx context.Context, draws []core.Draw, dst []float64) error {
	sampler, err := d.getSampler(ctx)
	if err != nil {
		return err
	}
	return sampler.Units(ctx, draws, dst)
}

func (d *deconvolution) getSampler(ctx context.Context) (*staircase.Sampler, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.sampler == nil {
		sampler, err := staircase.New(ctx, d.counts)
		if err != nil {
			return nil, err
		}
		d.sampler = sampler
	}
	return d.sampler, nil
}

// start alternates the paper's two starting points.
func (d *deconvolution) start(ctx context.Context, seed core.Seed, index int) (core.Path, error) {
	start := staircase.Scattered
	if index%2 == 1 {
		start = staircase.Pooled
	}
	sampler, err := d.getSampler(ctx)
	if err != nil {
		return nil, err
	}
	chain, err := sampler.Start(ctx, seed, start)
	return core.EachTheta(func(ctx context.Context, dst []float64, _ bool) ([]float64, error) {
		if err := cmp.Or(core.Working(ctx), chain.Sweep(ctx)); err != nil {
			return nil, err
		}
		return chain.AppendSet(dst), nil
	}), err
}
