package answer

import (
	"iter"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/permute"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// addPair adds some rows about a pair of groups.
func (w *writer) addPair(rows Table, pair bind.Pair, labels ...core.Column) {
	rows.Keys++
	w.add(rows, append([]core.Column{label("group", w.Parts[pair.Group].Label), label("versus", w.Parts[pair.Versus].Label)}, labels...)...)
}

// alike yields each table of a pair's group with each of the other's that has its name and shape.
func (w *writer) alike(pair bind.Pair) iter.Seq2[drawn, drawn] {
	return func(yield func(a, b drawn) bool) {
		for _, a := range w.tablesOf(pair.Group) {
			for _, b := range w.tablesOf(pair.Versus) {
				if a.Name == b.Name && a.Shape == b.Shape && a.IsComparable() && !yield(a, b) {
					return
				}
			}
		}
	}
}

// addDifferences subtracts the quantities of a pair's second group from those of its first.
func (w *writer) addDifferences(pair bind.Pair) {
	for a, b := range w.alike(pair) {
		inA, inB := shared(a.Table.Table, b.Table.Table)
		if len(inA) == 0 {
			continue
		}
		q := quantities{Table: a.Table.Table, guard: w.guardOf(a).minus(w.guardOf(b), inA, inB)}
		least, greatest := a.Extent().Ends()
		q.Key, q.Probability, q.Range = input.Pick(a.Key, inA), false, core.Range{least - greatest, greatest - least}
		if a.series != nil {
			q.draws = func(i int) summary.Draws { return summary.DifferenceBounds(a.draws(inA[i]), b.draws(inB[i])) }
			q.interval = func(i int) summary.Interval { return summary.Difference(a.draws(inA[i]), b.draws(inB[i]), w.Tail) }
		}
		columns, published := w.limitColumns(q, w.intervals(q))
		columns = append(columns, published...)
		w.openOtherSide(columns, q.Range, q.draws != nil)

		var labels []core.Column
		if q.Key.Name != "name" {
			labels = append(labels, label("name", a.Name))
		}
		rows := input.Pick(core.Column{Numbers: a.Row}, inA[:min(len(inA), len(a.Row))]).Numbers
		w.addPair(withRows(Table{Name: bind.Differences, Kind: core.DifferenceTable, Title: "Differences between groups", Columns: columns}, rows), pair, labels...)
	}
}

// shared returns the places of the quantities that two tables both have.
func shared(a, b core.Table) (inA, inB []int) {
	for i := range a.Key.Len() {
		j := i // both groups have the same new rows
		if a.Key.Texts != nil {
			j = slices.Index(b.Key.Texts, a.Key.Texts[i])
		} else if a.Row == nil || !slices.Equal(a.Key.Numbers, b.Key.Numbers) {
			j = slices.Index(b.Key.Numbers, a.Key.Numbers[i])
		}
		if j >= 0 {
			inA, inB = append(inA, i), append(inB, j)
		}
	}
	return inA, inB
}

// addRatios divides the quantities that the plans mark, by subtracting their logarithms.
func (w *writer) addRatios(pair bind.Pair) {
	for group, versus := range w.alike(pair) {
		for _, ratio := range group.Ratios {
			above, below := group, versus
			title := ratio.Name + ": " + ratio.Of + " of the group over that of the one it is compared with"
			if ratio.Inverse {
				above, below, title = versus, group, ratio.Name+": "+ratio.Of+" of the one it is compared with over that of the group"
			}
			a, b := above.logDraws(ratio.Of), below.logDraws(ratio.Of)
			if a == nil || b == nil {
				continue
			}
			v, over, under := summary.Difference(*a, *b, w.Tail), w.logExcess(above, ratio.Of), w.logExcess(below, ratio.Of)
			columns := intervalColumns(group.Shape, []summary.Interval{v.Including(v.Lower-over.Lower-under.Upper, v.Upper+over.Upper+under.Lower)})
			w.openOtherSide(columns, core.Range{}, true)
			for _, c := range columns {
				c.Numbers[0] = math.Exp(c.Numbers[0])
			}
			columns = slices.Insert(columns, 0, label("name", ratio.Name))
			w.addPair(Table{Name: bind.Ratios, Kind: core.RatioTable, Title: "Ratios between groups. The " + title, Columns: columns}, pair)
		}
	}
}

// logExcess returns how much further the solver's own guard takes the logarithms of a named quantity's limits.
func (w *writer) logExcess(t drawn, name string) profile.Limits {
	if t.Guard.Lower == nil || w.Method != core.Guarded {
		return profile.Limits{}
	}
	i := slices.Index(t.Key.Texts, name)
	v := t.draws(i).Interval(w.Tail)
	return profile.Limits{Lower: positive(math.Log(v.Lower / max(t.Guard.Lower[i], 0))), Upper: positive(math.Log(t.Guard.Upper[i] / v.Upper))}
}

// logDraws returns those of a named quantity, or nil if the table lacks it.
func (t drawn) logDraws(name string) *summary.Draws {
	i := slices.Index(t.Key.Texts, name)
	if i < 0 {
		return nil
	}
	d := t.draws(i)
	for _, values := range [][]float64{d.Lower, d.Point, d.Upper} {
		for k, x := range values {
			values[k] = math.Log(max(x, 0))
		}
	}
	return &d
}

// addTest asks whether the curves of a pair differ.
func (w *writer) addTest(pair bind.Pair) {
	group, versus := w.Parts[pair.Group], w.Parts[pair.Versus]
	rng := w.Request.Seed.Derive("test").Derive(group.Label).Derive(versus.Label).Rand()
	p := permute.Test(rng, pair.Scores, slices.Concat(group.Freq, versus.Freq), len(group.Freq))
	w.addPair(Table{
		Name: bind.Tests, Kind: core.TestTable, Title: "Whether the curves differ, by one being higher or by crossing (a small p_value says that they do)",
		Columns: []core.Column{label("name", "curves"), {Name: "p_value", Numbers: []float64{p}}},
	}, pair)
}
