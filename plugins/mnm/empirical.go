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

// The methods. They differ in the table of units, where the paper pools x/se.
const published, pooled = "plausibility", "pooled"

// empiricalKind solves for means that are drawn from some G.
type empiricalKind struct{ *sample }

// answers holds the results for the pooled scores.
type answers struct {
	means, limits, conservative limits
	slack                       float64 // of limits
	population
}

// method returns the one that was asked for, by name or by one of its options. Otherwise it is
// the paper's if pooling x/se is the same as pooling x.
func (k empiricalKind) method(request core.Request) (string, error) {
	tuned := request.Options.Texts["interval"] == "adaptive" || request.Options.Numbers["slack"] != defaultSlack
	switch {
	case request.Method == pooled && tuned:
		return "", core.Refuse("--set interval and slack belong to --method %s; leave out one or the other", published)
	case request.Method == published, request.Method == pooled:
		return request.Method, nil
	case request.Method != "":
		return "", core.Refuse("--method %s: this model's methods are: %s, %s", request.Method, pooled, published)
	case tuned || k.sameSE() || request.Edition < core.GuardedEdition:
		return published, nil
	}
	return pooled, nil
}

// ask gives the paper's tables alone if the paper's method is named.
func (k empiricalKind) ask(ctx context.Context, request core.Request) (core.Plan, error) {
	method, err := k.method(request)
	if err != nil {
		return core.Plan{}, err
	}
	if method == published && (request.Method == published || request.Edition < core.GuardedEdition) {
		return k.plan(ctx, request, nil)
	}
	rows, err := k.standard()
	if err != nil {
		return core.Plan{}, err
	}
	var units *core.Table
	if method == pooled {
		units = new(core.Table)
		if *units, err = k.pooledUnits(ctx, rows, request); err != nil {
			return core.Plan{}, err
		}
	}
	plan, err := k.plan(ctx, request, units)
	if err != nil {
		return plan, err
	}
	plan.Method = method
	return plan, rows.addOverall(ctx, &plan, request)
}

// plan gives the paper's tables, with that of the units unless it is given.
func (k empiricalKind) plan(ctx context.Context, request core.Request, units *core.Table) (core.Plan, error) {
	level, alone := request.Level, units == nil
	if request.OneSided { // Theorem 2 does not split its error between the sides
		level = (1 + level) / 2
	}
	p := newPool(k.all, max(mixing.Margin, normalLimit(math.Sqrt(level))+0.9))
	a := &answers{population: newPopulation(p, request)}
	plan := core.Plan{Method: published, Warnings: p.cautions(k.all, alone)}
	var null boundary.Null
	if p != nil {
		null = p.null(request.Seed, level)
		if err := a.solve(ctx, p, null, level, request, p.whole(k.all), alone); err != nil {
			return plan, err
		}
		plan.Warnings = append(plan.Warnings, p.misfit(null)...)
	}
	var outside, atEdge float64
	if alone {
		units = new(k.units(p, a, level, request.Units))
		plan.Notes, plan.Warnings = k.scoreNotes(), append(plan.Warnings, k.cautions(p, a, level)...)
	}
	if alone && p != nil {
		outside, atEdge = p.outside(a.limits), p.atEdge(a.conservative)
	} else {
		outside = k.outside(*units)
	}
	plan.Tables = append(append([]core.Table{*units}, a.tables(k.se != nil)...), k.checks(p, null, level, outside, atEdge))
	return plan, nil
}

// units returns the paper's table of them. With bounds it has those of each estimate.
func (k empiricalKind) units(p *pool, a *answers, level float64, bounds bool) core.Table {
	z := normalLimit(level)
	pair := func(lower, upper string, l limits, reach float64) []core.Column {
		return []core.Column{k.column(lower, p.spread(k.all, l.lower, -reach)), k.column(upper, p.spread(k.all, l.upper, reach))}
	}
	columns := []core.Column{k.column("estimate", p.spread(k.all, a.means.middle(), 0))}
	columns = append(columns, pair("lower", "upper", a.limits, z)...)
	columns = append(columns, pair("lower_conservative", "upper_conservative", a.conservative, z)...)
	units := k.unitsTable(k.jamesStein(), columns...)
	if bounds {
		units.Known = append(units.Known, pair("estimate_lower", "estimate_upper", a.means, 0)...)
	}
	return units
}

// cautions warns of settings under which the paper's limits of the units may miss.
func (k empiricalKind) cautions(p *pool, a *answers, level float64) (warnings []string) {
	if p != nil && a.slack < fixedSlack(level) {
		warnings = append(warnings, "the adaptive threshold allows only the best-fitting distribution of the means, so lower and upper are far too narrow; leave out --set interval=adaptive")
	}
	if level > 0.99 {
		warnings = append(warnings, "the coverage of lower and upper is measured only up to level 0.99; rely on the conservative limits")
	}
	return warnings
}

// solve runs the searches: of G if the pool is whole, and of the units if they are wanted. Each
// has a region of its own, so threads change no result.
func (a *answers) solve(ctx context.Context, p *pool, null boundary.Null, level float64, request core.Request, whole, units bool) error {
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
		if units {
			run(func() { *a.means.side(side) = p.means(ctx, request.Options.Numbers["slack"], side) })
			run(func() { *a.limits.side(side) = p.ends(ctx, a.slack, level, side) })
			run(func() { *a.conservative.side(side) = p.ends(ctx, p.slackAt(null, math.Sqrt(level)), level, side) })
		}
		if whole {
			run(func() { a.bound(ctx, p, p.slackAt(null, level), side) })
		}
	}
	if err := group.Wait(); err != nil || !units {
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
