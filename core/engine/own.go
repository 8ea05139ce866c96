package engine

import (
	"context"

	"github.com/fidhost/fidhost/core"
)

// Own returns a solver for a parametric model that has its own way to sample θ, under the
// name of a method. It reports what the other engines do, and of the density reads only
// Names, Width, Title, Identical, New, CDF, Quantile, Paper and Amend.
func Own(d *core.Density, method string, prepare func(context.Context, core.Seed) (Source, error)) core.Solver {
	return own{parametric{d}, method, prepare}
}

type own struct {
	parametric
	name    string
	prepare func(context.Context, core.Seed) (Source, error)
}

func (o own) Plan(ctx context.Context, request core.Request) (plan core.Plan, err error) {
	if plan.Tables, err = o.tables(request); err != nil {
		return plan, err
	}
	source, err := o.prepare(ctx, request.Seed)
	plan.Method, plan.Gibbs = o.name, parametricGibbs{o.parametric, source, request, plan.Width()}
	if err == nil && o.Amend != nil {
		err = o.Amend(ctx, request, &plan)
	}
	return plan, err
}

// Adaptive returns the adaptive method's draws of θ, for a model that makes its own tables of them.
// The density must give its Jacobian, and needs no functions but Evaluate.
func Adaptive(ctx context.Context, d *core.Density, request core.Request) (Source, error) {
	request.Evidence = false
	source, _, err := parametric{d}.adaptive(ctx, request)
	return source, err
}
