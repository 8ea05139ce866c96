package host

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/summary"
)

const ratiosTable = "ratios"

func (f *fitting) hasRatios() bool {
	return f.hasDifferences() && f.hasTable(func(t core.Table) bool { return t.Ratios != nil })
}

// tabulateRatios divides the quantities that the plans mark, by subtracting their logarithms.
func (f *fitting) tabulateRatios() {
	for group, versus := range f.pairs {
		for _, t := range group.tables() {
			for _, ratio := range t.Ratios {
				a, b := f.logDraws(group, t.Table, ratio.Of), f.logDraws(versus, t.Table, ratio.Of)
				title := ratio.Name + ": " + ratio.Of + " of the group over that of the one it is compared with"
				if ratio.Inverse {
					a, b, title = b, a, ratio.Name+": "+ratio.Of+" of the one it is compared with over that of the group"
				}
				if a == nil || b == nil {
					continue
				}
				columns := intervalColumns(t.Shape, []summary.Interval{summary.Difference(*a, *b, f.Settings.tail())})
				f.openOtherSide(columns, t.Table, 0)
				for _, c := range columns {
					c.Numbers[0] = math.Exp(c.Numbers[0])
				}
				f.add(Table{Name: ratiosTable, Title: "Ratios between groups. The " + title, Keys: 1, Columns: slices.Insert(columns, 0, label("name", ratio.Name))},
					label("group", group.Label), label("versus", versus.Label))
			}
		}
	}
}

// logDraws returns those of a named quantity in a group's table that is like another, or nil.
func (f *fitting) logDraws(p part, like core.Table, name string) *summary.Draws {
	for _, t := range p.tables() {
		if i := slices.Index(t.Key.Texts, name); i >= 0 && t.Name == like.Name && t.Shape == like.Shape && isComparable(t.Table) {
			d := f.draws(t, i)
			for _, values := range [][]float64{d.Lower, d.Point, d.Upper} {
				for k, x := range values {
					values[k] = math.Log(max(x, 0))
				}
			}
			return &d
		}
	}
	return nil
}
