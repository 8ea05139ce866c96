package input

import (
	"cmp"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Rows is a data set, and where its rows came from. Rows of a file are counted from 0, in
// 32 bits, which saves a third of the memory of a large one.
type Rows struct {
	core.Data
	Units float64 // the sum of the frequencies

	// First holds, for each row of Data, the first row of the file that has it.
	First []int32

	// FileRows lists the rows of the file that merged data come from. Index holds for each
	// its row in Data, or -1 if its frequency is 0.
	FileRows, Index []int32
}

// Merged returns the same data with the rows sorted, equal ones merged, and none of frequency 0.
// If they are ordered, it only leaves out those.
func (r Rows) Merged(ordered bool) Rows {
	order := r.counted()
	if !ordered {
		slices.SortFunc(order, r.compare)
	}

	out := Rows{Units: r.Units, FileRows: r.First, Index: slices.Repeat([]int32{-1}, len(r.Freq))}
	firsts := order[:0] // it never overtakes the loop
	for _, i := range order {
		if len(firsts) == 0 || ordered || r.compare(firsts[len(firsts)-1], i) != 0 {
			firsts = append(firsts, i)
		}
		last := len(firsts) - 1
		firsts[last], out.Index[i] = min(firsts[last], i), int32(last)
	}
	picked := r.subset(firsts)
	out.Columns, out.First, out.Freq = picked.Columns, picked.First, picked.Freq
	clear(out.Freq)
	for i, row := range out.Index {
		if row >= 0 {
			out.Freq[row] += r.Freq[i]
		}
	}
	return out
}

// InOrder returns the same data in the file's order, without the rows of frequency 0.
func (r Rows) InOrder() Rows { return r.subset(r.counted()) }

func (r Rows) counted() []int32 {
	rows := make([]int32, 0, len(r.Freq))
	for i, freq := range r.Freq {
		if freq > 0 {
			rows = append(rows, int32(i))
		}
	}
	return rows
}

func (r Rows) compare(a, b int32) int {
	for j := range r.Columns {
		var order int
		if column := &r.Columns[j]; column.Texts != nil {
			order = cmp.Compare(column.Texts[a], column.Texts[b])
		} else {
			order = cmp.Compare(column.Numbers[a], column.Numbers[b])
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

// subset returns the listed rows.
func (r Rows) subset(rows []int32) Rows {
	out := Rows{Data: core.Data{Freq: pick(r.Freq, rows, 0)}, First: pick(r.First, rows, 0)}
	for _, column := range r.Columns {
		out.Columns = append(out.Columns, Pick(column, rows))
	}
	for _, freq := range out.Freq {
		out.Units += freq
	}
	return out
}

// Pick returns the listed rows of a column. The row -1 is NaN, or empty text.
func Pick[I int | int32](column core.Column, rows []I) core.Column {
	if column.Texts != nil {
		column.Texts = pick(column.Texts, rows, "")
	} else {
		column.Numbers = pick(column.Numbers, rows, math.NaN())
	}
	return column
}

func pick[T any, I int | int32](values []T, rows []I, absent T) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		if picked[i] = absent; row >= 0 {
			picked[i] = values[row]
		}
	}
	return picked
}
