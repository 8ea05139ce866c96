package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host/table"
)

// This file warns where a file shows that its rows are not what the model takes them for.

// mostDoubted is how many of the unused columns are looked at.
const mostDoubted = 100

var subjectRole = core.Role{Name: "subject", Synonyms: []string{"patient", "participant", "person", "individual", "animal", "usubjid", "subjid", "subject no", "patient no", "serial no"}}

// hasIndependentRows is false of a series, and of a model that must be given covariates, as it must those of random effects.
func (c Casting) hasIndependentRows() bool {
	return !c.model.Ordered && !slices.ContainsFunc(c.model.Layouts[0], func(role core.Role) bool { return role.Kind == core.Covariates && !role.Optional })
}

// doubtIndependence warns of an unused id that repeats.
func (c *Casting) doubtIndependence(r reader, all Rows) {
	if !c.hasIndependentRows() {
		return
	}
	unused := c.unusedColumns()
	for _, j := range unused[:min(len(unused), mostDoubted)] {
		if header := r.Header[j]; !suggests(header, subjectRole) && (!isID(wordsOf(header)) || !c.identifies(j)) {
			continue
		}
		if row, repeats := r.firstRepeat(j, c.unitRows(r, all)); repeats && len(c.distinct(j, 2)) > 1 {
			c.warn("%s: %s %s is on an earlier row too, and this model takes every row for an independent unit, so its limits may be too narrow; "+
				"keep one row of each, or for repeated measurements use --model mixed", r.Place(row), r.Header[j], r.Cell(row, j))
			return
		}
	}
}

// unitRows returns the rows that should each be another unit's. With a late entry, a unit's spells
// are rightly apart, so only the rows of events count.
func (c Casting) unitRows(r reader, all Rows) (rows []int32) {
	if !c.censored || !c.plays(entryName) {
		return r.rows
	}
	intervals, _ := censor.Read(all.Data) // the model refuses any fault
	for i, v := range intervals {
		if !math.IsInf(v.Right, 1) {
			rows = append(rows, r.rows[i])
		}
	}
	return rows
}

// firstRepeat returns the first of some rows whose cell an earlier one has.
func (r reader) firstRepeat(column int, rows []int32) (int, bool) {
	const enough = 200_000
	seen := map[string]bool{}
	for _, row := range rows[:min(len(rows), enough)] {
		cell := r.Cell(int(row), column)
		if seen[cell] && !r.isMissing(int(row), column) {
			return int(row), true
		}
		seen[cell] = true
	}
	return 0, false
}

// readsTimes reports whether the values are headed as lengths of time.
func (c Casting) readsTimes() bool {
	j := c.columnOf(valueRole, timeRole)
	return c.censored && j >= 0 && suggests(c.table.Header[j], timeRole)
}

func (c *Casting) doubtNegativeTimes(r reader) {
	if !c.readsTimes() {
		return
	}
	j := c.columnOf(valueRole, timeRole)
	isNegative := func(row int32) bool {
		if cell := r.Cell(int(row), j); cell == "" || '0' <= cell[0] && cell[0] <= '9' { // which spares parsing it again
			return false
		}
		x, _ := r.parse(int(row), j, core.Real)
		return x < 0
	}
	if i := slices.IndexFunc(r.rows, isNegative); i >= 0 {
		row := int(r.rows[i])
		c.warn("%s: %s is %s, and was fitted as it stands; if it is a lifetime, which cannot be below 0, correct or remove the row", r.Place(row), r.Header[j], r.Cell(row, j))
	}
}

// doubtOrder warns if the rows of a series are not evenly spaced.
func (c *Casting) doubtOrder(r reader, groups []Group) {
	if !c.model.Ordered || c.table.Made {
		return
	}
	if fault := c.gapIn(r, groups); fault != "" {
		c.warn("%s; this model takes the rows for evenly spaced, in the file's order. Sort them, and fit each unbroken stretch apart", fault)
	}
}

// gapIn describes one that an unused column of times shows, or that a row has left. It is empty if there is none.
func (c Casting) gapIn(r reader, groups []Group) (fault string) {
	unused := c.unusedColumns()
	for _, j := range unused[:min(len(unused), mostDoubted)] {
		times := c.timesIn(r, j)
		if times == nil {
			continue
		}
		row, isUneven := firstUneven(times, groups)
		if !isUneven { // so any other column is only a part of the time, as a day of the month is
			return ""
		}
		fault = cmp.Or(fault, fmt.Sprintf("%s: %s is %s, which leaves a gap or is out of order", r.Place(row), r.Header[j], r.Cell(row, j)))
	}
	for i := 1; fault == "" && i < len(r.rows); i++ {
		if r.rows[i] > r.rows[i-1]+1 {
			fault = r.Place(int(r.rows[i-1]+1)) + " was left out, which leaves a gap"
		}
	}
	return fault
}

// timesIn returns a column's numbers or days in all rows, if it says when or where most rows are. Otherwise it returns nil.
func (c Casting) timesIn(r reader, column int) []float64 {
	switch header := r.Header[column]; {
	case c.isDated(column):
		order, _ := dateOrder(c.table, c.choices.Dates, []int{column}, false)
		r.parsers = map[int]parser{column: dateParser(order)}
	case !isTime(header) && !mentions(header, "t", "x", "date", "index", "position", "depth", "distance", "wavelength") || !c.isMostly(column, table.IsNumber):
		return nil
	}
	times := r.numbers(wanted{column: column, kind: core.Real}).values
	distinct := len(slices.Compact(slices.Sorted(slices.Values(times))))
	if c.by == nil && 2*distinct <= len(times) { // such as the year, beside a month
		return nil
	}
	return times
}

// firstUneven returns the first row of some group whose time is not the usual step after that of the row before.
func firstUneven(times []float64, groups []Group) (int, bool) {
	const slack = 0.25 // of the step, which allows for months and for rounding
	for _, g := range groups {
		var steps []float64
		for i := 1; i < len(g.First); i++ {
			steps = append(steps, times[g.First[i]]-times[g.First[i-1]])
		}
		for i, sorted := 0, slices.Sorted(slices.Values(steps)); i < len(steps); i++ {
			if usual := sorted[len(sorted)/2]; math.Abs(steps[i]-usual) > slack*math.Abs(usual) {
				return int(g.First[i+1]), true
			}
		}
	}
	return 0, false
}
