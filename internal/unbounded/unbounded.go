// Package unbounded finds the limits that the data leave open, and guards a plan's tables with them.
//
// A curve may fit well in a limit that no parameters reach: a straight line, a step, two terms that merge. The
// fiducial distribution then has a lump of mass at that limit. A density of likelihood times Jacobian has no
// such lump, and so gives finite limits that look right. The profile of the likelihood does show it:
//
//  1. profile.go: hold each parameter further and further out, and refit the rest, until the fit is too poor;
//  2. if that never happens the profile is a ray, and ray.go says where any quantity tends along it;
//  3. unbounded.go: every table's limits must then hold its values at all the points that fitted.
package unbounded

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
)

// Likelihood is that of a model's parameters. Its functions are called from one goroutine.
type Likelihood struct {
	Log  func(parameters []float64) float64 // -Inf where they are not allowed
	Best float64                            // the greatest Log that is known

	// Refit, if set, moves the parameters to their likeliest with one held, and returns Log there.
	Refit func(parameters []float64, held int) float64

	Centres  []Centre
	Ragged   bool   // the centres are many and unlike, so the plan is guarded even if all is bounded
	Positive []bool // for each parameter
	Followed []int  // the parameters whose profiles may be open

	// Units counts the observations, and Freedom those that are left to estimate the size of the noise. It is
	// 0 if that is known.
	Units, Freedom float64

	// Theta returns the θ that a plan's readers take.
	Theta func(parameters []float64) []float64

	// Remedy ends the warning, as a sentence.
	Remedy string
}

// Centre is a point near a mode, with rough standard errors.
type Centre struct {
	At, Errors []float64
	Root       [][]float64 // the rows of a square root of the covariance; nil if the parameters are nearly independent
}

// isLarge reports whether refits are dear, and a profile that starts as a parabola can be trusted to stay one.
func (l Likelihood) isLarge() bool { return l.Units > 200 }

// least returns the least Log that a confidence level allows. With an unknown noise that is as by Student's t.
func (l Likelihood) least(level float64) float64 {
	if l.Freedom == 0 {
		z := distuv.UnitNormal.Quantile((1 + level) / 2)
		return l.Best - z*z/2
	}
	t := distuv.StudentsT{Sigma: 1, Nu: l.Freedom}.Quantile((1 + level) / 2)
	return l.Best - l.Units/2*math.Log1p(t*t/l.Freedom)
}

// Region is what the profiles have seen of the parameters that fit well enough.
type Region struct {
	likelihood Likelihood
	request    core.Request
	least      float64 // of the log likelihood in it
	points     []point
	rays       []ray

	isIrregular bool // the density alone would give limits that are too narrow
}

// Explore follows every profile both ways, and looks closely only if the region is irregular.
//
// The first look is at a higher level. A lump too small to open a limit still moves it far, so that counts as irregular too.
func Explore(ctx context.Context, l Likelihood, request core.Request) (*Region, error) {
	const smallLump = 0.25 // of the tail beyond a limit
	r := &Region{likelihood: l, request: request, least: l.least(1 - smallLump*(1-request.Level))}
	err := r.follow(ctx, false)
	r.isIrregular = r.rays != nil || l.Ragged
	if r.points, r.rays, r.least = nil, nil, l.least(request.Level); err == nil && r.isIrregular {
		err = r.follow(ctx, true)
	}
	return r, err
}

// Guards reports whether the limits will hold the region, and so do not rest on the density alone.
func (r *Region) Guards() bool { return r.isIrregular && r.request.Guards() }

// Ask explores a likelihood, and plans its density by the shared engine. The caller may add tables before it calls Guard.
func Ask(ctx context.Context, l Likelihood, density core.Density, request core.Request) (core.Plan, *Region, error) {
	r, err := Explore(ctx, l, request)
	if err != nil {
		return core.Plan{}, nil, err
	}
	if density.Trim = density.Trim || r.Guards(); request.Guards() {
		request.Method = "" // the guard rests on the default
	}
	solver, err := engine.For(core.Problem{Density: &density})
	if err != nil {
		return core.Plan{}, nil, err
	}
	plan, err := solver.(core.Questions).Ask(ctx, request)
	return plan, r, err
}

