package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/internal/reading"
)

// Asking makes a solver of the function that is its [core.Questions.Ask].
func Asking(ask func(context.Context, core.Request) (core.Plan, error)) core.Questions {
	return asking(ask)
}

type asking func(context.Context, core.Request) (core.Plan, error)

func (ask asking) Ask(ctx context.Context, request core.Request) (core.Plan, error) {
	return ask(ctx, request)
}

// Plan joins the sampler and the readers into a Gibbs update, for a caller that keeps no θ.
func (ask asking) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	plan, err := ask(ctx, request)
	if err != nil || plan.Prepare == nil {
		return plan, err
	}
	sampler, err := plan.Prepare(ctx)
	plan.Gibbs, plan.Prepare = readGibbs{sampler, slices.Clone(plan.Tables)}, nil
	plan.Effective, plan.Evidence = sampler.Effective, cmp.Or(plan.Evidence, sampler.Evidence)
	plan.Notes, plan.Warnings = slices.Concat(sampler.Notes, plan.Notes), slices.Concat(sampler.Warnings, plan.Warnings)
	for i := range plan.Tables {
		plan.Tables[i].Reader = nil
	}
	return plan, err
}

type readGibbs struct {
	sampler core.Sampler
	tables  []core.Table
}

func (g readGibbs) Start(ctx context.Context, seed core.Seed, chain int) (core.Chain, error) {
	path, err := g.sampler.Start(ctx, seed, chain)
	return &readChain{path: path, seed: seed, reader: reading.Reader{Tables: g.tables}}, err
}

type readChain struct {
	path   core.Path
	seed   core.Seed
	sweeps int
	reader reading.Reader
}

func (c *readChain) Advance(ctx context.Context, thin int, dst []float64) error {
	block := reading.Block{Stretch: reading.Stretch{Seed: c.seed, After: c.sweeps, Thin: thin}, Count: len(dst) / c.reader.Width(), Values: dst}
	c.sweeps += block.Count * thin
	return c.reader.Follow(ctx, c.path, block)
}

// Source starts chains of θ.
type Source func(ctx context.Context, seed core.Seed) (Sweeper, error)

// Sweeper is a chain whose sweeps each return θ, valid until the next.
type Sweeper interface {
	Sweep(ctx context.Context) ([]float64, error)
}

// Start is that of a [core.Sampler].
func (s Source) Start(ctx context.Context, seed core.Seed, _ int) (core.Path, error) {
	sweeper, err := s(ctx, seed)
	return core.EachTheta(func(ctx context.Context, dst []float64, _ bool) ([]float64, error) {
		theta, err := sweeper.Sweep(ctx)
		return append(dst, theta...), err
	}), err
}
