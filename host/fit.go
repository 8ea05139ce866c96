// Package host fits a model to a table. It is the library behind the fidhost
// command, and knows nothing of any one model.
//
// A model is any [core.Model]: a Go value in this process, or a plugin that
// packages discover and process have found and started.
package host

import (
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/table"
)

// Fit fits a model to data, or to its own example if data is nil. A fault in the
// data or the settings is a [core.InputError]. Chains that do not converge are no
// error: the result's Sampling and Warnings say so.
func Fit(ctx context.Context, model core.Model, data *table.Table, settings Settings) (*Result, error) {
	if err := settings.Check(); err != nil {
		return nil, err
	}
	description, err := model.Describe(ctx)
	if err != nil {
		return nil, err
	}
	f := &fitting{Result: &Result{Model: description, Settings: settings.resolved()}, model: model}
	defer f.release(ctx)

	all, groups, err := f.read(data)
	if err != nil {
		return nil, err
	}
	if err := f.plan(ctx, all, groups); err != nil {
		return nil, f.withCodes(err)
	}
	if err := f.deepen(ctx); err != nil {
		return nil, err
	}
	if err := f.profile(ctx); err != nil {
		return nil, err
	}
	if err := f.sample(ctx); err != nil {
		return nil, err
	}
	f.tabulate()
	if err := f.test(ctx); err != nil {
		return nil, err
	}
	f.judge()
	f.keepDraws()
	if err := f.tabulateDetail(ctx); err != nil {
		return nil, err
	}
	return f.Result, nil
}

// fitting is a fit in progress.
type fitting struct {
	*Result
	model    core.Model
	file     *table.Table
	casting  input.Casting
	codes    []string       // the warnings of values that may stand for missing ones
	problems []core.Problem // all that were bound, to release
	fresh    []core.Column  // the covariates of the rows to predict
	large    bool           // a deconvolution is not to be sampled, unless by name
	parts    []part
	run      *chains.Run // nil if nothing was sampled

	// The same fit with its [Detail], and the place in its draws of each value of this one's.
	deep   *fitting
	places []int
}

// part is one group's share of a fit, or the whole of a fit without groups.
type part struct {
	input.Group // merged
	problem     core.Problem
	request     core.Request
	plan        core.Plan
	first       int // the index in a draw of its first value

	// Only for a deconvolution with likelihood limits.
	counts     *core.Counts
	likelihood likelihoodLimits
}

func (f *fitting) release(ctx context.Context) {
	for _, problem := range f.problems {
		if problem.Release != nil {
			problem.Release(ctx)
		}
	}
}

// sample runs the chains, if anything needs them. Even exact tables need them for
// their differences.
func (f *fitting) sample(ctx context.Context) (err error) {
	plan, s := f.product(), f.Settings
	switch {
	case s.KeepDraws && (plan.Width() == 0 || f.isUnsampled()):
		return core.Refuse("method %s makes no draws; leave out --save-draws", f.Method)
	case plan.Width() == 0, f.isUnsampled(), s.evidence && s.Quantiles == nil, !s.KeepDraws && !s.Traces && (!f.needsDraws() || s.Table == testsTable):
		return nil
	}
	var wider *chains.Wider
	if f.deep != nil {
		wider = &chains.Wider{Plan: f.deep.product(), Places: f.places}
	}
	f.run, err = chains.Sample(ctx, plan, chains.Settings{
		Chains: s.Chains, Threads: s.Threads, Seed: core.Seed{s.Seed},
		Draws: s.Draws, ESS: s.ESS, Warmup: s.Warmup,
		KeepAll: s.KeepUnitDraws, Progress: s.Progress, Wider: wider,
	})
	return err
}

// product returns one plan for all the groups.
func (f *fitting) product() core.Plan {
	var plans []core.Plan
	var labels []string
	for _, p := range f.parts {
		plans, labels = append(plans, p.plan), append(labels, p.Label)
	}
	return chains.Product(plans, labels)
}

// restsOnDraws reports whether any table comes from draws.
func (f *fitting) restsOnDraws() bool { return f.hasDifferences() || f.hasTable(isSampled) }

// needsDraws reports whether any table comes from draws, or gives their diagnostics.
func (f *fitting) needsDraws() bool {
	return f.restsOnDraws() || f.hasTable(func(t core.Table) bool { return t.Diagnosed })
}

func (f *fitting) hasTable(test func(core.Table) bool) bool {
	return slices.ContainsFunc(f.parts, func(p part) bool { return slices.ContainsFunc(p.plan.Tables, test) })
}
