package host

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
)

// suffixes tell apart the values that a draw holds for a quantity.
var suffixes = map[core.Shape][]string{
	core.Point:  {""},
	core.Bounds: {"_lower", "_upper"},
	core.Within: {"_lower", "", "_upper"},
}

// keepDraws copies the run's draws into the result, if they are wanted.
func (r *Result) keepDraws(plans *bind.Plans, run *chains.Run) {
	if !r.Settings.KeepDraws && !r.Settings.Traces || run == nil {
		return
	}
	r.Draws = &Draws{Chains: run.Chains}
	for i, part := range plans.Parts {
		for j, t := range part.Tables {
			if series := run.Series[i][j]; series != nil && !t.Whole && (!t.IsMany() || r.Settings.KeepUnitDraws) {
				r.Draws.add(part, t.Table, series)
			}
		}
	}
	if renamed := r.Draws.name(); renamed != nil && r.Settings.KeepDraws {
		r.Notes = append(r.Notes, "to keep the draws' columns apart, "+strings.Join(renamed[:min(len(renamed), 5)], "; "))
	}
}

// quantity says what a column of draws holds. A parameter has no table.
type quantity struct{ table, key, suffix, group string }

// name gives each column a name of its own, and tells of those that needed a number for that, as
// R would add. A quantity keeps its name before the bound of another does.
func (d *Draws) name() (renamed []string) {
	taken := map[string]bool{".chain": true, ".iteration": true, ".draw": true}
	for _, bounds := range []bool{false, true} {
		for j, q := range d.quantities {
			if (q.suffix != "") != bounds {
				continue
			}
			name, numbered := q.name(), q
			for n := 1; taken[name]; n++ {
				numbered.suffix = fmt.Sprint(q.suffix, ".", n)
				name = numbered.name()
			}
			if d.Columns[j].Name, taken[name] = name, true; numbered != q {
				renamed = append(renamed, fmt.Sprintf("%s is the column %s", strings.TrimSpace(q.key+" "+strings.TrimPrefix(q.suffix, "_")), name))
			}
		}
	}
	return renamed
}

func (d *Draws) add(p bind.Part, t core.Table, series *chains.Series) {
	if t.Kind == core.ParameterTable {
		t.Name = ""
	}
	keep := func(i int, key any) {
		for j, suffix := range suffixes[t.Shape] {
			d.Columns = append(d.Columns, core.Column{Numbers: series.Column(i*t.Shape.Width() + j)})
			d.quantities = append(d.quantities, quantity{t.Name, fmt.Sprint(key), suffix, p.Label})
		}
	}
	switch {
	case !t.PerRow:
		for i, name := range t.Key.Texts {
			keep(i, name)
		}
		for i, at := range t.Key.Numbers {
			if t.Row != nil {
				keep(i, fmt.Sprint(t.Row[i], ":", at))
			} else {
				keep(i, at)
			}
		}
	default:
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

// inIndex replaces what would end an index.
var inIndex = strings.NewReplacer(", ", ";", ",", ";", "[", "(", "]", ")").Replace

// name returns one that R's posterior package reads: rate, rate[group], cdf_lower[0.5] or cdf_lower[group,0.5].
func (q quantity) name() string {
	switch {
	case q.table == "" && q.group == "":
		return q.key + q.suffix
	case q.table == "":
		return fmt.Sprintf("%s%s[%s]", q.key, q.suffix, inIndex(q.group))
	case q.group == "":
		return fmt.Sprintf("%s%s[%s]", q.table, q.suffix, inIndex(q.key))
	default:
		return fmt.Sprintf("%s%s[%s,%s]", q.table, q.suffix, inIndex(q.group), inIndex(q.key))
	}
}

// of returns the draws of a quantity, or nil. Draws that a caller put together are found by name.
func (d *Draws) of(q quantity) []float64 {
	if d.quantities == nil {
		return core.Data{Columns: d.Columns}.Numbers(q.name())
	}
	if j := slices.Index(d.quantities, q); j >= 0 {
		return d.Columns[j].Numbers
	}
	return nil
}

// Parameter returns the draws of a parameter in a group, or nil if it has none. If each draw
// is a pair of bounds, it returns both.
func (d *Draws) Parameter(name, group string) []float64 {
	named := func(suffix string) []float64 { return d.of(quantity{"", name, suffix, group}) }
	if draws := named(""); draws != nil {
		return draws
	}
	return append(slices.Clip(named("_lower")), named("_upper")...)
}
