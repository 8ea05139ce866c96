package host

import (
	"math"
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// tabulate fills in the tables of the plans from the run's draws.
func (f *fitting) tabulate() {
	for _, p := range f.parts {
		for _, t := range p.tables() {
			if f.reports(t.Name) {
				f.add(f.table(t, p.Rows), label("group", p.Label))
			}
		}
	}
	if f.hasDifferences() && f.reports(differencesTable) {
		f.tabulateDifferences()
	}
}

func (f *fitting) reports(table string) bool {
	return f.Settings.Table == "" || f.Settings.Table == table
}

// table returns one group's rows of a table.
func (f *fitting) table(t placed, rows input.Rows) Table {
	columns := []core.Column{t.Key}
	if isSampled(t.Table) {
		columns = append(columns, f.intervalColumns(t.Table, func(i int) summary.Interval { return f.draws(t, i).Interval(f.Settings.tail()) })...)
		columns = append(columns, f.bandColumns(t.Table, 0, func(i int) summary.Draws { return f.draws(t, i) })...)
	}
	columns = append(columns, t.Known...)
	if t.PerRow {
		columns = byFileRow(columns, rows)
	} else if isSampled(t.Table) {
		columns = append(columns, diagnosisColumns(t.Table, f.run.Diagnoses[t.first:][:t.Width()])...)
	}
	return Table{Name: t.Name, Title: t.Title, Keys: 1, Columns: columns}
}

// draws returns a copy of the draws of a table's ith quantity.
func (f *fitting) draws(t placed, i int) summary.Draws {
	value := func(j int) []float64 { return f.run.Column(t.first + i*t.Shape.Width() + j) }
	switch t.Shape {
	case core.Point:
		return summary.Draws{Point: value(0)}
	case core.Bounds:
		return summary.Draws{Lower: value(0), Upper: value(1)}
	default:
		return summary.Draws{Lower: value(0), Point: value(1), Upper: value(2)}
	}
}

func (f *fitting) intervalColumns(t core.Table, interval func(i int) summary.Interval) []core.Column {
	names := []string{"estimate", "lower", "upper", "lower_conservative", "upper_conservative"}
	if t.Shape == core.Point {
		names = names[:3]
	}
	var columns []core.Column
	for _, name := range names {
		columns = append(columns, core.Column{Name: name, Numbers: make([]float64, t.Key.Len())})
	}
	var threads sync.WaitGroup
	for thread := range min(f.Settings.Threads, t.Key.Len()) {
		threads.Go(func() {
			for i := thread; i < t.Key.Len(); i += f.Settings.Threads {
				v := interval(i)
				values := [...]float64{v.Estimate, v.Lower, v.Upper, v.LowerConservative, v.UpperConservative}
				for j, column := range columns {
					column.Numbers[i] = values[j]
				}
			}
		})
	}
	threads.Wait()
	return columns
}

// bandColumns keeps the band of a probability between least and 1.
func (f *fitting) bandColumns(t core.Table, least float64, draws func(i int) summary.Draws) []core.Column {
	if !t.Curve {
		return nil
	}
	greatest := 1.0
	if !t.Probability {
		least, greatest = math.Inf(-1), math.Inf(1)
	}
	lower, upper := summary.Band(t.Key.Len(), draws, f.Settings.Level, least, greatest)
	return []core.Column{{Name: "band_lower", Numbers: lower}, {Name: "band_upper", Numbers: upper}}
}

// diagnosisColumns gives each quantity the worst figures of its values.
func diagnosisColumns(t core.Table, diagnoses []diagnose.Diagnosis) []core.Column {
	ess, rhat := core.Column{Name: "ess"}, core.Column{Name: "rhat"}
	for values := range slices.Chunk(diagnoses, t.Shape.Width()) {
		worst := diagnose.Worst(values)
		ess.Numbers, rhat.Numbers = append(ess.Numbers, worst.ESS()), append(rhat.Numbers, worst.RHat)
	}
	return []core.Column{ess, rhat}
}

// byFileRow spreads a table with a line for each merged row over the file's rows.
func byFileRow(columns []core.Column, rows input.Rows) []core.Column {
	spread := []core.Column{{Name: "row"}}
	for _, row := range rows.FileRows {
		spread[0].Numbers = append(spread[0].Numbers, float64(row+1))
	}
	for _, column := range columns[1:] {
		spread = append(spread, input.Pick(column, rows.Index))
	}
	return spread
}
