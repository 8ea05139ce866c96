package engine

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/metropolis"
	"github.com/fidhost/fidhost/core/jacobian"
)

// adaptive samples the density f·J by Metropolis-Hastings.
func (p parametric) adaptive(ctx context.Context, request core.Request) (Source, *core.Evidence, error) {
	var norm *jacobian.Matrix
	if !p.HasJacobian {
		norm = jacobian.NewMatrix(p.Freq, p.Dim, request.Options.Norm(), jacobian.Enough)
	}
	target := p.target(func(ctx context.Context, z, values []float64) error {
		if p.HasJacobian {
			return nil
		}
		return p.setJacobians(ctx, norm, z, values)
	})
	if p.Update != nil {
		target.Update = func(ctx context.Context, seed core.Seed, z, dst []float64) error {
			return p.Update(ctx, core.Points{At: z, Seed: seed}, dst)
		}
	}
	sampler, err := p.fitProposals(ctx, target, request)
	if err != nil || !request.Evidence || p.HasJacobian && !p.Complete {
		return sourceOf(sampler, nil), nil, err
	}
	evidence, err := p.evidence(ctx, sampler, request)
	return sourceOf(sampler, nil), evidence, err
}

func sourceOf(sampler *metropolis.Sampler, extra metropolis.Move) Source {
	return func(ctx context.Context, seed core.Seed) (Sweeper, error) { return sampler.Start(ctx, seed, extra) }
}

func (p parametric) fitProposals(ctx context.Context, target metropolis.Target, request core.Request) (*metropolis.Sampler, error) {
	// The pilot may cost as much as the run, or more if that is still a moment's work.
	const moment = 2e6 // rows times coordinates
	budget := max(min(request.ESS, 1e6), min(moment/float64((len(p.Y)+p.Censored)*p.Dim), 1e5))
	if p.Update == nil {
		budget = max(budget, float64(100*p.Dim*p.Dim))
	}
	target.Threads, target.Trimmed = request.Threads, p.Trim
	return metropolis.New(ctx, target, p.Starts, int(budget), request.Seed.Derive("pilot"))
}

// target returns f·J, with θ carried along. The function given may replace the log J in
// what Evaluate gave for some points.
func (p parametric) target(setJacobians func(ctx context.Context, z, values []float64) error) metropolis.Target {
	buffers := sync.Pool{New: func() any { return new([]float64) }}
	return metropolis.Target{Dim: p.Dim, Width: p.Width, Evaluate: func(ctx context.Context, z, dst []float64) error {
		n, buffer := len(z)/p.Dim, buffers.Get().(*[]float64)
		defer buffers.Put(buffer)
		*buffer = slices.Grow((*buffer)[:0], n*(2+p.Width))[:n*(2+p.Width)]
		if err := p.Evaluate(ctx, core.Points{At: z}, *buffer); err != nil {
			return err
		}
		if err := setJacobians(ctx, z, *buffer); err != nil {
			return err
		}
		for i := range n {
			values := (*buffer)[i*(2+p.Width):][:2+p.Width]
			if math.IsInf(values[0], -1) {
				values[1] = 0 // it may be anything
			}
			values[1] += values[0]
			dst = dst[copy(dst, values[1:]):]
		}
		return nil
	}}
}

// batchValues bounds the values that one call of a model returns.
const batchValues = 1 << 20

// setJacobians computes log J from the model's gradient.
func (p parametric) setJacobians(ctx context.Context, norm *jacobian.Matrix, z, values []float64) error {
	size := len(p.Y) * p.Dim
	for z := range slices.Chunk(z, p.Dim*max(1, batchValues/size)) {
		gradients := make([]float64, len(z)/p.Dim*size)
		if err := p.Gradient(ctx, core.Points{At: z}, gradients); err != nil {
			return err
		}
		for gradient := range slices.Chunk(gradients, size) {
			values[1] = norm.Log(gradient)
			values = values[2+p.Width:]
		}
	}
	return nil
}
