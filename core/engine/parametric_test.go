package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/core/internal/agree"
)

// normalDensity is Y = μ + σU, in the coordinates μ and log σ. It gives dG/dz, and not J.
func normalDensity(y []float64) *core.Density {
	law := func(theta []float64) distuv.Normal { return distuv.Normal{Mu: theta[0], Sigma: theta[1]} }
	return &core.Density{
		Names: []string{"mean", "sd"}, Width: 2, Dim: 2, Starts: []float64{0, 0},
		Y: y, Freq: slices.Repeat([]float64{1}, len(y)), Identical: true,
		Evaluate: func(_ context.Context, p core.Points, dst []float64) error {
			for z := range slices.Chunk(p.At, 2) {
				out := []float64{0, 0, z[0], math.Exp(z[1])}
				for _, y := range y {
					out[0] += law(out[2:]).LogProb(y)
				}
				dst = dst[copy(dst, out):]
			}
			return nil
		},
		Gradient: func(_ context.Context, p core.Points, dst []float64) error {
			for z := range slices.Chunk(p.At, 2) {
				for _, y := range y {
					dst = dst[copy(dst, []float64{1, y - z[0]}):]
				}
			}
			return nil
		},
		Quantile: core.EachRow(func(theta []float64, _ int, u float64) float64 { return law(theta).Quantile(u) }),
		CDF:      core.EachRow(func(theta []float64, _ int, y float64) float64 { return law(theta).CDF(y) }),
		LogPDF:   core.EachRow(func(theta []float64, _ int, y float64) float64 { return law(theta).LogProb(y) }),
		Inverse: core.EachTuple(2, func(rows []int, u, z []float64) bool {
			a, b := distuv.UnitNormal.Quantile(u[0]), distuv.UnitNormal.Quantile(u[1])
			sd := (y[rows[1]] - y[rows[0]]) / (b - a)
			z[0], z[1] = y[rows[0]]-sd*a, math.Log(sd)
			return sd > 0
		}),
	}
}

func TestEveryMethodGivesStudentsIntervals(t *testing.T) {
	y := []float64{4.9, 5.6, 5.1, 6.3, 5.4, 4.2}
	n := float64(len(y))
	mean, sd := stat.MeanStdDev(y, nil)
	for name, request := range map[string]core.Request{
		"adaptive":     {},
		"l2":           {Options: core.Options{Texts: map[string]string{"norm": "2"}}},
		"intrusive":    {Method: "intrusive"},
		"nonintrusive": {Method: "nonintrusive", ESS: 100_000},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			request.Predict = true
			plan, err := mustSolve(t, normalDensity(y)).Plan(t.Context(), request)
			if err != nil {
				t.Fatal(err)
			}
			chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
			if err != nil {
				t.Fatal(err)
			}
			draws := make([]float64, 3*30_000)
			if err := chain.Advance(t.Context(), 1, draws); err != nil {
				t.Fatal(err)
			}
			drawtest.Follows(t, "mean", agree.Column(draws, 3, 0), distuv.StudentsT{Mu: mean, Sigma: sd / math.Sqrt(n), Nu: n - 1}.Quantile)
			drawtest.Follows(t, "sd", agree.Column(draws, 3, 1), func(p float64) float64 {
				return sd * math.Sqrt((n-1)/distuv.ChiSquared{K: n - 1}.Quantile(1-p))
			})
			drawtest.Follows(t, "prediction", agree.Column(draws, 3, 2), distuv.StudentsT{Mu: mean, Sigma: sd * math.Sqrt(1+1/n), Nu: n - 1}.Quantile)
		})
	}
}

// The size that a weighted sample claims must account for how it varies with the seed.
func TestTheNonintrusiveSizeIsHonest(t *testing.T) {
	y := []float64{4.9, 5.6, 5.1, 6.3, 5.4, 4.2, 5.0, 7.1, 3.3, 5.2}
	var scores []float64
	for seed := range uint64(60) {
		s, err := parametric{normalDensity(y)}.solveAll(t.Context(), 50, 60, nil, core.Seed{seed}.Derive("tuples").Rand(), 2)
		if err != nil {
			t.Fatal(err)
		}
		below := 0.0
		for i, weight := range s.weights() {
			if s.thetas[2*i] < stat.Mean(y, nil) {
				below += weight
			}
		}
		scores = append(scores, (below-0.5)/math.Sqrt(0.25/s.effective()))
	}
	if spread := math.Sqrt(stat.MomentAbout(2, scores, 0, nil)); spread > 1.25 {
		t.Errorf("the errors are %.2f times what the effective size implies", spread)
	}
}

func mustSolve(t *testing.T, d *core.Density) core.Solver {
	t.Helper()
	solver, err := For(core.Problem{Density: d})
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// A model written before there were readers may split a table, or wrap the Gibbs update.
func TestAnAmendedPlanKeepsItsDraws(t *testing.T) {
	d := normalDensity([]float64{1, 2, 4, 8})
	d.Amend = func(_ context.Context, _ core.Request, plan *core.Plan) error {
		second := plan.Tables[0]
		second.Name, second.Key.Texts, plan.Tables[0].Key.Texts = "spread", d.Names[1:], d.Names[:1]
		plan.Tables = append(plan.Tables, second)
		return nil
	}
	solver, draws := mustSolve(t, d), make([]float64, 200)
	plan, err := solver.Plan(t.Context(), core.Request{Level: 0.95, ESS: 100})
	if _, answers := solver.(core.Questions); err != nil || answers || len(plan.Tables) != 2 {
		t.Fatalf("got %d tables, and %v", len(plan.Tables), err)
	}
	chain, err := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
	if err := cmp.Or(err, chain.Advance(t.Context(), 1, draws)); err != nil {
		t.Fatal(err)
	}
	for draw := range slices.Chunk(draws, 2) {
		if draw[1] <= 0 || draw[0] == draw[1] {
			t.Fatalf("the mean and the sd are %v", draw)
		}
	}
}
