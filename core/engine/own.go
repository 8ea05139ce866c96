package engine

import (
	"context"

	"github.com/fidhost/fidhost/core"
)

// Own returns a solver for a parametric model that has its own way to sample θ, under the
// name of a method. It reports what the other engines do, and of the density reads only
// Names, Width, Title, Identical, New, CDF, Quantile, Paper, Landmarks, Extend and Amend.
func Own(d *core.Density, method string, prepare func(context.Context, core.Seed) (Source, error)) core.Solver {
	named := func(core.Request) (string, error) { return method, nil }
	return parametric{d}.solver(named, func(ctx context.Context, request core.Request) (core.Sampler, error) {
		source, err := prepare(ctx, request.Seed)
		return core.Sampler{Start: source.Start}, err
	})
}

// Adaptive returns the adaptive method's draws of θ, for a model that makes its own tables of them.
// The density must give its Jacobian, and needs no functions but Evaluate.
func Adaptive(ctx context.Context, d *core.Density, request core.Request) (Source, error) {
	request.Evidence = false
	source, _, err := parametric{d}.adaptive(ctx, request)
	return source, err
}
