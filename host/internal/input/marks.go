package input

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// mark is a column that says which rows are censored.
type mark struct {
	heading
	column int // -1 if there is none
}

// mostCodes is more than a status has.
const mostCodes = 12

// distinct returns a column's different cells, folded and sorted, and stops at so many.
func (c Casting) distinct(column, most int) []string {
	seen := map[string]bool{}
	for _, cell := range c.table.Column(column) {
		if !seen[cell] && !table.IsMissing(cell) {
			if seen[cell] = true; len(seen) >= most {
				break
			}
		}
	}
	var cells []string
	for cell := range seen {
		cells = append(cells, status.Fold(cell))
	}
	return slices.Compact(slices.Sorted(slices.Values(cells)))
}

// markColumns returns the free columns that say, by their header or else by their cells, that they
// are marks. Beside times, a status is one whatever its cells.
func (c Casting) markColumns(value string, timed bool) (marks []mark) {
	const mostColumns = 200
	var spoken []mark
	ofTimes := isTime(value) || c.plays(startRole.Name) || value == "" && slices.ContainsFunc(c.table.Header, isTime)
	for j, used := range c.used() {
		header := c.table.Header[j]
		h, headed := headingOf(header, value)
		if used || c.isClaimed(header) || c.isTerm(header) || !headed && j > mostColumns {
			continue
		}
		cells := c.distinct(j, mostCodes)
		if headed && h.role.Name == remarkRole.Name || !headed && slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, "<>") }) {
			h.role, h.polarity = remarkRole, status.Remarks
		} else if !headed {
			h.role = statusRole
		}
		_, leftOut := c.choices.Columns[h.role.Name]
		switch read, _ := status.Read(cells, status.Remarks, nil); {
		case leftOut:
		case !headed:
			if status.Speaks(cells) || ofTimes && status.Contrasts(cells) {
				spoken = append(spoken, mark{h, j})
			}
		case h.polarity == status.Remarks:
			if slices.ContainsFunc(slices.Collect(maps.Values(read.Sides)), func(s status.Side) bool { return s != status.Exact }) {
				marks = append(marks, mark{h, j})
			}
		case h.timed && (!timed || len(cells) > 3 && table.IsNumber(cells[0])):
		case len(cells) < mostCodes && status.Resembles(cells), timed && !h.timed && bare(header) != "state":
			marks = append(marks, mark{h, j})
		}
	}
	if marks == nil {
		return spoken
	}
	return marks
}

// isTerm reports whether a formula or an equation makes a covariate of a column.
func (c Casting) isTerm(header string) bool {
	for _, j := range c.named {
		if c.table.Header[j] == header {
			return true
		}
	}
	return c.formula != nil && slices.ContainsFunc(c.formula.Columns(), func(name string) bool { return strings.EqualFold(name, header) })
}

// castMarks finds the column that says which values are censored, if there is one.
func (c *Casting) castMarks() error {
	c.mark = mark{column: -1}
	header := c.table.Header[c.columns[0]]
	named := slices.DeleteFunc([]core.Role{statusRole, censoredRole, remarkRole, occurredRole}, func(r core.Role) bool { return !c.names(r) })
	switch {
	case len(named) > 1, len(named) > 0 && c.plays(leftRole.Name):
		return core.Refuse("model %s cannot read those --col roles together; a row has one mark of censoring, or else left and right", c.model.Name)
	case len(named) == 1:
		return c.takeNamedMark(named[0], header)
	case c.plays(leftRole.Name):
		return nil
	}
	marks := c.markColumns(header, !c.plays(valueRole.Name) || !suggests(header, valueRole) && !c.names(valueRole))
	if i := slices.IndexFunc(marks, func(m mark) bool { return strings.EqualFold(c.table.Header[m.column], statusRole.Name) }); i >= 0 {
		marks = marks[i : i+1]
	}
	switch {
	case len(marks) > 1:
		return core.Refuse("%s: both %q and %q could say which rows are censored; choose with --col status=HEADER if 1 is an event, or --col censored=HEADER if 1 is censored",
			c.table.Source, c.table.Header[marks[0].column], c.table.Header[marks[1].column])
	case marks == nil && c.hasColumn(occurredRole):
		return c.takeNamedMark(occurredRole, header)
	case marks == nil:
		return nil
	}
	c.mark = marks[0]
	c.take(c.mark.role, c.mark.column)
	if cells := c.distinct(c.mark.column, mostCodes); c.mark.headers == nil && status.Contrasts(cells) {
		c.note("column %q was taken for the status, by its values (%s); if it is not, add --col status=", c.table.Header[c.mark.column], brief(cells))
	}
	return c.cast([]core.Role{inspectedRole})
}

