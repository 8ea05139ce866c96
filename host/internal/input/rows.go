package input

import (
	"math"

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
	FileFreq        []float64 // of each of those rows of the file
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
