package answer

import (
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

const rankPrefix = "rank_"

// byFileRow spreads a table with a line for each merged row over the file's rows. Those of a
// part that is ranked also get their labels and ranks.
func (w *writer) byFileRow(columns []core.Column, t drawn) []core.Column {
	part, spread := w.Parts[t.part], []core.Column{{Name: "row"}}
	for _, row := range part.FileRows {
		spread[0].Numbers = append(spread[0].Numbers, float64(row+1))
	}
	add := func(columns []core.Column, rows []int32) {
		for _, column := range columns {
			spread = append(spread, input.Pick(column, rows))
		}
	}
	if add(columns[1:], part.Index); !part.Ranked {
		return spread
	}
	if w.Labels != nil {
		add([]core.Column{{Name: "label", Kind: core.LabelColumn, Texts: w.Labels}}, part.FileRows)
	}
	add(w.ranks(t), part.Index)
	return spread
}

// ranks returns each row's rank among the units of its group, with limits.
func (w *writer) ranks(t drawn) []core.Column {
	part, intervals := w.Parts[t.part], t.Ranks
	if intervals == nil {
		rng := w.Request.Seed.Derive("ranks " + part.Label).Rand()
		intervals = summary.Ranks(part.Freq, func(row int) []float64 { return t.draws(row).Point }, w.Tail, rng)
	}
	columns := intervalColumns(core.Point, intervals)
	for j, name := range []string{"rank", rankPrefix + "lower", rankPrefix + "upper"} {
		columns[j].Name, columns[j].Kind, columns[j].Range = name, core.RankColumn, core.Range{1, part.Units}
	}
	return columns
}
