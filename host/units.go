package host

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/profile"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// byFileRow spreads a table with a line for each merged row over the file's rows. The units
// of a deconvolution with likelihood limits also get their labels and ranks.
func (f *fitting) byFileRow(columns []core.Column, t placed, p part) []core.Column {
	spread := []core.Column{{Name: "row"}}
	for _, row := range p.FileRows {
		spread[0].Numbers = append(spread[0].Numbers, float64(row+1))
	}
	add := func(columns []core.Column) {
		for _, column := range columns {
			spread = append(spread, input.Pick(column, p.Index))
		}
	}
	if add(columns[1:]); p.counts != nil {
		spread = append(spread, f.labels(p.FileRows)...)
		add(f.ranks(t, p))
	}
	return spread
}

// labels returns the column that names some rows of the file, or none.
func (f *fitting) labels(rows []int32) []core.Column {
	column, ok := f.casting.Label()
	if !ok {
		return nil
	}
	labels, header := core.Column{Name: "label"}, f.file.Header[column]
	for _, row := range rows {
		labels.Texts = append(labels.Texts, f.file.Cell(int(row), column))
	}
	if header != "" {
		f.Data.Columns[labels.Name] = header
		f.Data.Unused = slices.DeleteFunc(f.Data.Unused, func(unused string) bool { return unused == header })
	}
	return []core.Column{labels}
}

// ranks returns each row's rank among the units of its group, with limits.
func (f *fitting) ranks(t placed, p part) []core.Column {
	var intervals []summary.Interval
	if f.isUnsampled() {
		intervals = unitIntervals(p.likelihood.units, func(u profile.Unit) [3]float64 { return u.Rank })
	} else {
		rng := core.Seed{f.Settings.Seed}.Derive("ranks " + p.Label).Rand()
		intervals = summary.Ranks(p.Freq, func(row int) []float64 { return f.draws(t, row).Point }, f.Settings.tail(), rng)
	}
	for i := range intervals {
		switch f.Settings.Side {
		case Lower:
			intervals[i].Upper = p.Units
		case Upper:
			intervals[i].Lower = 1
		}
	}
	columns := intervalColumns(core.Point, intervals)
	columns[0].Name, columns[1].Name, columns[2].Name = "rank", "rank_lower", "rank_upper"
	return columns
}
