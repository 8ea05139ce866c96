package host

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/diagnose"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// tabulate fills in the tables of the plans from the run's draws.
func (f *fitting) tabulate() {
	for _, p := range f.parts {
		for _, t := range p.tables() {
			if f.reports(t.Name) && (f.run != nil || f.isUnsampled() || !isSampled(t.Table)) { // a comparison may need no draws
				f.add(f.table(t, p), label("group", p.Label))
			}
		}
		if p.counts != nil && f.reports(parametersTable) {
			f.add(f.moments(p), label("group", p.Label))
		}
	}
	if f.hasDifferences() && f.reports(differencesTable) {
		f.tabulateDifferences()
	}
	if f.hasRatios() && f.reports(ratiosTable) {
		f.tabulateRatios()
	}
	f.explainGuard()
	f.explainUnreached()
}

func (f *fitting) reports(table string) bool {
	return f.Settings.Table == "" || f.Settings.Table == table
}

// table returns one group's rows of a table.
func (f *fitting) table(t placed, p part) Table {
	columns := []core.Column{t.Key}
	var published []core.Column
	if f.isUnsampled() {
		return f.unsampledTable(t, p)
	} else if isSampled(t.Table) {
		q := f.quantities(t, p)
		intervals := f.intervals(q.Key.Len(), q.interval)
		f.warnOfReach(t.Table, intervals, p.Label)
		f.soundAlarms(t.Table, intervals, p.Label)
		columns, published = f.limitColumns(q, intervals)
	}
	columns = append(columns, t.Known...)
	if t.PerRow {
		columns = f.byFileRow(append(columns, published...), t, p)
	} else if isSampled(t.Table) || t.Diagnosed && t.Width() > 0 && f.run != nil {
		columns = slices.Concat(columns, diagnosisColumns(t.Table, f.run.Diagnoses[t.first:][:t.Width()]), published)
	}
	f.openOtherSide(columns, t.Table, 0)
	return withRows(Table{Name: t.Name, Title: t.Title, Keys: 1, Axes: t.Axes, Paper: t.Paper, Columns: columns}, t.Row)
}

// withRows gives a table the new rows that its lines are for as a first key, if there are any.
func withRows(t Table, rows []float64) Table {
	if len(rows) > 0 {
		t.Keys, t.Columns = t.Keys+1, slices.Insert(t.Columns, 0, core.Column{Name: "row", Numbers: rows})
	}
	return t
}

// quantities are those of a sampled table, or the differences of two.
type quantities struct {
	core.Table
	least    float64 // of a probability, or of a difference of them
	draws    func(i int) summary.Draws
	interval func(i int) summary.Interval
	guard    *guard // nil if the limits are reported as they are drawn
}

func (f *fitting) quantities(t placed, p part) quantities {
	return quantities{
		Table: t.Table, draws: f.drawsOf(t), guard: f.guardOf(t, p),
		interval: func(i int) summary.Interval { return f.draws(t, i).Interval(f.Settings.tail()) },
	}
}

// limitColumns returns the key, the estimates and all their limits. If those are guarded it also
// returns the published ones, which go last so that every earlier column keeps its place.
func (f *fitting) limitColumns(q quantities, intervals []summary.Interval) (columns, published []core.Column) {
	var band summary.Band
	if q.guard != nil {
		published = intervalColumns(core.Point, intervals)[1:]
		published[0].Name, published[1].Name = "lower_fiducial", "upper_fiducial"
		band = f.widen(q, intervals)
	} else if q.Curve {
		band = f.curve(q, q.Key.Len(), q.draws).Band(f.Settings.Level)
	}
	columns = append([]core.Column{q.Key}, intervalColumns(q.Shape, intervals)...)
	if q.Curve {
		columns = append(columns, core.Column{Name: "band_lower", Numbers: band.Lower}, core.Column{Name: "band_upper", Numbers: band.Upper})
	}
	return columns, published
}

func (f *fitting) curve(q quantities, points int, draws func(i int) summary.Draws) summary.Curve {
	from, to := extent(q.Table, q.least)
	return summary.Curve{Points: points, At: draws, Least: from, Greatest: to, Threads: f.Settings.Threads}
}

func (f *fitting) drawsOf(t placed) func(i int) summary.Draws {
	return func(i int) summary.Draws { return f.draws(t, i) }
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

func (f *fitting) intervals(n int, interval func(i int) summary.Interval) []summary.Interval {
	intervals := make([]summary.Interval, n)
	var threads sync.WaitGroup
	for thread := range min(f.Settings.Threads, n) {
		threads.Go(func() {
			for i := thread; i < n; i += f.Settings.Threads {
				intervals[i] = interval(i)
			}
		})
	}
	threads.Wait()
	return intervals
}

func intervalColumns(shape core.Shape, intervals []summary.Interval) []core.Column {
	columns := []core.Column{{Name: "estimate"}, {Name: "lower"}, {Name: "upper"}}
	if shape != core.Point {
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

// extent returns the range of a table's quantities. That of a probability starts at least.
func extent(t core.Table, least float64) (from, to float64) {
	if t.Probability {
		return least, 1
	}
	return math.Inf(-1), math.Inf(1)
}

// openOtherSide moves the limits that a one-sided fit does not want to the end of their range.
func (f *fitting) openOtherSide(columns []core.Column, t core.Table, least float64) {
	from, to := extent(t, least)
	for j, c := range columns {
		switch side := Side(strings.TrimSuffix(strings.TrimSuffix(c.Name, "_conservative"), "_fiducial")); {
		case c.Numbers == nil || f.isUnsampled() && string(side) != c.Name: // it stays empty
		case side == Lower && f.Settings.Side == Upper:
			columns[j].Numbers = slices.Repeat([]float64{from}, c.Len())
		case side == Upper && f.Settings.Side == Lower:
			columns[j].Numbers = slices.Repeat([]float64{to}, c.Len())
		}
	}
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
