package input

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// Form is how a file had its data, as far as that is needed to read rows to predict, and to write
// new responses as the file would.
type Form struct {
	Roles, Covariates, By []Source
	Missing               []string // as in Choices

	Decimal table.Decimal       // empty if no cell showed it
	Dates   dates.Order         // likewise
	Groups  map[string][]string // each group's cells in the columns of By

	// For a model of censored values: the cell by which the column of marks says each side.
	Censored bool
	Marks    map[status.Side]string

	// If a time is an end less a start: the start in each row of the file, and whether they are dates.
	Starts []float64
	Dated  bool
}

// Source is a column of the file.
type Source struct {
	Name     string // in a model's data
	Header   string
	Place    int  // among the file's columns
	IsLabels bool // an option says that its cells are labels
	IsDates  bool
	Unit     string // that its cells have after their numbers, or before
}

func (c Casting) form(r reader, columns []wanted) Form {
	f := Form{Missing: c.choices.Missing, Decimal: r.shownDecimal(columns), Dates: c.choices.Dates, Censored: c.censored, Groups: map[string][]string{}}
	source := func(name string, j int) Source { return Source{Name: name, Header: c.table.Header[j], Place: j} }
	for i, role := range c.roles {
		f.Roles = append(f.Roles, source(role.Name, c.columns[i]))
	}
	for _, v := range c.covariates {
		s := source(cmp.Or(v.name, c.table.Header[v.column]), v.column)
		s.IsLabels, s.IsDates, s.Unit = c.isLabels(v.column), slices.Contains(c.dated, v.column), v.unit
		f.Covariates = append(f.Covariates, s)
	}
	for _, j := range c.by {
		f.By = append(f.By, source("", j))
	}
	return f
}

// shownDecimal returns the mark of some columns, if their first rows have one in their text.
func (r reader) shownDecimal(columns []wanted) table.Decimal {
	if r.decimal == table.Comma {
		return r.decimal
	}
	const enough = 1000
	for _, w := range columns[:min(len(columns), enough)] {
		for row := 0; row < min(r.Len(), enough) && w.kind != core.Text && r.parsers[w.column] == nil; row++ {
			if strings.ContainsAny(r.Cell(row, w.column), ".,") && !r.IsStored(row, w.column) {
				return r.decimal
			}
		}
	}
	return ""
}

// noteMarks records the first cell for each side, and the usual one for an exact value if there is none.
func (c *Casting) noteMarks(r reader, sides []status.Side) {
	c.marks = map[status.Side]string{status.Exact: map[string]string{statusRole.Name: "1", censoredRole.Name: "0"}[c.mark.role.Name]}
	if c.choices.Events != nil {
		c.marks[status.Exact] = c.choices.Events[0]
	}
	for i, side := range slices.Backward(sides) {
		c.marks[side] = r.Cell(int(r.rows[i]), c.mark.column)
	}
}

// Fresh is some new units, in the layout of the model's data.
type Fresh struct {
	Columns   []core.Column
	Intervals []censor.Interval // their values, for a model of censored ones
	FileRows  []int32           // that each stands in for
	Groups    []string
}

// Write returns the units in the file's own columns. Any column that the file lacks comes last.
func (f Form) Write(units Fresh, ordered bool) []core.Column {
	type placed struct {
		core.Column
		place int
	}
	var all []placed
	add := func(s Source, c core.Column) {
		if c.Len() > 0 && !slices.ContainsFunc(all, func(p placed) bool { return p.place == s.Place }) {
			all = append(all, placed{core.Column{Name: cmp.Or(s.Header, s.Name), Numbers: c.Numbers, Texts: c.Texts}, s.Place})
		}
	}
	for _, s := range f.Roles {
		add(s, f.response(s.Name, units))
	}
	for j, c := range units.Columns {
		sources := f.Roles
		if c.Role != "" {
			sources = f.Covariates
		}
		if i := slices.IndexFunc(sources, func(s Source) bool { return s.Name == c.Name }); i >= 0 {
			if sources[i].IsDates && !slices.ContainsFunc(c.Numbers, func(day float64) bool { return day != math.Floor(day) }) {
				c = texts(c.Numbers, func(_ int, day float64) string { return dates.Write(day) })
			}
			add(sources[i], c)
		} else {
			add(Source{Name: c.Name, Place: math.MaxInt32 + j}, c)
		}
	}
	for k, s := range f.By {
		add(s, texts(units.Groups, func(_ int, label string) string { return f.Groups[label][k] }))
	}
	columns := func() (columns []core.Column) {
		slices.SortFunc(all, func(a, b placed) int { return cmp.Compare(a.place, b.place) })
		for _, p := range all {
			columns = append(columns, p.Column)
		}
		return columns
	}
	if i := slices.IndexFunc(f.Roles, func(s Source) bool { return s.Name == core.FreqRole().Name }); i >= 0 {
		ones := slices.Repeat([]float64{1}, len(units.FileRows))
		tally := Rows{Data: core.Data{Columns: columns(), Freq: ones}, First: units.FileRows}.Merge(ordered)
		for j := range all {
			all[j].Column = tally.Columns[j]
		}
		add(f.Roles[i], core.Column{Numbers: tally.Freq})
	}
	return columns()
}

