package host

import (
	"fmt"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// suffixes tell apart the values that a draw holds for a quantity.
var suffixes = map[core.Shape][]string{
	core.Point:  {""},
	core.Bounds: {"_lower", "_upper"},
	core.Within: {"_lower", "", "_upper"},
}

// keepDraws copies the run's draws into the result, if they are wanted.
func (f *fitting) keepDraws() {
	if !f.Settings.KeepDraws && !f.Settings.Traces || f.run == nil {
		return
	}
	f.Draws = &Draws{Chains: f.run.Chains}
	for _, p := range f.parts {
		for _, t := range p.tables() {
			f.keepTable(p, t)
		}
	}
}

func (f *fitting) keepTable(p part, t placed) {
	keep := func(quantity int, key any) {
		for j, suffix := range suffixes[t.Shape] {
			draws := f.run.Column(t.first + quantity*t.Shape.Width() + j)
			f.Draws.Columns = append(f.Draws.Columns, core.Column{Name: drawName(t.Name, suffix, p.Label, key), Numbers: draws})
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
	case f.Settings.KeepUnitDraws:
		// Equal rows share one series. Repeating it would show a correlation that is not there.
		seen := make([]bool, len(p.Freq))
		for n, i := range p.Index {
			if i >= 0 && !seen[i] {
				seen[i] = true
				keep(int(i), p.FileRows[n]+1)
			}
		}
	}
}

// drawName returns a name that R's posterior package reads: rate, rate[group],
// cdf_lower[0.5] or cdf_lower[group,0.5].
func drawName(table, suffix, group string, key any) string {
	switch {
	case table == "parameters" && group == "":
		return fmt.Sprint(key, suffix)
	case table == "parameters":
		return fmt.Sprintf("%v%s[%s]", key, suffix, group)
	case group == "":
		return fmt.Sprintf("%s%s[%v]", table, suffix, key)
	default:
		return fmt.Sprintf("%s%s[%s,%v]", table, suffix, group, key)
	}
}

// Parameter returns the draws of a parameter in a group, or nil if it has none. If each draw
// is a pair of bounds, it returns both.
func (d *Draws) Parameter(name, group string) []float64 {
	named := func(suffix string) []float64 {
		return core.Data{Columns: d.Columns}.Numbers(drawName("parameters", suffix, group, name))
	}
	if draws := named(""); draws != nil {
		return draws
	}
	return append(slices.Clip(named("_lower")), named("_upper")...)
}
