// Package fallback serves plugins of earlier releases, which declare neither what their tables are nor
// how to read them off θ. It is the only part of the host that knows the names of any model's tables,
// columns or parameters.
package fallback

import (
	"cmp"
	"context"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
)

var tableKinds = map[string]core.TableKind{
	"parameters": core.ParameterTable, "cdf": core.CDFTable, "survival": core.SurvivalTable, "curve": core.CurveTable,
	"quantiles": core.QuantileTable, "prediction": core.PredictionTable, "units": core.UnitTable, "effects": core.LevelTable,
	"residuals": core.ResidualTable, "models": core.ProbabilityTable, "inclusion": core.ProbabilityTable, "checks": core.CheckTable,
	"shares": core.PlainTable, "time_ratios": core.PlainTable, "calibration": core.PlainTable,
	"differences": core.DifferenceTable, "ratios": core.RatioTable, "tests": core.TestTable,
}

var columnKinds = map[string]core.ColumnKind{
	"raw": core.RawColumn, "npmle": core.LikeliestColumn, "james_stein": core.RivalColumn, "probability": core.ProbabilityColumn,
	"fitted": core.FittedColumn, "residual": core.ResidualColumn, "label": core.LabelColumn,
}

// Axes stand in for those of a [core.Description] that has none.
var Axes = []string{"p ({successes} / {trials})", "rate ({count} per {exposure})", "rate of {count}", "mean of {x}"}

// Wants says what a request must ask for to have the table with a name. Nothing is known of the name
// before a plan is made, so one that is new here may be a table by row.
func Wants(table string) (units, predict bool) {
	kind := tableKinds[table]
	byRow := []core.TableKind{core.UndeclaredTable, core.UnitTable, core.LevelTable, core.ResidualTable}
	return table != "" && slices.Contains(byRow, kind), kind == core.PredictionTable
}

// Declare says what each table of a plan is, unless the plugin has.
func Declare(tables []core.Table, counts *core.Counts) {
	for i := range tables {
		t := &tables[i]
		if t.Kind != core.UndeclaredTable {
			continue
		}
		t.Kind = cmp.Or(tableKinds[t.Name], core.PlainTable)
		if t.Kind == core.CDFTable && t.Axes[1] == "share of units" {
			t.Kind = core.MixingTable
		}
		if t.Kind == core.MixingTable && counts != nil {
			t.Key.Range = core.Range{counts.Min, counts.Max}
		}
		t.Aside = i > 0 && (t.Name == "checks" || t.Name == "models" || t.Name == "cdf" && tables[0].Name == "units")
		if t.Kind == core.ParameterTable && t.Landmarks == (core.Landmarks{}) {
			t.Landmarks = core.Landmarks{Origin: "location", Shape: "shape", Scale: "sigma", Median: "ld50"}
		}
		t.Known = slices.Clone(t.Known)
		for j := range t.Known {
			c := &t.Known[j]
			if c.Kind = cmp.Or(c.Kind, columnKinds[c.Name]); c.Kind == core.LikeliestColumn {
				c.Heading = "likeliest"
			}
		}
	}
}

// Regression returns that of a model whose parameters are named after an intercept and the terms of
// its covariates, or nil.
func Regression(data core.Data, options core.Options, parameters core.Table) *core.Regression {
	j := slices.IndexFunc(data.Columns, func(c core.Column) bool { return c.Role != "" })
	if j < 0 {
		return nil
	}
	design, err := regress.NewDesign(data, data.Columns[j].Role, options)
	if err != nil || design.Coefficients() == nil || !slices.Contains(parameters.Key.Texts, design.Coefficients()[0]) {
		return nil
	}
	if parameters.Paper != "" && parameters.Paper != "normal" {
		return design.Regression("log")
	}
	return design.Regression("")
}

// Ask gives a solver's plan the form of one from [core.Questions]. Its θ is a whole draw of these
// tables, and so can answer no other question.
func Ask(ctx context.Context, solver core.Solver, request core.Request) (core.Plan, error) {
	plan, err := solver.Plan(ctx, request)
	if err != nil || plan.Gibbs == nil {
		return plan, err
	}
	plan.Tables = slices.Clone(plan.Tables)
	gibbs, width := plan.Gibbs, 0
	for i, t := range plan.Tables {
		plan.Tables[i].Reader, width = core.PartOfTheta(width), width+t.Width()
	}
	sampler := core.Sampler{Effective: plan.Effective, Start: func(ctx context.Context, seed core.Seed, index int) (core.Path, error) {
		chain, err := gibbs.Start(ctx, seed, index)
		return &path{chain: chain, width: width}, err
	}}
	plan.Prepare = func(context.Context) (core.Sampler, error) { return sampler, nil }
	return plan, nil
}

type path struct {
	chain core.Chain
	width int
	block []float64
}

func (p *path) Draw(ctx context.Context, thin, count int) ([][]float64, error) {
	p.block = slices.Grow(p.block[:0], count*p.width)[:count*p.width]
	err := p.chain.Advance(ctx, thin, p.block)
	return slices.Collect(slices.Chunk(p.block, p.width)), err
}
