// Package conform checks that a model keeps the contracts of package core: its
// mathematics as well as its form. It is behind fidhost plugin check, and package
// conformtest runs it in a Go test.
package conform

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// Case is a data set on which to check a model. The zero value is its example.
type Case struct {
	CSV string            // with a column named after each role; any other is a covariate
	Set map[string]string // options, as a user types them

	// Edition is that of the defaults to check. The zero value is the published one.
	Edition core.Edition
}

// Finding is the outcome of one check.
type Finding struct {
	Check string // what should hold
	Err   error  // nil if it does
}

// errSkip says that a check does not apply to the model.
var errSkip = errors.New("not offered")

// subject is a model bound to a case.
type subject struct {
	model       core.Model
	description core.Description
	data        core.Data
	options     core.Options
	edition     core.Edition
	problem     core.Problem
}

type check struct {
	name string
	run  func(*subject, context.Context) error
}

var (
	onAnyData = []check{
		{"G* inverts G, and falls as u rises", (*subject).countInverse},
		{"the probability of a count is the step of G", (*subject).countMass},
		{"a batch gives what its entries give alone", (*subject).batches},
		{"the separable form is the likelihood", (*subject).separable},
		{"F inverts G", (*subject).cdf},
		{"the density is that of G", (*subject).pdf},
		{"the likelihood is the product of the rows' densities", (*subject).likelihood},
		{"the Jacobian matches finite differences of G", (*subject).jacobian},
		{"Q inverts G", (*subject).tupleInverse},
		{"the Gibbs update keeps the density", (*subject).update},
		{"a seed repeats, however the sweeps are divided", (*subject).repeats},
		{"the draws of θ do not depend on what is asked", (*subject).sameTheta},
	}
	onTheExample = []check{
		{"simulated counts follow G", (*subject).simulatedCounts},
		{"simulated data follow the density", (*subject).simulated},
		{"intervals cover the truth in a short run", (*subject).coverage},
	}
)

// Check runs every check that applies to a model on a case. Those that simulate run
// only on the example.
func Check(ctx context.Context, model core.Model, c Case) iter.Seq[Finding] {
	return func(yield func(Finding) bool) {
		s := &subject{model: model}
		err := s.bind(ctx, c)
		if s.problem.Release != nil {
			defer s.problem.Release(ctx)
		}
		if !yield(Finding{"the model describes itself and binds its data", err}) || err != nil {
			return
		}
		checks := onAnyData
		if c.CSV == "" {
			checks = slices.Concat(checks, onTheExample)
		}
		for _, check := range checks {
			if err := check.run(s, ctx); ctx.Err() != nil || !errors.Is(err, errSkip) && !yield(Finding{check.name, err}) {
				return
			}
		}
	}
}

// Sample returns a model's plan for a case, with the problem's warnings added, and some draws
// of one chain, end to end. It is for a model's own tests against what is known.
func Sample(ctx context.Context, model core.Model, c Case, draws int) (core.Plan, []float64, error) {
	const warmup = 100
	s := &subject{model: model}
	err := s.bind(ctx, c)
	if s.problem.Release != nil {
		defer s.problem.Release(ctx)
	}
	if err != nil {
		return core.Plan{}, nil, err
	}
	plan, values, err := s.sample(ctx, s.problem, 0.95, core.Seed{1}, warmup, draws)
	plan.Warnings = slices.Concat(s.problem.Warnings, plan.Warnings)
	return plan, values[min(warmup*plan.Width(), len(values)):], err
}

func (s *subject) bind(ctx context.Context, c Case) (err error) {
	s.edition = c.Edition
	if s.description, err = s.model.Describe(ctx); err != nil {
		return err
	}
	switch d := s.description; {
	case d.Check() != nil:
		return d.Check()
	case d.Summary == "" || d.Version == "":
		return errors.New("the description lacks a summary or a version")
	case c.CSV == "" && (d.Example.CSV == "" || d.Example.Note == ""):
		return errors.New("the description lacks an example, or the note that says where it comes from")
	}
	if s.data, s.options, err = read(s.description, c); err != nil {
		return err
	}
	if s.problem, err = s.model.Bind(ctx, s.data, s.options); err != nil {
		return err
	}
	_, err = engine.For(s.problem)
	return err
}

// sample plans a problem, and makes draws in calls of the given sizes.
func (s *subject) sample(ctx context.Context, problem core.Problem, level float64, seed core.Seed, sizes ...int) (core.Plan, []float64, error) {
	solver, err := engine.For(problem)
	if err != nil {
		return core.Plan{}, nil, err
	}
	plan, err := solver.Plan(ctx, core.Request{Level: level, Options: s.options, Edition: s.edition, ESS: 200, Seed: seed})
	if err != nil || plan.Width() == 0 {
		return plan, nil, err
	}
	if plan.Gibbs == nil {
		return plan, nil, errors.New("the plan has quantities to sample and no Gibbs update")
	}
	chain, err := plan.Gibbs.Start(ctx, seed, 0)
	var draws []float64
	for i := 0; i < len(sizes) && err == nil; i++ {
		block := make([]float64, sizes[i]*plan.Width())
		err = chain.Advance(ctx, 1, block)
		draws = append(draws, block...)
	}
	return plan, draws, err
}

func (s *subject) repeats(ctx context.Context) error {
	var plans [3]core.Plan
	var draws [3][]float64
	for i, sizes := range [][]int{{40}, {1, 25, 14}, {40}} {
		var err error
		if plans[i], draws[i], err = s.sample(ctx, s.problem, 0.95, core.Seed{uint64(1 + i/2)}, sizes...); err != nil {
			return err
		}
	}
	switch {
	case slices.ContainsFunc(draws[0], math.IsNaN):
		return errors.New("a draw holds NaN")
	case !slices.Equal(draws[0], draws[1]) || fmt.Sprint(plans[0].Tables) != fmt.Sprint(plans[1].Tables):
		return errors.New("one seed gave two results; take all randomness from the seed that is passed in")
	case draws[0] != nil && slices.Equal(draws[0], draws[2]):
		return errors.New("two seeds gave the same draws")
	}
	return nil
}
