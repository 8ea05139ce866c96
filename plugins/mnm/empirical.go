package mnm

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
	"github.com/fidhost/fidhost/plugins/mnm/internal/mixing"
)

const method = "plausibility"

// empiricalKind solves for means that are drawn from some G.
type empiricalKind struct{ *sample }

// answers holds the results for the pooled scores.
type answers struct {
	means, limits, conservative limits
	slack                       float64 // of limits
	population
}

// Plan implements [core.Solver].
func (k empiricalKind) Plan(ctx context.Context, request core.Request) (core.Plan, error) {
	level := request.Level
	if request.OneSided { // Theorem 2 does not split its error between the sides
		level = (1 + level) / 2
	}
	p := newPool(k.all, max(mixing.Margin, normalLimit(math.Sqrt(level))+0.9))
	a := &answers{population: newPopulation(p, request)}
	plan := core.Plan{Method: method, Warnings: p.cautions(k.all)}
	var null boundary.Null
	if p != nil {
		null = p.null(request.Seed, level)
		if err := a.solve(ctx, p, null, level, request, p.whole(k.all)); err != nil {
			return plan, err
		}
		plan.Warnings = append(plan.Warnings, p.misfit(null)...)
	}
	if p != nil && a.slack < fixedSlack(level) {
		plan.Warnings = append(plan.Warnings, "the adaptive threshold leaves only the best G, so lower and upper are far too narrow; leave out --set interval=adaptive")
	}
	if level > 0.99 {
		plan.Warnings = append(plan.Warnings, "the coverage of lower and upper is measured only up to level 0.99; rely on the conservative limits")
	}

	z := normalLimit(level)
	pair := func(lower, upper string, l limits, reach float64) []core.Column {
		return []core.Column{k.column(lower, p.spread(k.all, l.lower, -reach)), k.column(upper, p.spread(k.all, l.upper, reach))}
	}
	columns := []core.Column{k.column("estimate", p.spread(k.all, a.means.middle(), 0))}
	columns = append(columns, pair("lower", "upper", a.limits, z)...)
	columns = append(columns, pair("lower_conservative", "upper_conservative", a.conservative, z)...)
	units := k.unitsTable(columns...)
	if request.Units {
		units.Known = append(units.Known, pair("estimate_lower", "estimate_upper", a.means, 0)...)
	}
	plan.Tables = append(append([]core.Table{units}, a.tables(k.se != nil)...), k.checks(p, a, null, level))
	return plan, nil
}

// solve runs the searches. Each has a region of its own, so threads change no result.
func (a *answers) solve(ctx context.Context, p *pool, null boundary.Null, level float64, request core.Request, whole bool) error {
	adaptive := request.Options.Texts["interval"] == "adaptive"
	if a.slack = fixedSlack(level); adaptive {
		threshold, err := p.adaptiveThreshold(ctx, null, level, request)
		if err != nil {
			return err
		}
		a.slack = threshold - p.fit.B
	}

	var group errgroup.Group
	group.SetLimit(max(request.Threads, 1))
	run := func(job func()) {
		group.Go(func() error { job(); return ctx.Err() })
	}
	for _, side := range []mixing.Side{mixing.Lower, mixing.Upper} {
		run(func() { *a.means.side(side) = p.means(ctx, request.Options.Numbers["slack"], side) })
		run(func() { *a.limits.side(side) = p.ends(ctx, a.slack, level, side) })
		run(func() { *a.conservative.side(side) = p.ends(ctx, p.slackAt(null, math.Sqrt(level)), level, side) })
		if whole {
			run(func() { a.bound(ctx, p.fit, p.slackAt(null, level), side) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}

	estimates := a.means.middle()
	if !adaptive {
		a.limits.trim(p.values, estimates, normalLimit(level))
	}
	a.limits.enclose(limits{estimates, estimates})
	a.conservative.enclose(a.limits)
	return nil
}

// fixedSlack returns the slack of the default limits. It was chosen by simulation, as about
// the least that keeps the level for means with a standard deviation of 0.3 to 0.5.
func fixedSlack(level float64) float64 {
	return 0.003 * max(1, math.Pow(normalLimit(level)/normalLimit(0.95), 2))
}

func normalLimit(level float64) float64 { return -distuv.UnitNormal.Quantile((1 - level) / 2) }
