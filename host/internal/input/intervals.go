package input

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// parser reads the cells of one column. Its error completes a sentence that starts with the cell.
type parser func(cell string, decimal table.Decimal) (float64, error)

// parsers returns those of the columns that hold more than plain numbers.
func (c *Casting) parsers() (parsers map[int]parser, err error) {
	parsers = map[int]parser{}
	hasEnds := c.censored && c.hasDatedEnds()
	if c.dated = c.datedColumns(hasEnds); c.dated != nil {
		c.choices.Dates, err = dateOrder(c.table, c.choices.Dates, c.dated, hasEnds)
	}
	for _, j := range c.dated {
		parsers[j] = dateParser(c.choices.Dates)
	}
	if !c.censored {
		return parsers, err
	}
	if j := c.columnOf(valueRole, timeRole); j >= 0 {
		parsers[j] = parseBound
	}
	if c.mark.column >= 0 { // its sides are read apart, and its numbers serve to find totals
		parsers[c.mark.column] = func(cell string, decimal table.Decimal) (float64, error) {
			if x, err := parse(cell, core.Real, decimal); err == nil {
				return x, nil
			}
			return math.NaN(), nil
		}
	}
	return parsers, err
}

// parseBound reads the number of a value that may have a mark, as <0.5 does.
func parseBound(cell string, decimal table.Decimal) (float64, error) {
	number, side := status.CutMark(cell)
	x, err := parse(number, core.Real, decimal)
	if err != nil && (side != status.Exact || status.Speaks([]string{"nondetect", status.Fold(cell)}) && cell != "") {
		err = &remedied{errors.New("gives no limit"), "write that with its mark, as in <0.5. Leaving out such rows would bias the result"}
	}
	return x, err
}

// translate turns the columns that were read into a layout of the model's.
func (c *Casting) translate(r reader, data core.Data) ([]core.Column, error) {
	columns := slices.DeleteFunc(slices.Clone(data.Columns), func(column core.Column) bool {
		return column.Role == "" && slices.ContainsFunc(responseRoles, func(role core.Role) bool { return role.Name == column.Name })
	})
	with := func(first, second string, a, b []float64) []core.Column {
		return slices.Insert(columns, 0, core.Column{Name: first, Numbers: a}, core.Column{Name: second, Numbers: b})
	}
	if left := data.Numbers(leftRole.Name); left != nil {
		return with(leftRole.Name, rightRole.Name, left, data.Numbers(rightRole.Name)), nil
	}
	values, err := c.values(r, data)
	if err != nil {
		return nil, err
	}
	sides, err := c.allSides(r)
	if err != nil {
		return nil, err
	}
	flags := func(side status.Side) []float64 {
		flags := make([]float64, len(sides))
		for i, s := range sides {
			if s == side {
				flags[i] = 1
			}
		}
		return flags
	}
	has, inspected := func(side status.Side) bool { return slices.Contains(sides, side) }, data.Numbers(inspectedRole.Name)
	switch {
	case inspected != nil:
	case c.mark.column < 0 && hasRole(c.model, valueRole.Name) && !has(status.Above) && !has(status.Below):
		return slices.Insert(columns, 0, core.Column{Name: valueRole.Name, Numbers: values}), nil
	case c.plays(occurredRole.Name) && hasRole(c.model, occurredRole.Name):
		return with(timeRole.Name, occurredRole.Name, values, flags(status.Below)), nil
	case hasRole(c.model, statusRole.Name) && !has(status.Below):
		return with(timeRole.Name, statusRole.Name, values, flags(status.Exact)), nil
	}
	left, right := slices.Clone(values), values
	for i, side := range sides {
		switch {
		case side == status.Above:
			right[i] = math.Inf(1)
		case side == status.Below:
			left[i] = math.Inf(-1)
		case inspected != nil && !math.IsInf(inspected[i], -1):
			left[i] = inspected[i]
		}
	}
	return with(leftRole.Name, rightRole.Name, left, right), nil
}

// values returns each row's value or time. With a start, it also counts any entry from that.
func (c *Casting) values(r reader, data core.Data) ([]float64, error) {
	start, end := data.Numbers(startRole.Name), data.Numbers(endRole.Name)
	if start == nil {
		return data.Columns[0].Numbers, nil
	}
	floats.Sub(end, start)
	if i := slices.IndexFunc(end, func(days float64) bool { return days < 0 }); i >= 0 {
		row := int(r.rows[i])
		return nil, core.Refuse("%s: the end (%s) is before the start (%s); correct it, or check the order of day, month and year, which --dates sets",
			r.Place(row), r.Cell(row, c.columnOf(endRole)), r.Cell(row, c.columnOf(startRole)))
	}
	if entry := data.Numbers(entryName); entry != nil {
		for i := range entry {
			entry[i] = max(entry[i]-start[i], 0)
		}
	}
	if r.parsers[c.columnOf(startRole)] != nil {
		c.note("times are the days from %q to %q", r.Header[c.columnOf(startRole)], r.Header[c.columnOf(endRole)])
	}
	return end, nil
}

// allSides joins the column of marks with those in the values' own cells.
func (c *Casting) allSides(r reader) (sides []status.Side, err error) {
	if sides = make([]status.Side, len(r.rows)); c.mark.column >= 0 {
		if sides, err = c.sides(r); err != nil {
			return nil, err
		}
	}
	for i, occurs := 0, c.plays(occurredRole.Name); occurs && i < len(sides); i++ {
		if sides[i] == status.Exact {
			sides[i] = status.Below
		}
	}
	if c.mark.column >= 0 {
		c.noteMarks(r, sides)
	}
	for i, row := range r.rows {
		cell := r.Cell(int(row), c.columns[0])
		switch _, own := status.CutMark(cell); {
		case own == status.Exact:
		case sides[i] == status.Exact || sides[i] == own:
			sides[i] = own
		default:
			return nil, core.Refuse("%s: %s is censored on one side, and column %q says the other; correct one, or give the side with --censoring", r.Place(int(row)), cell, r.Header[c.mark.column])
		}
	}
	return sides, nil
}
