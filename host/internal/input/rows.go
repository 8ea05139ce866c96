package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Rows is a data set, and where its rows came from.
type Rows struct {
	core.Data
	Source string
	Units  float64 // the sum of the frequencies

	// Lines holds, for each row of Data, the first line of the file that has it.
	Lines []int

	// FileRows lists the rows of the file that the data come from, counted from 0.
	// Index holds for each its row in Data, or -1 if its frequency is 0.
	FileRows, Index []int
}

// Read parses the cast columns, and keeps the file's order of rows.
func (c Casting) Read() (Rows, error) {
	t := c.table
	all := Rows{Data: core.Data{Freq: slices.Repeat([]float64{1}, len(t.Lines))}, Source: t.Source, Lines: t.Lines}
	for j, role := range c.roles {
		column, err := readColumn(t, c.columns[j], role.Kind, c.label(j))
		if err != nil {
			return Rows{}, err
		}
		if column.Name = role.Name; role.Name == core.FreqRole().Name {
			all.Freq = column.Numbers
		} else {
			all.Columns = append(all.Columns, column)
		}
	}
	for _, v := range c.covariates {
		column, err := readCovariate(t, v.column, v.role)
		if err != nil {
			return Rows{}, err
		}
		all.Columns = append(all.Columns, column)
	}

	var kept []int
	for i, f := range all.Freq {
		all.Index = append(all.Index, i)
		if all.Units += f; f > 0 {
			kept = append(kept, i)
		}
	}
	all.FileRows = all.Index
	switch {
	case all.Units == 0:
		return Rows{}, core.Refuse("%s: every freq is 0, so there are no data; check that column, or ignore it with --col freq=", t.Source)
	case all.Units > core.MaxCount:
		return Rows{}, core.Refuse("%s: the frequencies add up to more than %g, the most that can be counted exactly; check that column", t.Source, core.MaxCount)
	}
	return all.gather(kept, func(int, int) bool { return false }), nil
}

// label names a role, and its column if that has another name.
func (c Casting) label(j int) string {
	role, header := c.roles[j].Name, c.table.Header[c.columns[j]]
	if header == role {
		return role
	}
	return fmt.Sprintf("%s in column %q", role, header)
}

// Merged returns the same data with the rows sorted, and equal ones merged.
func (r Rows) Merged() Rows {
	order := make([]int, len(r.Freq))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(r.compare(a, b), cmp.Compare(a, b)) })
	return r.gather(order, func(a, b int) bool { return r.compare(a, b) == 0 })
}

func (r Rows) compare(a, b int) int {
	for _, column := range r.Columns {
		var order int
		if column.Texts != nil {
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

// gather returns the listed rows in that order, merging neighbours that are the same.
func (r Rows) gather(order []int, same func(a, b int) bool) Rows {
	out := Rows{Source: r.Source, Units: r.Units, FileRows: r.FileRows, Index: make([]int, len(r.Index))}
	moved := slices.Repeat([]int{-1}, len(r.Freq))
	var firsts []int
	for n, i := range order {
		if n == 0 || !same(order[n-1], i) {
			firsts, out.Freq, out.Lines = append(firsts, i), append(out.Freq, 0), append(out.Lines, r.Lines[i])
		}
		moved[i] = len(firsts) - 1
		out.Freq[moved[i]] += r.Freq[i]
	}
	for _, column := range r.Columns {
		out.Columns = append(out.Columns, Pick(column, firsts))
	}
	for row, i := range r.Index {
		if out.Index[row] = -1; i >= 0 {
			out.Index[row] = moved[i]
		}
	}
	return out
}

// Pick returns the listed rows of a column. The row -1 is NaN, or empty text.
func Pick(column core.Column, rows []int) core.Column {
	if column.Texts != nil {
		column.Texts = pick(column.Texts, rows, "")
	} else {
		column.Numbers = pick(column.Numbers, rows, math.NaN())
	}
	return column
}

func pick[T any](values []T, rows []int, absent T) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		if picked[i] = absent; row >= 0 {
			picked[i] = values[row]
		}
	}
	return picked
}
