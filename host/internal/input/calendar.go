package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/table"
)

// settleEnds decides what a start and an end are, if they are numbers and not dates.
func (c *Casting) settleEnds() error {
	start, end := c.columnOf(startRole), c.columnOf(endRole)
	if start < 0 || c.hasDatedEnds() || c.names(startRole, endRole) {
		return nil
	}
	first, second := c.table.Header[start], c.table.Header[end]
	isOpen := func(cell string) bool { return table.IsMissing(cell) || cell == "*" }
	isClosed := func(cell string) bool { return !isOpen(cell) && cell != "0" }
	hasOpenEnd := false
	for row := range c.table.Len() {
		hasOpenEnd = hasOpenEnd || !isClosed(c.table.Cell(row, start)) || isOpen(c.table.Cell(row, end))
	}
	switch {
	case c.mark.column < 0 && hasOpenEnd: // as Minitab has them
		c.roles[0], c.roles[1] = leftRole, rightRole
		c.note("%q and %q were read as the ends of an interval that holds the event", first, second)
		return nil
	case c.isAll(start, isSerialDate) && c.isAll(end, isSerialDate) && (c.mark.column >= 0 || mentions(first, "date")):
		c.warn("%q and %q were read as dates that a workbook has numbered, so a time is their difference in days", first, second)
		return nil
	case c.mark.column < 0:
		return core.Refuse("%s: if the event lies between %q and %q, add --col %s --col %s; if the time is their difference, --col %s", c.table.Source, first, second,
			assignment(leftRole.Name, first), assignment(rightRole.Name, second), assignment(startRole.Name, first))
	}
	return core.Refuse("%s: if %q is the age at which a unit came under observation, add --col %s --col %s; if the time is %q less that, --col %s", c.table.Source, first,
		assignment(entryName, first), assignment(timeRole.Name, second), second, assignment(startRole.Name, first))
}

// isSerialDate matches the number that a spreadsheet gives a day from 1954 to 2064.
func isSerialDate(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && 20_000 <= x && x <= 60_000
}

// hasDatedEnds reports whether there are a start and an end that are no plain numbers.
func (c Casting) hasDatedEnds() bool {
	start, end := c.columnOf(startRole), c.columnOf(endRole)
	return start >= 0 && (c.isMostly(start, func(cell string) bool { return !isBound(cell) && cell != "*" }) || c.isDated(start) && c.isDated(end))
}

// isDated reports whether a column holds dates. Numbers such as 20240531 do only if all of them can.
func (c Casting) isDated(column int) bool {
	missing := newCodes(c.choices.Missing)
	return c.isAll(column, func(cell string) bool { return dates.IsCompact(cell) || missing.has(cell, table.Point) }) && c.isMostly(column, dates.IsCompact) ||
		c.isMostly(column, func(cell string) bool { return !table.IsNumber(cell) && dates.Looks(cell) })
}

// dateParser reads dates as their days since 1970.
func dateParser(order dates.Order) parser {
	return func(cell string, _ table.Decimal) (float64, error) {
		if table.IsMissing(cell) {
			return 0, errMissing
		}
		days, err := dates.Days(cell, cmp.Or(order, dates.DayFirst))
		switch {
		case errors.Is(err, dates.ErrPlaceholder):
			err = &remedied{err, "give the real one, or if it is a code for a missing value, say so with --missing " + cell}
		case err != nil:
			err = &remedied{err, "correct it, or give the order with --dates day-first, month-first or year-first"}
		}
		return days, err
	}
}

// dateOrder returns that of some columns of dates, unless it is given. If there are ends, those are the first two.
func dateOrder(t *table.Table, given dates.Order, columns []int, hasEnds bool) (dates.Order, error) {
	if given != "" {
		return given, nil
	}
	order, doubt := dayOrMonth(t, columns)
	if row, could := couldStartWithYear(t, columns, hasEnds, order); could {
		return order, core.Refuse("%s: %s could start with its year, and the other dates do not settle it; add --dates year-first, --dates day-first or --dates month-first",
			t.Place(row), t.Cell(row, columns[0]))
	}
	return order, doubt
}

// dayOrMonth is settled by the first date that can be read only one way. It is empty if none needs an order.
func dayOrMonth(t *table.Table, columns []int) (dates.Order, error) {
	var doubt error
	for row := range t.Len() {
		for _, j := range columns {
			cell := t.Cell(row, j)
			if isOpen, _ := dates.IsOpen(cell); !isOpen {
				continue
			}
			byDay, dayErr := dates.Days(cell, dates.DayFirst)
			byMonth, monthErr := dates.Days(cell, dates.MonthFirst)
			switch {
			case dayErr == nil && (monthErr != nil || dates.HasDots(cell)):
				return dates.DayFirst, nil
			case monthErr == nil && dayErr != nil:
				return dates.MonthFirst, nil
			case byDay != byMonth && doubt == nil:
				doubt = core.Refuse("%s: %s could have its day or its month first, and no other date settles it; add --dates day-first or --dates month-first", t.Place(row), cell)
			}
		}
	}
	return "", doubt
}

// couldStartWithYear reports whether dates such as 21/01/05 make as much sense so as in another order, and
// gives a row that has one. Days that are taken for years scatter over decades, and put ends before their starts.
func couldStartWithYear(t *table.Table, columns []int, hasEnds bool, other dates.Order) (example int, could bool) {
	const scattered = 2 // times the span in the other order
	var byYear, byOther []float64
	isOtherValid := true
	for row := range t.Len() {
		start := math.Inf(-1)
		for k, j := range columns {
			cell := t.Cell(row, j)
			if !dates.Looks(cell) {
				continue
			}
			days, err := dates.Days(cell, dates.YearFirst)
			if _, hasShortYear := dates.IsOpen(cell); !hasShortYear || err != nil || hasEnds && k == 1 && days < start {
				return 0, false
			}
			otherDays, err := dates.Days(cell, other)
			if byYear, byOther, isOtherValid = append(byYear, days), append(byOther, otherDays), isOtherValid && err == nil; k == 0 {
				example, start = row, days
			}
		}
	}
	span := func(days []float64) float64 { return slices.Max(days) - slices.Min(days) }
	return example, byYear != nil && (!isOtherValid || span(byYear) <= scattered*span(byOther))
}

// suspectDates warns of a date that programs write for none, if it lies far from a column's others.
func (r reader) suspectDates(w wanted, days []float64) (warnings []string) {
	const far = 10 * 365
	for _, text := range []string{"1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "1960-01-01", "1970-01-01", "2099-12-31", "2100-01-01", "2199-12-31"} {
		code, _ := dates.Days(text, dates.YearFirst)
		i := slices.Index(days, code)
		if i >= 0 && !slices.ContainsFunc(days, func(x float64) bool { return x != code && math.Abs(x-code) < far }) && slices.Min(days) < slices.Max(days) {
			cell := r.Cell(int(r.rows[i]), w.column)
			warnings = append(warnings, fmt.Sprintf("%s: %s is %s, which programs write for no date, and was read as one; if it is none, add --missing %[3]s", r.Place(int(r.rows[i])), w.label, cell))
		}
	}
	return warnings
}

// remedied is a fault in a cell that has a remedy of its own.
type remedied struct {
	error
	remedy string
}

func remedyOf(err error) (string, bool) {
	r, ok := errors.AsType[*remedied](err)
	if !ok {
		return "", false
	}
	return r.remedy, true
}
