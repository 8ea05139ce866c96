package bind

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/derive"
	"github.com/fidhost/fidhost/host/internal/fallback"
)

// ask returns the model's own plan, whether or not it answers questions.
func (g *group) ask(ctx context.Context, request core.Request, rows int) (p core.Plan, err error) {
	if questions, ok := g.solver.(core.Questions); ok {
		p, err = questions.Ask(ctx, request)
	} else {
		p, err = fallback.Ask(ctx, g.solver, request)
	}
	if err != nil {
		return core.Plan{}, err
	}
	if err := checkPlan(p, rows); err != nil {
		return core.Plan{}, fmt.Errorf("the model's plan is faulty: %w", err)
	}
	p.Tables = slices.Clone(p.Tables)
	fallback.Declare(p.Tables, g.problem.Counts)
	return p, nil
}

// plan returns that plan with the host's additions: likelihood limits, and derived parameters.
func (g *group) plan(ctx context.Context, q Question, rows int, compared bool) (p plan, err error) {
	if p.Plan, err = g.ask(ctx, g.published(q), rows); err != nil {
		return p, err
	}
	own := p.Tables
	for _, t := range own {
		if t.Kind == core.QuantileTable {
			t.Key.Heading = cmp.Or(t.Key.Heading, "quantile")
		}
		table := Table{Table: t}
		if t.Width() == 0 || table.IsMany() && !q.Reports(t.Name) && !q.UnitDraws {
			table.Reader = nil
		}
		p.tables = append(p.tables, table)
	}
	if err := g.deconvolve(ctx, &p, q, compared && q.Reports(Differences)); err != nil {
		return p, err
	}
	if err := honours(p, q.Request); err != nil || len(q.Derive) == 0 {
		return p, err
	}
	derived, functions, err := derive.Table(own, q.Derive)
	p.tables = append(p.tables, Table{Table: derived, Derived: functions})
	return p, err
}

// fingerprint returns a few values of a problem's functions, or none if it offers none to the host.
func fingerprint(ctx context.Context, problem core.Problem) (values []float64, err error) {
	switch d, c := problem.Density, problem.Counts; {
	case d != nil && d.Evaluate != nil && d.Dim > 0 && len(d.Starts) >= d.Dim:
		values = make([]float64, 2+d.Width)
		err = d.Evaluate(ctx, core.Points{At: d.Starts[:d.Dim]}, values)
		if math.IsInf(values[0], -1) {
			values = values[:1]
		} else if !d.HasJacobian {
			values[1] = 0
		}
	case c != nil && c.Monotone != nil && len(c.X) > 0:
		values = make([]float64, 1)
		err = c.Monotone.LogPMF(ctx, core.Batch{Rows: []int{0}, X: c.X[:1], At: []float64{c.Pooled}}, values)
	}
	return values, err
}

// isSame reports whether two fingerprints differ by no more than two machines' rounding may.
func isSame(a, b []float64) bool {
	const rounding = 1e-7
	return floats.EqualFunc(a, b, func(x, y float64) bool { return scalar.Same(x, y) || scalar.EqualWithinRel(x, y, rounding) })
}
