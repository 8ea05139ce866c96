package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/host/internal/derive"
	"github.com/fidhost/fidhost/host/internal/input"
)

// plan binds and plans every group.
func (f *fitting) plan(ctx context.Context, all input.Rows, groups []input.Group) error {
	s := f.Settings
	request := core.Request{
		Level: 1 - 2*s.tail(), At: s.At, Quantiles: s.Quantiles, Units: s.Units, Predict: s.Predict,
		Method: s.Method, Edition: s.Edition, Options: f.Options, ESS: cmp.Or(s.ESS, float64(s.Draws)), OneSided: s.Side != Both, Threads: s.Threads, Evidence: s.evidence,
	}
	for i, group := range groups {
		groups[i].Rows = group.Merge(f.Model.Ordered)
	}
	f.large = isLarge(groups) && s.Draws == 0 && !s.KeepDraws
	if len(groups) > 1 {
		if err := f.shareGrid(ctx, all, &request); err != nil {
			return err
		}
	}

	first := 0
	var refusal error
	for i, group := range groups {
		p, err := f.planGroup(ctx, group, request)
		if _, refused := errors.AsType[*core.InputError](err); refused && len(groups) > 1 && !f.Settings.AllGroups {
			refusal, f.Data.Groups[i].Refused = cmp.Or(refusal, fmt.Errorf("%s%w", prefix(group.Label), err)), err.Error()
			f.warn("%sit could not be fitted, and is left out: %v", prefix(group.Label), err)
			continue
		} else if err != nil {
			return fmt.Errorf("%s%w", prefix(group.Label), err)
		}
		p.first, first = first, first+p.plan.Width()
		f.Method, f.parts = p.plan.Method, append(f.parts, p)
		f.evidence, f.Samples = p.plan.Evidence, append(f.Samples, p.sample())
		for _, note := range slices.Concat(p.problem.Notes, p.plan.Notes) {
			f.Notes = append(f.Notes, prefix(group.Label)+note)
		}
		for _, warning := range slices.Concat(p.problem.Warnings, p.plan.Warnings) {
			f.Warnings = append(f.Warnings, prefix(group.Label)+warning)
		}
	}
	if f.parts == nil {
		return refusal
	}
	if f.isUnsampled() && s.Method == "" {
		f.Notes = append(f.Notes, "this table is large, so the limits come from the likelihood alone, and the fiducial columns are empty; --method guarded adds them, but is far slower")
	}
	return f.checkTable()
}

func (p part) sample() Sample {
	s := Sample{Label: p.Label, Data: p.Data}
	if c := p.problem.Counts; c != nil && !c.Common && len(c.Raw) == len(p.Freq) {
		s.Raw, s.Range = c.Raw, [2]float64{c.Min, c.Max}
	}
	return s
}

// shareGrid makes the groups report a curve at the same points: those that suit all the
// data. Binding all the data also finds the file's first faulty line, whatever its group.
func (f *fitting) shareGrid(ctx context.Context, all input.Rows, request *core.Request) error {
	whole, err := f.planGroup(ctx, input.Group{Rows: all.Merge(f.Model.Ordered)}, *request)
	for _, t := range whole.plan.Tables {
		if t.Whole {
			request.Whole = t.Key.Numbers
		} else if t.Key.Name == "at" && t.Row == nil && request.At == nil {
			request.At = t.Key.Numbers
		}
	}
	return err
}

// prefix starts a message about a group.
func prefix(label string) string {
	if label == "" {
		return ""
	}
	return "group " + label + ": "
}

func (f *fitting) planGroup(ctx context.Context, group input.Group, request core.Request) (part, error) {
	p := part{Group: group}
	problem, err := f.bind(ctx, p.Data)
	if err != nil {
		return p, f.locate(ctx, err, p.Rows)
	}
	if problem.Delay != "" && f.Settings.Announce != nil && (group.Label != "" || len(f.Data.Groups) < 2) {
		f.Settings.Announce(prefix(group.Label) + problem.Delay)
	}
	request.Seed = core.Seed{f.Settings.Seed}.Derive("plan " + group.Label)
	p.problem, p.request = problem, request
	err = f.planPart(ctx, &p)
	return p, err
}

func (f *fitting) planPart(ctx context.Context, p *part) error {
	solver, err := engine.For(p.problem)
	if err != nil {
		return err
	}
	if err := p.solve(ctx, solver, f.large); err != nil {
		return err
	}
	if err := checkPlan(p.plan, len(p.Freq)); err != nil {
		return fmt.Errorf("the model's plan is faulty: %w", err)
	}
	if err := honours(p.plan, p.request); err != nil {
		return err
	}
	p.plan, err = derive.Extend(p.plan, f.Settings.Derive)
	return err
}

func (f *fitting) bind(ctx context.Context, data core.Data) (core.Problem, error) {
	data.New = f.fresh
	problem, err := f.model.Bind(ctx, data, f.Options)
	f.problems = append(f.problems, problem)
	return problem, err
}

// locate turns a model's refusal of a merged row into that of a line. It binds
// the rows again in the file's order, so that the line is the first at fault.
func (f *fitting) locate(ctx context.Context, err error, merged input.Rows) error {
	refusal, ok := errors.AsType[*core.InputError](err)
	if !ok || refusal.Row < 1 || refusal.Row > len(merged.First) {
		return err
	}
	row, rows := merged.First[refusal.Row-1], merged.InOrder()
	_, err = f.bind(ctx, rows.Data)
	if first, ok := errors.AsType[*core.InputError](err); ok && first.Row >= 1 && first.Row <= len(rows.First) {
		refusal, row = first, rows.First[first.Row-1]
	}
	return core.Refuse("%s: %s", f.file.Place(int(row)), refusal.Message)
}

// checkTable refuses a --table that the fit will not have.
func (f *fitting) checkTable() error {
	var names []string
	for _, t := range f.parts[0].tables() {
		if !slices.Contains(names, t.Name) {
			names = append(names, t.Name)
		}
	}
	if f.parts[0].counts != nil {
		names = append(names, parametersTable)
	}
	if f.hasDifferences() {
		names = append(names, differencesTable)
	}
	if f.hasRatios() {
		names = append(names, ratiosTable)
	}
	if f.hasTests() {
		names = append(names, testsTable)
	}
	if name := f.Settings.Table; name != "" && !slices.Contains(names, name) {
		return core.Refuse("--table %s: this fit has no such table, only %s. Where a model has them, --quantile adds quantiles, "+
			"--by adds differences, and --table units gives each row's own estimate", name, strings.Join(names, ", "))
	}
	return nil
}