// takeNamedMark follows the user's word on what 1 means, unless the header says the opposite.
func (c *Casting) takeNamedMark(role core.Role, value string) error {
	if err := c.cast([]core.Role{role}); err != nil {
		return err
	}
	column := c.columnOf(role)
	header := c.table.Header[column]
	h, _ := headingOf(header, value)
	inverted := role.Name == statusRole.Name && (h.polarity == status.OneIsCensored || h.polarity == status.AnyIsCensored)
	if _, err := status.Read(c.distinct(column, mostCodes), status.OneIsEither, nil); inverted && c.choices.Events == nil && errors.Is(err, status.ErrEither) {
		return core.Refuse("--col status=%s: a status is 1 for an event, and by its name that column is 1 for a censored row. Give --col %s; or if 1 is an event, add --event 1",
			header, assignment(censoredRole.Name, header))
	}
	switch c.mark = (mark{h, column}); {
	case role.Name == remarkRole.Name:
		c.mark.polarity = status.Remarks
	case role.Name != censoredRole.Name:
		if c.mark.polarity = status.OneIsEvent; h.side == status.Unsided {
			c.mark.side = status.Above
		}
	case h.polarity != status.AnyIsCensored:
		c.mark.polarity = status.OneIsCensored
	}
	c.mark.role = role
	return c.cast([]core.Role{inspectedRole})
}

// doubtMarks asks about times that have no mark beside a column that could be one, and warns
// of any other column that is named as a mark.
func (c *Casting) doubtMarks() error {
	const mostColumns = 100
	_, leftOut := c.choices.Columns[statusRole.Name]
	unmarked := c.mark.column < 0 && !c.plays(leftRole.Name)
	if unmarked && c.choices.Events != nil {
		return core.Refuse("--event: no column of %s was read as a status; name it with --col status=HEADER", c.table.Source)
	}
	unused := c.unusedColumns()
	for _, j := range unused[:min(len(unused), mostColumns)] {
		header, cells := c.table.Header[j], c.distinct(j, mostCodes)
		h, headed := headingOf(header, "")
		_, silenced := c.choices.Columns[h.role.Name]
		switch {
		case leftOut && unmarked || silenced || c.table.Made:
		case unmarked && !c.plays(valueRole.Name) && h.timed:
			return core.Refuse("%s: column %q may count the events in each row; give one kind of unit a row, as time,status,freq or left,right,freq. If every time is exact, add --col status=", c.table.Source, header)
		case len(cells) >= mostCodes:
		case unmarked && !c.plays(valueRole.Name) && status.Resembles(cells) && len(cells) <= 3 && !c.hasMarks(c.columns[0]):
			return core.Refuse("%s: no column was read as a status, and %q could be one. If 1 is an event there, add --col %s; if it is censored, --col %s; and if every time is exact, --col status=",
				c.table.Source, header, assignment(statusRole.Name, header), assignment(censoredRole.Name, header))
		case unmarked && !headed && !c.hasMarks(c.columns[0]) && (status.Contrasts(cells) || c.readsTimes() && status.Resembles(cells) && len(cells) == 2):
			c.warn("every value was read as exact, and column %q (%s) was not used; if it says which are censored, add --col %s, and if not, --col status=",
				header, brief(cells), assignment(statusRole.Name, header))
		case headed && h.role.Name != remarkRole.Name && (status.Resembles(cells) || unmarked && bare(header) == statusRole.Name):
			c.warn("column %q was not used, so it marks no row as censored; if it should, give a column of values or times, and add --col %s", header, assignment(h.role.Name, header))
		}
	}
	return nil
}

