package figure

import (
	"fmt"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// Traces draws the chains of a few quantities that vary. Chains that agree look alike.
func Traces(r *host.Result) []Figure {
	const panels, chains, points = 6, 6, 300
	if r.Sampling == nil || r.Draws == nil {
		return nil
	}
	varying := slices.DeleteFunc(slices.Clone(r.Draws.Columns), func(c core.Column) bool {
		sorted := slices.Sorted(slices.Values(c.Numbers))
		return !(sorted[len(sorted)/10] < sorted[len(sorted)*9/10])
	})
	f := Figure{Title: "Traces of the chains, after their warm-up", Caption: "Each line is the draws of one chain, in order. If the sampling went well, they overlap and do not drift."}
	for _, j := range evenly(len(varying), panels) {
		column := varying[j]
		p, length := newPanel("draw", column.Name), column.Len()/r.Draws.Chains
		var shown []float64
		for chain := range min(r.Draws.Chains, chains) {
			var x, y []float64
			for _, i := range evenly(length, points) {
				x, y = append(x, float64(i+1)), append(y, column.Numbers[chain*length+i])
			}
			pen := pen{colour: penOf(chain).tint(0.75)}
			p.Add(line{x, y, pen.line(0.4)})
			f.explain(fmt.Sprint("chain ", chain+1), line{style: pen.line(2)})
			shown = append(shown, y...)
		}
		fit(&p.X, 0, []float64{0, float64(length)})
		fit(&p.Y, 0.03, shown)
		f.panels = append(f.panels, p)
	}
	if f.panels == nil {
		return nil
	}
	return []Figure{f}
}
