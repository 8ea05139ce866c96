package mixed

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/plugins/mixed/internal/reml"
)

// levelReader reads quantities that rest on a draw of every level's effects, given the variances.
func (d drawer) levelReader(quantities []func(*reml.Draw) float64) core.Reader {
	draws := sync.Pool{New: func() any { return d.model.NewDraw(nil) }}
	return core.EachDraw(func(theta []float64, rng *rand.Rand, dst []float64) {
		draw := draws.Get().(*reml.Draw)
		defer draws.Put(draw)
		draw.Levels(theta[len(d.names)+len(d.sources):], rng)
		for i, quantity := range quantities {
			dst[i] = quantity(draw)
		}
	})
}

func (d drawer) prediction() core.Table {
	var quantities []func(*reml.Draw) float64
	for i := range d.fresh {
		quantities = append(quantities, func(draw *reml.Draw) float64 { return draw.Predict(len(d.design.Y) + i) })
	}
	return engine.Prediction(d.fresh, d.levelReader(quantities))
}

func (d drawer) effects() core.Table {
	t := core.Table{Name: "effects", Kind: core.LevelTable, Title: "Each level's own effect", Axes: [2]string{1: "effect"}, Key: core.Column{Name: "name"}, Shape: core.Point}
	var quantities []func(*reml.Draw) float64
	for k, e := range d.design.Effects {
		numbers := map[string]int{}
		for level, label := range e.Levels[:e.Known] {
			numbers[label] = level
		}
		labels := regress.SortLabels(slices.Clone(e.Levels[:e.Known]))
		for j, part := range e.Parts() {
			for _, label := range labels {
				level := numbers[label]
				t.Key.Texts = append(t.Key.Texts, part+"["+label+"]")
				quantities = append(quantities, func(draw *reml.Draw) float64 { return draw.Level(k, level, j) })
			}
		}
	}
	t.Reader = d.levelReader(quantities)
	return t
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
