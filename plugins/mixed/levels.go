package mixed

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/plugins/mixed/internal/reml"
)

// quantity is a line of a table, and how to draw it.
type quantity func(*reml.Draw) float64

// addLevels adds each level's own effects and the predictions, as they are wanted. Those may be many
// thousands, and each is nearly normal given the variances. So they are finished here, from several
// draws at each of a few values of those, and the host does not diagnose them one by one.
func (p *problem) addLevels(ctx context.Context, plan *core.Plan, source engine.Source, request core.Request) error {
	var tables []core.Table
	var all []quantity
	if request.Predict {
		t := core.Table{Name: "prediction", Title: "Prediction of one new observation", Key: core.Column{Name: "row"}}
		for i := range p.fresh {
			t.Key.Numbers, all = append(t.Key.Numbers, float64(i+1)), append(all, func(d *reml.Draw) float64 { return d.Predict(len(p.design.Y) + i) })
		}
		tables, plan.Notes = append(tables, t), append(plan.Notes, p.newLevels()...)
	}
	if request.Units {
		t := core.Table{Name: "effects", Title: "Each level's own effect", Axes: [2]string{1: "effect"}, Key: core.Column{Name: "name"}}
		for k, e := range p.design.Effects {
			numbers := map[string]int{}
			for level, label := range e.Levels[:e.Known] {
				numbers[label] = level
			}
			labels := regress.SortLabels(slices.Clone(e.Levels[:e.Known]))
			for j, part := range e.Parts() {
				for _, label := range labels {
					level := numbers[label]
					t.Key.Texts, all = append(t.Key.Texts, part+"["+label+"]"), append(all, func(d *reml.Draw) float64 { return d.Level(k, level, j) })
				}
			}
		}
		tables = append(tables, t)
	}
	draws, err := p.drawLevels(ctx, all, source, request)
	if err != nil {
		return err
	}
	for _, t := range tables {
		t.Known = engine.Limits(t.Key.Len(), request.Level, func(i int, p float64) float64 { return quantile(draws[i], p) })
		plan.Tables, draws = append(plan.Tables, t), draws[t.Key.Len():]
	}
	return nil
}

// drawLevels returns each quantity's draws, in order. One value of the variances serves several draws.
func (p *problem) drawLevels(ctx context.Context, all []quantity, source engine.Source, request core.Request) ([][]float64, error) {
	const warmup, each, mostValues = 30, 4, 1 << 24
	count := max(min(2*int(request.ESS), mostValues/len(all)), 200) / each * each
	sweeper, err := source(ctx, request.Seed.Derive("levels"))
	if err != nil {
		return nil, err
	}
	draw, draws := p.model.NewDraw(request.Seed.Derive("levels given the ratios").Rand()), slices.Collect(slices.Chunk(make([]float64, count*len(all)), count))
	for sweep := -warmup; sweep < count/each; sweep++ {
		theta, err := sweeper.Sweep(ctx)
		if err != nil {
			return nil, err
		} else if sweep < 0 {
			continue
		}
		draw.At(theta)
		draw.Prepare()
		for k := range each {
			draw.Levels()
			for i, q := range all {
				draws[i][sweep*each+k] = q(draw)
			}
		}
	}
	for i := 0; i < len(draws) && core.Working(ctx) == nil; i++ {
		slices.Sort(draws[i])
	}
	return draws, ctx.Err()
}

func quantile(sorted []float64, p float64) float64 {
	return stat.Quantile(p, stat.LinInterp, sorted, nil)
}

// newLevels says which groups have levels that only new rows have, since a misspelt label would be one.
func (p *problem) newLevels() (notes []string) {
	for _, e := range p.design.Effects {
		if fresh := e.Levels[e.Known:]; len(fresh) > 0 {
			notes = append(notes, fmt.Sprintf("the data lack %d of the new rows' levels of %s, such as %q, so those are predicted as new ones", len(fresh), e.Group, fresh[0]))
		}
	}
	return slices.Compact(notes)
}
