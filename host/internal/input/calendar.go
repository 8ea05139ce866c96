package input

import (
	"errors"
	"slices"
	"strconv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/table"
)

// settleEnds decides what a start and an end are, if they are numbers and not dates.
func (c *Casting) settleEnds() error {
	start, end := c.columnOf(startRole), c.columnOf(endRole)
	if start < 0 || c.isMostly(start, dates.Looks) || c.names(startRole, endRole) {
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

// dateParser returns how to read the start, the end and any entry, or nil if they are numbers.
func (c Casting) dateParser() (parser, error) {
	start := c.columnOf(startRole)
	if start < 0 || !c.isMostly(start, dates.Looks) {
		return nil, nil
	}
	order, err := c.dateOrder(slices.DeleteFunc([]int{start, c.columnOf(endRole), c.columnOf(core.Role{Name: entryName})}, func(j int) bool { return j < 0 }))
	return func(cell string, _ table.Decimal) (float64, error) {
		if table.IsMissing(cell) {
			return 0, errMissing
		}
		days, err := dates.Days(cell, order)
		if err != nil {
			err = &remedied{err, "correct it, or give the order with --dates day-first or month-first"}
		}
		return days, err
	}, err
}

// dateOrder is settled by the first date that can be read only one way.
func (c Casting) dateOrder(columns []int) (dates.Order, error) {
	if c.choices.Dates != "" {
		return c.choices.Dates, nil
	}
	var doubt error
	for row := range c.table.Len() {
		for _, j := range columns {
			cell := c.table.Cell(row, j)
			byDay, dayErr := dates.Days(cell, dates.DayFirst)
			byMonth, monthErr := dates.Days(cell, dates.MonthFirst)
			switch {
			case dayErr == nil && (monthErr != nil || dates.HasDots(cell)):
				return dates.DayFirst, nil
			case monthErr == nil && dayErr != nil:
				return dates.MonthFirst, nil
			case byDay != byMonth && doubt == nil:
				doubt = core.Refuse("%s: %s could have its day or its month first, and no other date settles it; add --dates day-first or --dates month-first", c.table.Place(row), cell)
			}
		}
	}
	return dates.DayFirst, doubt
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
