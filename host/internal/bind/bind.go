// Package bind is the second stage of a fit. It binds each group of a data set to the model, and asks
// what tables answer a question. Whatever the model offers, the later stages get them in one form.
package bind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/host/internal/fallback"
	"github.com/fidhost/fidhost/host/internal/input"
)

// Binder holds the problems of one data set, so that each is bound once however much is asked.
type Binder struct {
	Model core.Model
	Data  *input.Dataset
	New   []core.Column // the covariates of the rows to predict

	groups   map[string]*group
	problems []core.Problem // all that were bound, to release
}

// group is a bound problem.
type group struct {
	problem core.Problem
	solver  core.Solver
	counts  *deconvolution // nil until one has likelihood limits
}

// plan is a model's, with its tables as the later stages take them.
type plan struct {
	core.Plan
	tables []Table
	ranked bool
}

// Release frees the problems.
func (b *Binder) Release(ctx context.Context) {
	for _, problem := range b.problems {
		if problem.Release != nil {
			problem.Release(ctx)
		}
	}
}

// Pose asks a question of every group. One that the model refuses is left out, if others remain.
func (b *Binder) Pose(ctx context.Context, q Question) (*Plans, error) {
	plans, err := b.pose(ctx, q)
	if isRefusal(err) && b.Data.Codes != nil { // a value that looks like a code may be the cause
		err = core.Refuse("%v\n%s", err, b.Data.Codes[0])
	}
	return plans, err
}

func (b *Binder) pose(ctx context.Context, q Question) (*Plans, error) {
	if err := checkLines(q.Request, len(b.Data.Groups), core.Data{New: b.New}.NewRows()); err != nil {
		return nil, err
	}
	several := len(b.Data.Groups) > 1
	if several {
		if err := b.shareGrid(ctx, &q); err != nil {
			return nil, err
		}
	}
	plans := &Plans{Question: q, Refused: map[string]string{}}
	var refusal error
	for _, g := range b.Data.Groups {
		switch err := b.addPart(ctx, plans, g); {
		case isRefusal(err) && several && !q.AllGroups:
			refusal, plans.Refused[g.Label] = cmp.Or(refusal, fmt.Errorf("%s%w", Prefix(g.Label), err)), err.Error()
			plans.Warnings = append(plans.Warnings, fmt.Sprintf("%sit could not be fitted, and is left out: %v", Prefix(g.Label), err))
		case err != nil:
			return nil, fmt.Errorf("%s%w", Prefix(g.Label), err)
		}
	}
	if plans.Parts == nil {
		return nil, refusal
	}
	if plans.Method == likelihoodMethod && plans.Parts[0].Ranked && q.Request.Method == "" {
		plans.Notes = append(plans.Notes, largeNote)
	}
	if err := plans.checkTable(); err != nil {
		return nil, err
	}
	return plans, b.pair(ctx, plans)
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*core.InputError](err)
	return refused
}

// shareGrid makes the groups report a curve at the same points: those that suit all the
// data. Binding all the data also finds the file's first faulty line, whatever its group.
func (b *Binder) shareGrid(ctx context.Context, q *Question) error {
	g, err := b.group(ctx, input.Group{Rows: b.Data.All}, nil)
	if err != nil {
		return err
	}
	whole, err := g.ask(ctx, g.published(*q), len(b.Data.All.Freq))
	for _, t := range whole.Tables {
		if t.Whole {
			q.Request.Whole = t.Key.Numbers
		} else if t.Key.Name == "at" && t.Row == nil && q.Request.At == nil {
			q.Request.At = t.Key.Numbers
		}
	}
	return err
}

