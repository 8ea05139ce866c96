package answer

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/input"
)

// Table is one table of a result, as host.Table describes it.
type Table struct {
	Name, Title string
	Columns     []core.Column
	Keys        int
	Axes        [2]string
	Paper       string
	Kind        core.TableKind
	Aside       bool
	Landmarks   core.Landmarks
}

// withRows gives a table the new rows that its lines are for as a first key, if there are any.
func withRows(t Table, rows []float64) Table {
	if len(rows) > 0 {
		t.Keys, t.Columns = t.Keys+1, slices.Insert(t.Columns, 0, core.Column{Name: "row", Numbers: rows})
	}
	return t
}

// label returns a key that is the same for all of some rows.
func label(name, text string) core.Column { return core.Column{Name: name, Texts: []string{text}} }

// add puts rows below those of the table with their name, with the labels that are
// not empty as their first keys. A column that only one side has is undefined in
// the other.
func (a *Answer) add(rows Table, labels ...core.Column) {
	n := rows.Columns[0].Len()
	for _, l := range slices.Backward(labels) {
		if l.Texts[0] != "" {
			rows.Keys, rows.Columns = rows.Keys+1, slices.Insert(rows.Columns, 0, core.Column{Name: l.Name, Texts: slices.Repeat(l.Texts, n)})
		}
	}
	index := slices.IndexFunc(a.Tables, func(t Table) bool { return t.Name == rows.Name })
	if index < 0 {
		for j := range rows.Columns { // they may be a plan's own, which appending must not write over
			c := &rows.Columns[j]
			c.Numbers, c.Texts = slices.Clip(c.Numbers), slices.Clip(c.Texts)
		}
		a.Tables = append(a.Tables, rows)
		return
	}
	t := &a.Tables[index]
	above := t.Columns[0].Len()
	for j, column := range rows.Columns {
		k := slices.IndexFunc(t.Columns, func(c core.Column) bool { return c.Name == column.Name })
		if k < 0 {
			if k = len(t.Columns); j < rows.Keys {
				k, t.Keys = t.Keys, t.Keys+1
			}
			t.Columns = slices.Insert(t.Columns, k, input.Pick(column, slices.Repeat([]int{-1}, above)))
		}
		c := &t.Columns[k]
		c.Numbers, c.Texts = append(c.Numbers, column.Numbers...), append(c.Texts, column.Texts...)
	}
	for k := range t.Columns {
		if c := &t.Columns[k]; c.Texts != nil {
			c.Texts = append(c.Texts, make([]string, above+n-c.Len())...)
		} else {
			c.Numbers = append(c.Numbers, slices.Repeat([]float64{math.NaN()}, above+n-c.Len())...)
		}
	}
}
