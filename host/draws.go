package host

import (
	"fmt"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/input"
)

// keepDraws copies a run's draws into the result, under the names that R's
// posterior package reads.
func (r *Result) keepDraws(plan core.Plan, run *chains.Run, rows input.Rows) {
	r.Draws = &Draws{Chains: run.Chains}
	for first, t := range placed(plan) {
		keep := func(quantity int, index any) {
			for j, suffix := range suffixes(t.Shape) {
				name := fmt.Sprintf("%s%s[%v]", t.Name, suffix, index)
				if t.Name == "parameters" {
					name = fmt.Sprint(index, suffix)
				}
				draws := run.Column(make([]float64, 0, run.Draws()), first+quantity*t.Shape.Width()+j)
				r.Draws.Columns = append(r.Draws.Columns, core.Column{Name: name, Numbers: draws})
			}
		}
		switch {
		case !t.PerRow:
			for i, name := range t.Key.Texts {
				keep(i, name)
			}
			for i, at := range t.Key.Numbers {
				keep(i, at)
			}
		case r.Settings.KeepUnitDraws:
			// Equal rows share one series. Repeating it would show a correlation that is not there.
			seen := make([]bool, len(rows.Freq))
			for row, i := range rows.Index {
				if i >= 0 && !seen[i] {
					seen[i] = true
					keep(i, row+1)
				}
			}
		}
	}
}

func suffixes(shape core.Shape) []string {
	if shape == core.Bounds {
		return []string{"_lower", "_upper"}
	}
	return make([]string, shape.Width())
}
