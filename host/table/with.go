package table

import (
	"maps"
	"slices"
)

// With returns a copy of the table that has other cells in one column, or after its last in a new one.
// If any levels are given, the cells are labels in that order.
func (t *Table) With(col int, header string, cells, levels []string) *Table {
	changed, c := *t, new(column)
	for _, cell := range cells {
		c.add(cell, false)
	}
	end := min(col+1, len(t.Header))
	changed.Header = slices.Replace(slices.Clone(t.Header), col, end, header)
	changed.columns = slices.Replace(slices.Clone(t.columns), col, end, c)
	changed.levels = map[int][]string{}
	maps.Copy(changed.levels, t.levels)
	if changed.levels[col] = levels; levels == nil {
		delete(changed.levels, col)
	}
	return &changed
}
