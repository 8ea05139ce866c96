package host

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

const differencesTable = "differences"

// allPairs is the most groups of which every pair is compared. More are each
// compared with the first.
const allPairs = 6

func isComparable(t core.Table) bool { return t.Width() > 0 && !t.PerRow && !t.Whole }

func (f *fitting) hasDifferences() bool {
	return len(f.parts) > 1 && slices.ContainsFunc(f.parts[0].plan.Tables, isComparable)
}

// pairs returns each group with each earlier one that it is compared with.
func (f *fitting) pairs(yield func(group, versus part) bool) {
	references := f.parts
	if len(f.parts) > allPairs {
		references = f.parts[:1]
	}
	for i, versus := range references {
		for _, group := range f.parts[i+1:] {
			if !yield(group, versus) {
				return
			}
		}
	}
}

// tabulateDifferences subtracts each group's quantities from those of the later ones.
func (f *fitting) tabulateDifferences() {
	if len(f.parts) > allPairs {
		f.Notes = append(f.Notes, "there are more than six groups, so each is compared with the first only")
	}
	for group, versus := range f.pairs {
		for _, a := range group.tables() {
			for _, b := range versus.tables() {
				if a.Name == b.Name && a.Shape == b.Shape && isComparable(a.Table) {
					f.addDifferences(a, b, group, versus)
				}
			}
		}
		if group.counts != nil && versus.counts != nil {
			f.addDifference(f.momentDifferences(group, versus), nil, group, versus)
		}
	}
}

func (f *fitting) addDifference(columns []core.Column, rows []float64, group, versus part, labels ...core.Column) {
	labels = append([]core.Column{label("group", group.Label), label("versus", versus.Label)}, labels...)
	f.add(withRows(Table{Name: differencesTable, Title: "Differences between groups", Keys: 1, Columns: columns}, rows), labels...)
}

// addDifferences adds a - b for the quantities that both tables have.
func (f *fitting) addDifferences(a, b placed, group, versus part) {
	var inA, inB []int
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
	if len(inA) == 0 {
		return
	}

	q := quantities{
		Table: a.Table, least: -1, guard: f.guardOf(a, group).minus(f.guardOf(b, versus), inA, inB),
		draws: func(i int) summary.Draws { return summary.DifferenceBounds(f.draws(a, inA[i]), f.draws(b, inB[i])) },
		interval: func(i int) summary.Interval {
			return summary.Difference(f.draws(a, inA[i]), f.draws(b, inB[i]), f.Settings.tail())
		},
	}
	var labels []core.Column
	if q.Key = input.Pick(a.Key, inA); q.Key.Name != "name" {
		labels = append(labels, label("name", a.Name))
	}
	var columns, published []core.Column
	if f.isUnsampled() {
		columns, published = unsampledColumns(q.Table, q.guard)
	} else {
		columns, published = f.limitColumns(q, f.intervals(len(inA), q.interval))
	}
	columns = append(columns, published...)
	f.openOtherSide(columns, q.Table, q.least)
	f.addDifference(columns, input.Pick(core.Column{Numbers: a.Row}, inA[:min(len(inA), len(a.Row))]).Numbers, group, versus, labels...)
}