func texts[T any](values []T, text func(i int, value T) string) (c core.Column) {
	for i, value := range values {
		c.Texts = append(c.Texts, text(i, value))
	}
	return c
}

// response returns the column of a role that has a part in censored values, or an empty one. It
// undoes [Casting.translate].
func (f Form) response(role string, units Fresh) core.Column {
	numbers := func(number func(i int, v censor.Interval) float64) (c core.Column) {
		for i, v := range units.Intervals {
			c.Numbers = append(c.Numbers, number(i, v))
		}
		return c
	}
	onTheClock := func(time func(i int, v censor.Interval) float64) core.Column {
		return f.dated(numbers(func(i int, v censor.Interval) float64 { return f.Starts[units.FileRows[i]] + time(i, v) }))
	}
	switch role {
	case leftRole.Name, inspectedRole.Name:
		return numbers(func(_ int, v censor.Interval) float64 { return v.Left })
	case rightRole.Name:
		return numbers(func(_ int, v censor.Interval) float64 { return v.Right })
	case valueRole.Name, timeRole.Name:
		return f.marked(units.Intervals, numbers(func(_ int, v censor.Interval) float64 { return v.Last() }))
	case statusRole.Name, censoredRole.Name, remarkRole.Name, occurredRole.Name:
		return texts(units.Intervals, func(_ int, v censor.Interval) string {
			if cell, ok := f.Marks[sideOf(v)]; ok {
				return cell
			}
			return f.Marks[status.Exact]
		})
	case startRole.Name:
		return onTheClock(func(int, censor.Interval) float64 { return 0 })
	case endRole.Name:
		return onTheClock(func(_ int, v censor.Interval) float64 { return v.Last() })
	case entryName:
		if entries := (core.Data{Columns: units.Columns}).Numbers(entryName); f.Starts != nil {
			return onTheClock(func(i int, _ censor.Interval) float64 { return entries[i] })
		}
	}
	return core.Column{}
}

func sideOf(v censor.Interval) status.Side {
	switch {
	case math.IsInf(v.Right, 1):
		return status.Above
	case math.IsInf(v.Left, -1):
		return status.Below
	}
	return status.Exact
}

// marked puts < or > before each value that is censored on a side for which no column has a mark.
func (f Form) marked(intervals []censor.Interval, values core.Column) core.Column {
	prefixes := map[status.Side]string{status.Below: "<", status.Above: ">"}
	maps.DeleteFunc(prefixes, func(side status.Side, _ string) bool { _, has := f.Marks[side]; return has })
	if !slices.ContainsFunc(intervals, func(v censor.Interval) bool { return prefixes[sideOf(v)] != "" }) {
		return values
	}
	return texts(values.Numbers, func(i int, x float64) string {
		return prefixes[sideOf(intervals[i])] + strconv.FormatFloat(x, 'g', -1, 64)
	})
}

// dated writes days as dates, if the file had those. A time within a day counts as that whole day.
func (f Form) dated(days core.Column) core.Column {
	if !f.Dated {
		return days
	}
	return texts(days.Numbers, func(_ int, day float64) string { return dates.Write(math.Ceil(day)) })
}
