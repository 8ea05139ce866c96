package host

import (
	"slices"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// tabulate fills in the tables of a plan from a run's draws.
func (r *Result) tabulate(plan core.Plan, run *chains.Run, rows input.Rows) {
	for first, t := range placed(plan) {
		if r.Settings.Table != "" && t.Name != r.Settings.Table {
			continue
		}
		columns := []core.Column{t.Key}
		if isSampled(t) {
			columns = append(columns, intervalColumns(t, r.intervals(t, run, first))...)
		}
		columns = append(columns, t.Known...)
		if t.PerRow {
			columns = byFileRow(columns, rows)
		} else if isSampled(t) {
			columns = append(columns, diagnosisColumns(t, run.Diagnoses[first:][:t.Width()])...)
		}
		r.Tables = append(r.Tables, Table{Name: t.Name, Title: t.Title, Columns: columns})
	}
}

func (r *Result) intervals(t core.Table, run *chains.Run, first int) []summary.Interval {
	intervals := make([]summary.Interval, t.Key.Len())
	var threads sync.WaitGroup
	for thread := range min(r.Settings.Threads, len(intervals)) {
		threads.Go(func() {
			var lower, upper []float64
			for i := thread; i < len(intervals); i += r.Settings.Threads {
				value := first + i*t.Shape.Width()
				if lower = run.Column(lower[:0], value); t.Shape == core.Point {
					intervals[i] = summary.Point(lower, r.Settings.Level)
					continue
				}
				upper = run.Column(upper[:0], value+1)
				intervals[i] = summary.Bounds(lower, upper, r.Settings.Level)
			}
		})
	}
	threads.Wait()
	return intervals
}

func intervalColumns(t core.Table, intervals []summary.Interval) []core.Column {
	columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
	if t.Shape == core.Bounds {
		columns = append(columns, core.Column{Name: "lower_conservative"}, core.Column{Name: "upper_conservative"})
	}
	for _, v := range intervals {
		values := [...]float64{v.Estimate, v.Lower, v.Upper, v.LowerConservative, v.UpperConservative}
		for j := range columns {
			columns[j].Numbers = append(columns[j].Numbers, values[j])
		}
	}
	return columns
}

// diagnosisColumns gives each quantity the worst figures of its values.
func diagnosisColumns(t core.Table, diagnoses []diagnose.Diagnosis) []core.Column {
	ess, rhat := core.Column{Name: "ess"}, core.Column{Name: "rhat"}
	for values := range slices.Chunk(diagnoses, t.Shape.Width()) {
		worst := values[0].Worst(values[len(values)-1])
		ess.Numbers, rhat.Numbers = append(ess.Numbers, worst.ESS()), append(rhat.Numbers, worst.RHat)
	}
	return []core.Column{ess, rhat}
}

// byFileRow spreads a table with a line for each merged row over the file's rows.
func byFileRow(columns []core.Column, rows input.Rows) []core.Column {
	spread := []core.Column{{Name: "row"}}
	for row := range rows.Index {
		spread[0].Numbers = append(spread[0].Numbers, float64(row+1))
	}
	for _, column := range columns[1:] {
		spread = append(spread, input.Pick(column, rows.Index))
	}
	return spread
}
