package polygon

import (
	"context"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/engine"
)

// Family is a distribution that is of location and scale, after some transformation of its values.
type Family struct {
	Law      Law
	To, From func(float64) float64 // the transformation and its inverse, which rise

	// Parameters gives the values of Names. The scale may be 0.
	Names      []string
	Title      string
	Paper      string         // as in [core.Table]
	Landmarks  core.Landmarks // likewise
	Parameters func(location, scale float64) []float64
}

// Bind makes the problem of a sample that has too few exact values for a Jacobian. A draw is a
// random vertex of the polygon in location and scale, where a scale of 0 is a vertex like any other.
func (f Family) Bind(sample censor.Sample) (core.Problem, error) {
	var rows []censor.Row
	for _, r := range sample.Censored {
		if r.Left, r.Right = f.To(r.Left), f.To(r.Right); !math.IsInf(r.Left, 0) || !math.IsInf(r.Right, 0) {
			rows = append(rows, r)
		}
	}
	for i, x := range sample.Exact {
		rows = append(rows, censor.Row{Interval: censor.Interval{Left: f.To(x), Right: f.To(x)}, Freq: sample.Freq[i]})
	}
	lastLeft, firstRight, units := math.Inf(-1), math.Inf(1), 0.0
	var ends []float64
	for _, r := range rows {
		lastLeft, firstRight, units, ends = max(lastLeft, r.Left), min(firstRight, r.Right), units+r.Freq, append(ends, r.Left, r.Right)
	}
	ends = slices.DeleteFunc(ends, func(x float64) bool { return math.IsInf(x, 0) })
	switch {
	case math.IsInf(lastLeft, 0) || math.IsInf(firstRight, 0):
		return core.Problem{}, core.Refuse("every value is censored on the same side, so the data do not say how far out the values lie; for what can still be said, use --model intervalcensor")
	case units < 2 || slices.Min(ends) == slices.Max(ends):
		return core.Problem{}, core.Refuse("the data say nothing of the spread; they need at least two values, and bounds at two different places")
	}
	for i, r := range rows { // an exact value is the limit of a short interval
		if r.IsExact() {
			rows[i].Left -= max(1e-9*(slices.Max(ends)-slices.Min(ends)), 1e-15*math.Abs(r.Left))
		}
	}
	problem := core.Problem{Solver: engine.Own(f.density(), "polygon", f.sampler(rows))}
	if lastLeft <= firstRight {
		problem.Warnings = []string{"all the rows could have the same true value, so the data give only an upper limit for the spread; read the limits, and not the estimates"}
	}
	return problem, nil
}

// density describes a θ of the parameters, and then the location and the scale.
func (f Family) density() *core.Density {
	k := len(f.Names)
	return &core.Density{
		Names: f.Names, Width: k + 2, Title: f.Title, Paper: f.Paper, Landmarks: f.Landmarks, Identical: true,
		CDF: core.EachRow(func(theta []float64, _ int, x float64) float64 {
			if f.To(x) == theta[k] && theta[k+1] == 0 {
				return 1
			}
			return math.Exp(f.Law.LogTail((f.To(x)-theta[k])/theta[k+1], false))
		}),
		Quantile: core.EachRow(func(theta []float64, _ int, u float64) float64 {
			return f.From(theta[k] + theta[k+1]*f.Law.Quantile(math.Log(u), false))
		}),
	}
}

func (f Family) sampler(rows []censor.Row) func(context.Context, core.Seed) (engine.Source, error) {
	return func(ctx context.Context, seed core.Seed) (engine.Source, error) {
		s, err := New(ctx, f.Law, rows, true, seed)
		return func(ctx context.Context, seed core.Seed) (engine.Sweeper, error) {
			chain, err := s.Start(ctx, seed)
			return familyChain{f, chain}, err
		}, err
	}
}

type familyChain struct {
	Family
	chain *Chain
}

func (c familyChain) Sweep(ctx context.Context) ([]float64, error) {
	polygon, err := c.chain.Next(ctx)
	if err != nil {
		return nil, err
	}
	line := c.chain.Any(polygon)
	location, scale := line.Root(0), 1/line.Slope
	return append(c.Parameters(location, scale), location, scale), nil
}
