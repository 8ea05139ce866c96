package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// parametric plans a [core.Density]. Its methods differ only in how they draw θ.
type parametric struct{ *core.Density }

func newParametric(d *core.Density) (parametric, error) {
	p := parametric{Density: d}
	switch {
	case d.Evaluate == nil || !p.hasJacobian() && !p.hasInverse():
		return p, errors.New("needs a likelihood, and a Jacobian or a tuple inverse with its log density")
	case d.Dim < 1 || len(d.Starts) == 0 || len(d.Starts)%d.Dim != 0:
		return p, fmt.Errorf("has %d coordinates and a start of %d values", d.Dim, len(d.Starts))
	case len(d.Names) == 0 || len(d.Names) > d.Width:
		return p, fmt.Errorf("names %d parameters in a θ of %d values", len(d.Names), d.Width)
	case d.Correction != nil && d.Update != nil:
		return p, errors.New("has a correction, which its Gibbs update would undo")
	case len(d.Y) != len(d.Freq):
		return p, fmt.Errorf("has %d values and %d frequencies", len(d.Y), len(d.Freq))
	case len(p.Y)+d.Censored < d.Dim:
		return p, core.Refuse("the model has %d parameters, and the data only %d different exact rows; it needs as many", d.Dim, len(p.Y))
	}
	return p, nil
}

func (p parametric) hasJacobian() bool { return p.HasJacobian || p.Gradient != nil }
func (p parametric) hasInverse() bool  { return p.Inverse != nil && p.LogPDF != nil }

// solver returns one that reads the density's tables off the θ of a method.
func (p parametric) solver(method func(core.Request) (string, error), prepare func(context.Context, core.Request) (core.Sampler, error)) core.Solver {
	questions := Asking(func(ctx context.Context, request core.Request) (plan core.Plan, err error) {
		if plan.Tables, err = p.tables(request); err != nil {
			return plan, err
		}
		if plan.Method, err = method(request); err != nil {
			return plan, err
		}
		if plan.Method == exact && p.Exact != nil {
			p.solve(plan.Tables, request)
		}
		plan.Prepare = func(ctx context.Context) (core.Sampler, error) { return prepare(ctx, request) }
		if p.Extend != nil {
			err = p.Extend(ctx, request, &plan)
		}
		return plan, err
	})
	if p.Amend != nil {
		return amended{questions, p.Amend}
	}
	return questions
}

// amended is a solver whose plans a model changes after their readers are fixed.
type amended struct {
	core.Solver
	amend func(context.Context, core.Request, *core.Plan) error
}

func (a amended) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	plan, err := a.Solver.Plan(ctx, request)
	if err == nil {
		err = a.amend(ctx, request, &plan)
	}
	return plan, err
}

// prepare makes the sampler of the method that a request asks for.
func (p parametric) prepare(ctx context.Context, request core.Request) (s core.Sampler, err error) {
	corrected, differs := p.corrected(request)
	if differs {
		s.Notes = []string{p.Correction.Note}
	}
	var source Source
	switch method, _ := p.method(request); { // the plan has passed it
	case method == exact:
		source = p.independent
	case method == "nonintrusive":
		source, s.Effective, err = corrected.nonintrusive(ctx, request)
	case method == "intrusive":
		source, err = corrected.intrusive(ctx, request)
	case differs && request.Evidence:
		if _, s.Evidence, err = p.adaptive(ctx, request); err == nil {
			request.Evidence = false
			source, _, err = corrected.adaptive(ctx, request)
		}
	default:
		source, s.Evidence, err = corrected.adaptive(ctx, request)
	}
	s.Start = source.Start
	return s, err
}

// method returns the one that was asked for, or the best that the model allows. It
// refuses options that the method would pass over.
func (p parametric) method(request core.Request) (string, error) {
	var methods []string
	if p.hasJacobian() {
		methods = append(methods, "adaptive")
	}
	if p.hasInverse() {
		methods = append(methods, "nonintrusive")
	}
	if p.CDF != nil && p.LogPDF != nil {
		methods = append(methods, "intrusive")
	}
	if p.Exact != nil && request.Edition >= core.GuardedEdition && !request.Evidence {
		methods = slices.Insert(methods, 0, exact)
	}
	method := cmp.Or(request.Method, methods[0])
	_, tuples := request.Options.Numbers["tuples"]
	_, points := request.Options.Numbers["points"]
	takesNorm := method == "adaptive" || method == exact
	switch {
	case !slices.Contains(methods, method):
		return "", core.Refuse("--method %s: this model's methods are: %s", method, strings.Join(methods, ", "))
	case !takesNorm && request.Options.Norm() != core.LInfinity:
		return "", core.Refuse("--method %s is defined for --set norm=inf only; leave out one or the other", method)
	case tuples && takesNorm, points && method != "nonintrusive":
		return "", core.Refuse("method %s does not use --set tuples or points as given; leave that out, or add --method nonintrusive", method)
	}
	return method, nil
}