// Guard warns of the parameters, in a plan's first table, that the data leave unbounded. If the region
// Guards, it does so for each table that θ decides.
func (r *Region) Guard(ctx context.Context, plan *core.Plan) {
	if r.Guards() || r.request.Guards() && r.request.Method != "" {
		plan.Method = core.Guarded
	}
	effect := "so the limits shown on that side are not to be trusted"
	for i, t := range plan.Tables {
		if r.Guards() && t.Reader != nil && t.Kind != core.PredictionTable {
			plan.Tables[i].Guard, effect = r.guard(ctx, t), "so such a limit is the end of the range, and the estimate says little"
		}
	}
	if open := r.openEnds(ctx, plan.Tables[0]); open != "" {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf("the data do not bound %s: ever more extreme values fit about as well, %s. %s", open, effect, r.likelihood.Remedy))
	}
}

// Likeliest returns where a table's quantities tend along a ray that ends as high as the likelihood goes, or nil if none does.
func (r *Region) Likeliest(ctx context.Context, t core.Table) (limits []float64) {
	best := slices.IndexFunc(r.rays, func(y ray) bool { return y[len(y)-1].log > r.likelihood.Best-level/4 })
	if best < 0 {
		return nil
	}
	values := r.read(ctx, t, r.rays[best])
	for i := range t.Key.Len() {
		limits = append(limits, limitAlong(values, quantity(i)))
	}
	return limits
}

func quantity(i int) func(values []float64) float64 {
	return func(values []float64) float64 { return values[i] }
}

// read returns a table's quantities at some points, end to end. They are NaN at one where it has none.
func (r *Region) read(ctx context.Context, t core.Table, points []point) (values []float64) {
	draw, width := make([]float64, t.Width()), t.Shape.Width()
	for _, p := range points {
		if t.Reader.Read(ctx, []core.Draw{{Theta: r.likelihood.Theta(p.at)}}, draw) != nil {
			draw = slices.Repeat([]float64{math.NaN()}, len(draw))
		}
		for i := range t.Key.Len() {
			values = append(values, draw[i*width+width/2])
		}
	}
	return values
}

// guard returns the range of each of a table's quantities over the region.
func (r *Region) guard(ctx context.Context, t core.Table) core.Guard {
	g := core.Guard{Points: r.read(ctx, t, r.points), Rays: r.read(ctx, t, slices.Concat(r.rays...))}
	for i := range t.Key.Len() {
		g.Add(Range(g, t.Key.Len(), quantity(i)))
	}
	if t.Kind != core.ParameterTable { // nothing is derived from it
		g.Points, g.Rays = nil, nil
	}
	return g
}

// openEnds says which of a table's quantities are unbounded, and on which side.
func (r *Region) openEnds(ctx context.Context, t core.Table) string {
	if r.rays == nil {
		return ""
	}
	var above, below, zero, phrases []string
	g, central := r.guard(ctx, t), r.read(ctx, t, r.rays[0][:1])
	for i, name := range t.Key.Texts {
		if math.IsInf(g.Upper[i], 1) {
			above = append(above, name)
		}
		if math.IsInf(g.Lower[i], -1) {
			below = append(below, name)
		}
		if (g.Lower[i] == 0 || g.Upper[i] == 0) && central[i] != 0 {
			zero = append(zero, name)
		}
	}
	for k, names := range [][]string{above, below, zero} {
		if names != nil {
			phrases = append(phrases, strings.Join(names, ", ")+[]string{" from above", " from below", " away from 0"}[k])
		}
	}
	return strings.Join(phrases, ", or ")
}
