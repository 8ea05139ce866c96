// Package answer is the fourth stage of a fit. It turns the plans and their draws into the tables of a
// result: estimates, limits, bands, and the comparisons of groups.
package answer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// Settings say how to answer, beside the question.
type Settings struct {
	OnlyLower, OnlyUpper bool     // the other limits are moved to the end of their range
	Labels               []string // of the file's rows, or nil
}

// Answer is the tables of a result.
type Answer struct {
	Tables []Table

	// Findings are the limits as they were drawn, before any guard.
	Findings []Finding
}

// Finding is the limits of one group's table.
type Finding struct {
	Group     string
	Table     core.Table
	Intervals []summary.Interval
}

// writer is an answer in progress.
type writer struct {
	Answer
	Settings
	*bind.Plans
	run *chains.Run // nil if nothing was drawn

	derived map[int][]limits // those found so far of each part's derived quantities
}

// Write answers a question. The run may be nil, and the tables that need it are then left out.
func Write(plans *bind.Plans, run *chains.Run, settings Settings) Answer {
	w := &writer{Settings: settings, Plans: plans, run: run, derived: map[int][]limits{}}
	for i, part := range plans.Parts {
		for _, t := range w.tablesOf(i) {
			if plans.Reports(t.Name) && !t.Whole && (run != nil || !t.IsSampled()) {
				w.add(w.table(t), label("group", part.Label))
			}
		}
	}
	for _, comparison := range []struct {
		table string
		add   func(bind.Pair)
	}{{bind.Differences, w.addDifferences}, {bind.Ratios, w.addRatios}, {bind.Tests, w.addTest}} {
		for i := 0; i < len(plans.Pairs) && plans.Compares(comparison.table) && plans.Reports(comparison.table); i++ {
			comparison.add(plans.Pairs[i])
		}
	}
	return w.Answer
}

// drawn is one group's table, with its draws.
type drawn struct {
	bind.Table
	series *chains.Series // nil if it has none
	part   int
}

func (w *writer) tablesOf(part int) (tables []drawn) {
	for i, t := range w.Parts[part].Tables {
		if tables = append(tables, drawn{Table: t, part: part}); w.run != nil {
			tables[i].series = w.run.Series[part][i]
		}
	}
	return tables
}

// draws returns a copy of those of the table's ith quantity.
func (t drawn) draws(i int) summary.Draws {
	value := func(j int) []float64 { return t.series.Column(i*t.Shape.Width() + j) }
	switch t.Shape {
	case core.Point:
		return summary.Draws{Point: value(0)}
	case core.Bounds:
		return summary.Draws{Lower: value(0), Upper: value(1)}
	default:
		return summary.Draws{Lower: value(0), Point: value(1), Upper: value(2)}
	}
}

// table returns one group's rows of a table.
func (w *writer) table(t drawn) Table {
	part, columns := w.Parts[t.part], []core.Column{t.Key}
	var published []core.Column
	if !t.IsExact() {
		q := w.quantitiesOf(t)
		intervals := w.intervals(q)
		w.Findings = append(w.Findings, Finding{part.Label, t.Table.Table, slices.Clone(intervals)})
		if t.Derived != nil {
			columns, published = w.derivedColumns(t)
		} else {
			columns, published = w.limitColumns(q, intervals)
		}
	}
	columns = append(columns, t.Known...)
	if hasDiagnostics := t.Width() > 0 && !t.IsMany() && (!t.IsExact() || t.Diagnosed && t.series != nil); hasDiagnostics {
		columns = append(columns, diagnosisColumns(t)...)
	}
	if columns = append(columns, published...); t.PerRow {
		columns = w.byFileRow(columns, t)
	}
	w.openOtherSide(columns, t.Extent(), t.IsExact() || t.series != nil)
	return withRows(Table{
		Name: t.Name, Title: t.Title, Kind: t.Kind, Aside: t.Aside, Keys: 1, Columns: columns, Axes: t.Axes, Paper: t.Paper, Landmarks: t.Landmarks,
	}, t.Row)
}

// Estimates returns those of a table that is sampled.
func Estimates(t bind.Table, series *chains.Series) (estimates []float64) {
	for i := range t.Key.Len() {
		estimates = append(estimates, drawn{Table: t, series: series}.draws(i).Interval(0.5).Estimate)
	}
	return estimates
}

// diagnosisColumns gives each quantity the worst figures of its values. With no draws they are empty.
func diagnosisColumns(t drawn) []core.Column {
	ess, rhat := core.Column{Name: "ess"}, core.Column{Name: "rhat"}
	for i := range t.Key.Len() {
		worst := diagnose.Undefined()
		if width := t.Shape.Width(); t.series != nil && t.series.Diagnoses != nil {
			worst = diagnose.Worst(t.series.Diagnoses[i*width:][:width])
		}
		ess.Numbers, rhat.Numbers = append(ess.Numbers, worst.ESS()), append(rhat.Numbers, worst.RHat)
	}
	return []core.Column{ess, rhat}
}

// openOtherSide moves the limits that a one-sided fit does not want to the end of their range: a
// column's own, or else the table's. Limits that only draws can give stay empty if there are none.
func (w *writer) openOtherSide(columns []core.Column, extent core.Range, hasDraws bool) {
	for j, c := range columns {
		side, variant, _ := strings.Cut(strings.TrimPrefix(c.Name, rankPrefix), "_")
		if c.Numbers == nil || variant != "" && (!hasDraws || variant != "conservative" && variant != "fiducial") {
			continue
		}
		switch least, greatest := cmp.Or(c.Range, extent).Ends(); {
		case side == "lower" && w.OnlyUpper:
			columns[j].Numbers = slices.Repeat([]float64{least}, c.Len())
		case side == "upper" && w.OnlyLower:
			columns[j].Numbers = slices.Repeat([]float64{greatest}, c.Len())
		}
	}
}