// addPart plans one group, and prepares its sampler unless an earlier fit's draws will serve.
func (b *Binder) addPart(ctx context.Context, plans *Plans, rows input.Group) error {
	q := plans.Question
	q.Request.Seed = q.Request.Seed.Derive("plan " + rows.Label)
	g, err := b.group(ctx, rows, q.Announce)
	if err != nil {
		return err
	}
	p, err := g.plan(ctx, q, len(rows.Freq), len(b.Data.Groups) > 1)
	if err != nil {
		return b.locate(ctx, err, rows.Rows)
	}
	part := Part{Group: rows, Problem: g.problem, Tables: p.tables, Ranked: p.ranked}
	_, part.Answers = g.solver.(core.Questions)
	if i := slices.IndexFunc(p.Tables, func(t core.Table) bool { return t.Kind == core.ParameterTable }); i >= 0 && !part.Answers && part.Problem.Regression == nil {
		part.Problem.Regression = fallback.Regression(rows.Data, b.Data.Options, p.Tables[i])
	}
	if part.Fingerprint, err = fingerprint(ctx, g.problem); err != nil {
		return err
	}
	earlier, known := q.Earlier[rows.Label]
	part.Restored = known && part.Answers && isSame(earlier.Fingerprint, part.Fingerprint)
	if err := part.prepare(ctx, p.Prepare, earlier.Sampler); err != nil {
		return err
	}
	if part.Sampler.Evidence = cmp.Or(p.Evidence, part.Sampler.Evidence); q.Request.Evidence && part.Sampler.Evidence == nil {
		return core.Refuse("it cannot take part, since on these data it has no density with a complete Jacobian; leave it out")
	}

	if plans.Parts = append(plans.Parts, part); plans.Method != core.Guarded { // a model may guard only the groups that need it
		plans.Method = p.Method
	}
	for _, note := range slices.Concat(g.problem.Notes, part.Sampler.Notes, p.Notes) {
		plans.Notes = append(plans.Notes, Prefix(rows.Label)+note)
	}
	for _, warning := range slices.Concat(g.problem.Warnings, part.Sampler.Warnings, p.Warnings) {
		plans.Warnings = append(plans.Warnings, Prefix(rows.Label)+warning)
	}
	return nil
}

// prepare sets the sampler. If the part is restored, the work waits until a chain is to be extended.
func (p *Part) prepare(ctx context.Context, prepare func(context.Context) (core.Sampler, error), earlier core.Sampler) (err error) {
	switch {
	case prepare == nil:
	case !p.Restored:
		p.Sampler, err = prepare(ctx)
	default:
		once := sync.OnceValues(func() (core.Sampler, error) { return prepare(ctx) })
		p.Sampler = earlier
		p.Sampler.Start = func(ctx context.Context, seed core.Seed, chain int) (core.Path, error) {
			sampler, err := once()
			if err != nil {
				return nil, err
			}
			return sampler.Start(ctx, seed, chain)
		}
	}
	return err
}

// group returns the problem of some rows, and binds it the first time.
func (b *Binder) group(ctx context.Context, rows input.Group, announce func(string)) (*group, error) {
	if g := b.groups[rows.Label]; g != nil {
		return g, nil
	}
	g, err := b.bind(ctx, rows.Data)
	if err != nil {
		return nil, b.locate(ctx, err, rows.Rows)
	}
	if g.problem.Delay != "" && announce != nil {
		announce(Prefix(rows.Label) + g.problem.Delay)
	}
	if b.groups == nil {
		b.groups = map[string]*group{}
	}
	b.groups[rows.Label] = g
	return g, nil
}

func (b *Binder) bind(ctx context.Context, data core.Data) (*group, error) {
	data.New = b.New
	problem, err := b.Model.Bind(ctx, data, b.Data.Options)
	if b.problems = append(b.problems, problem); err != nil {
		return nil, err
	}
	if r := problem.Regression; r != nil {
		if err := checkRegression(r); err != nil {
			return nil, fmt.Errorf("the model's regression is faulty: %w", err)
		}
	}
	solver, err := engine.For(problem)
	return &group{problem: problem, solver: solver}, err
}

// locate turns a model's refusal of a merged row into that of a line. It binds
// the rows again in the file's order, so that the line is the first at fault.
func (b *Binder) locate(ctx context.Context, err error, merged input.Rows) error {
	refusal, ok := errors.AsType[*core.InputError](err)
	if !ok || refusal.Row < 1 || refusal.Row > len(merged.First) {
		return err
	}
	row, rows := merged.First[refusal.Row-1], merged.InOrder()
	_, err = b.bind(ctx, rows.Data)
	if first, ok := errors.AsType[*core.InputError](err); ok && first.Row >= 1 && first.Row <= len(rows.First) {
		refusal, row = first, rows.First[first.Row-1]
	}
	return core.Refuse("%s: %s", b.Data.Place(int(row)), refusal.Message)
}