// sides reads the mark of each row.
func (c *Casting) sides(r reader) ([]status.Side, error) {
	header, first := r.Header[c.mark.column], map[string]int32{}
	cellOf := func(row int32) string {
		if r.lacks(int(row), c.mark.column, core.Indicator) {
			return ""
		}
		return r.Cell(int(row), c.mark.column)
	}
	folded := map[string]string{}
	for _, row := range slices.Backward(r.rows) {
		cell := cellOf(row)
		if _, seen := folded[cell]; !seen {
			folded[cell] = status.Fold(cell)
		}
		first[folded[cell]] = row
	}
	if row, empty := first[""]; empty && c.mark.polarity != status.Remarks {
		return nil, r.refuse(int(row), wanted{column: c.mark.column, kind: core.Indicator, label: header}, errMissing)
	}

	reading, err := status.Read(slices.Sorted(maps.Keys(first)), c.mark.polarity, c.choices.Events)
	if fault, ok := errors.AsType[*status.Fault](err); ok && fault.Cell != "" {
		return nil, core.Refuse("%s: column %q %v", r.Place(int(first[fault.Cell])), header, err)
	} else if ok {
		return nil, core.Refuse("%s: column %q %v", r.Source, header, err)
	} else if err != nil {
		return nil, core.Refuse("%s: in column %q, %v, since programs differ. If it is an event, add --col %s, and if censored, --col %s",
			r.Source, header, err, assignment(statusRole.Name, header), assignment(censoredRole.Name, header))
	}
	switch {
	case reading.Others != nil && c.mark.polarity == status.Remarks:
		c.note("values with the remarks %s were read as exact", brief(reading.Others))
	case reading.Others != nil:
		c.note("the other values of %q (%s) were read as censored. If they are competing events, the results are for a world without them, "+
			"and take them to be independent of this one; fewer will have this event in practice", header, brief(reading.Others))
	}
	if err := c.settleSide(reading); err != nil {
		return nil, err
	}
	sides := make([]status.Side, len(r.rows))
	for i, row := range r.rows {
		sides[i] = reading.Sides[folded[cellOf(row)]]
	}
	return sides, nil
}

// settleSide gives one to the cells that say only that a row is censored.
func (c *Casting) settleSide(reading status.Reading) error {
	header, value := c.table.Header[c.mark.column], c.table.Header[c.columns[0]]
	side, timed := c.mark.side, !c.plays(valueRole.Name) || isTime(value)
	_, worded := reading.Sides["censored"]
	switch {
	case !slices.Contains(slices.Collect(maps.Values(reading.Sides)), status.Unsided):
		return nil
	case c.choices.Side != status.Exact:
		side = c.choices.Side
	case timed && side == status.Unsided, reading.Sides["f"] == status.Exact && reading.Sides["c"] == status.Unsided:
		side = status.Above
	case side == status.Unsided, !timed && worded && side == status.Above && len(reading.Sides) <= 2 && !slices.ContainsFunc([]string{"failed", "dead"}, func(word string) bool { _, has := reading.Sides[word]; return has }):
		return core.Refuse("%s: column %q marks some values of %q as censored, but not on which side. For values below a detection limit add --censoring left; "+
			"for units that outlasted the value, --censoring right", c.table.Source, header, value)
	case !timed && side == status.Above && !c.names(c.mark.role):
		c.warn("column %q was taken to mark values of %q that are censored on the right. For a detection limit add --censoring left; if it is no such mark, --col %s=", header, value, c.mark.role.Name)
	}
	for cell, s := range reading.Sides {
		if s == status.Unsided {
			reading.Sides[cell] = side
		}
	}
	return nil
}
