package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// castCensored is [Casting.choose] for a model that takes censored values. It finds the values,
// then their marks, and then the model's other roles.
func (c Casting) castCensored() (Casting, error) {
	c.censored = true
	c, err := c.castValues()
	if err != nil {
		return c, fmt.Errorf("%w. Model %s reads %s", err, c.model.Name, describeLayouts(c.model))
	}
	if err := c.castMarks(); err != nil {
		return c, err
	}
	if err := c.settleEnds(); err != nil {
		return c, err
	}
	others, freq := otherRoles(c.model), core.FreqRole()
	if slices.ContainsFunc(others, func(r core.Role) bool { return r.Kind == core.Covariates }) { // a weight or a count is then likelier to be one
		freq.Synonyms = slices.DeleteFunc(freq.Synonyms, func(name string) bool { return mentions(name, "weight", "weights", "count") })
	}
	if err := c.castEntry(others); err != nil {
		return c, err
	}
	rest := slices.DeleteFunc(slices.Clone(others), func(r core.Role) bool { return r.Name == entryName })
	if err := c.castCovariates(rest); err != nil {
		return c, err
	}
	if err := c.cast(slices.DeleteFunc(rest, func(r core.Role) bool { return r.Kind == core.Covariates })); err != nil {
		return c, err
	}
	if c, err = c.castUnnamed(freq); err != nil {
		return c, err
	}
	return c, cmp.Or(c.doubtMarks(), c.doubtParameters())
}

// castValues finds the columns that hold the values. Roles that the user named come first, then
// those that go by their own names, then synonyms, and then the only column that could be meant.
func (c Casting) castValues() (Casting, error) {
	marks := c.markColumns("", true)
	timed := slices.ContainsFunc(marks, func(m mark) bool { return m.side != status.Below && m.role.Name != remarkRole.Name }) || c.names(statusRole, censoredRole, occurredRole)
	time := timeRole
	if c.hasColumn(occurredRole) {
		time, timed = widened(time, "age"), true
	}
	forms := []core.Layout{{valueRole}, {leftRole, rightRole}, {time}, {startRole, endRole}}
	switch {
	case !hasRole(c.model, valueRole.Name) && !c.names(valueRole):
		forms = forms[1:]
	case timed:
		forms[0], forms[2] = forms[2], forms[0]
	case !c.names(time):
		forms = slices.Delete(forms, 2, 3)
	}
	if c.names(valueRole, leftRole, rightRole, timeRole, startRole, endRole) {
		forms = slices.DeleteFunc(forms, func(l core.Layout) bool { return !c.names(l...) })
	}

	var filled []Casting
	var doubt error
	nearest := missing(timeRole, c.table)
	if hasRole(c.model, valueRole.Name) {
		nearest = missing(valueRole, c.table)
	}
	for _, form := range forms {
		attempt := c
		err := attempt.castForm(form)
		switch _, unsure := errors.AsType[ambiguous](err); {
		case err == nil && attempt.needed == 0 && (form[0].Name != startRole.Name || filled == nil):
			return attempt, nil
		case err == nil && (form[0].Name != startRole.Name || filled == nil):
			filled = append(filled, attempt)
		case unsure:
			doubt = cmp.Or(doubt, err)
		case len(attempt.roles) > 0 && form[0].Name != startRole.Name || c.names(form...) || !errors.As(err, new(lacking)):
			nearest = cmp.Or(err, nearest)
		}
	}
	switch {
	case len(filled) > 1:
		return c, core.Refuse("%s could be read in more than one way; say which columns are meant with --col ROLE=HEADER", c.table.Source)
	case doubt != nil:
		return c, doubt
	case len(filled) == 1:
		return filled[0], nil
	case c.names(valueRole, leftRole, rightRole, timeRole, startRole, endRole) || !c.takeValues(marks):
		return c, nearest
	}
	return c, nil
}

// castForm fills some roles by name. Of a time and an exit, the second is on the clock of the entries.
func (c *Casting) castForm(form core.Layout) error {
	c.roles, c.columns = slices.Clip(c.roles), slices.Clip(c.columns)
	exit := find(c.table.Header, "exit", false)
	if form[0].Name == timeRole.Name && len(exit) == 1 && !c.names(timeRole) && find(c.table.Header, entryName, false) != nil {
		c.take(timeRole, exit[0])
		return nil
	}
	return c.cast(form)
}

// takeValues gives the role of the values to a column of any name, if only one could be meant.
func (c *Casting) takeValues(marks []mark) bool {
	const mostColumns = 100
	var numeric, times, marked []int
	for j, used := range c.used() {
		header := c.table.Header[j]
		if used || header == "" || j > mostColumns || slices.ContainsFunc(marks, func(m mark) bool { return m.column == j }) || c.isClaimed(header) || c.isTerm(header) ||
			suggests(header, core.FreqRole()) || suggests(header, occurredRole) || suggests(header, core.Role{Name: entryName}) || !c.isMostly(j, isBound) || c.identifies(j) {
			continue
		}
		if numeric = append(numeric, j); isTime(header) && !mentions(header, "age", "year") {
			times = append(times, j)
		}
		if c.hasMarks(j) || slices.ContainsFunc(c.table.Header, func(h string) bool {
			_, plain := headingOf(h, "")
			_, own := headingOf(h, header)
			return own && !plain
		}) {
			marked = append(marked, j)
		}
	}
	hasMark := marks != nil || c.names(statusRole, censoredRole, remarkRole, occurredRole)
	for i, candidates := range [][]int{marked, numeric, times} {
		if len(candidates) == 1 && (hasMark || i == 0) && !table.IsNumber(c.table.Header[candidates[0]]) {
			header := c.table.Header[candidates[0]]
			c.take(roleOfValues(header), candidates[0])
			c.note("column %q was taken for the values, since no other could be", header)
			return true
		}
	}
	if hasMark || !c.takeSole(valueRole, core.Layout{valueRole}) {
		return false
	}
	return hasRole(c.model, valueRole.Name) || isTime(c.table.Header[c.columns[0]])
}

func roleOfValues(header string) core.Role {
	if isTime(header) {
		return timeRole
	}
	return valueRole
}

// names reports whether the user gave a column to any of some roles.
func (c Casting) names(roles ...core.Role) bool {
	return slices.ContainsFunc(roles, func(r core.Role) bool { return c.choices.Columns[r.Name] != "" })
}

func (c Casting) hasColumn(role core.Role) bool {
	header, given := c.choices.Columns[role.Name]
	return header != "" || !given && slices.ContainsFunc(c.table.Header, func(h string) bool { return suggests(h, role) })
}

// columnOf returns the column that plays the first of some roles that is played, or -1.
func (c Casting) columnOf(roles ...core.Role) int {
	for _, role := range roles {
		if i := slices.IndexFunc(c.roles, func(r core.Role) bool { return r.Name == role.Name }); i >= 0 {
			return c.columns[i]
		}
	}
	return -1
}

func isBound(cell string) bool {
	number, _ := status.CutMark(cell)
	return table.IsNumber(number)
}

func (c Casting) hasMarks(column int) bool {
	for _, cell := range c.table.Column(column) {
		if number, side := status.CutMark(cell); side != status.Exact && table.IsNumber(number) {
			return true
		}
	}
	return false
}

// isMostly reports whether most of a column's first cells pass a test, of those that are not missing.
func (c Casting) isMostly(column int, test func(cell string) bool) bool {
	const enough = 200
	lead := 0
	for row := range min(c.table.Len(), enough) {
		if cell := c.table.Cell(row, column); test(cell) {
			lead++
		} else if !table.IsMissing(cell) {
			lead--
		}
	}
	return lead > 0
}

const entryName = "entry"

// castEntry finds the times of delayed entry. Beside a plain measurement, or if it counts the
// rows, a column of that name is something else.
func (c *Casting) castEntry(roles []core.Role) error {
	i := slices.IndexFunc(roles, func(r core.Role) bool { return r.Name == entryName })
	role := core.Role{Name: entryName, Optional: true}
	if i >= 0 {
		role = roles[i]
	}
	if _, given := c.choices.Columns[entryName]; given {
		return c.cast([]core.Role{role})
	}
	if c.mark.column >= 0 && c.plays(timeRole.Name) && suggests(c.table.Header[c.columnOf(timeRole)], core.Role{Name: "stop", Synonyms: []string{"exit"}}) {
		role = widened(role, "start") // as R lays out a counting process
	}
	found, err := c.castUnnamed(role)
	if err != nil || !found.plays(entryName) {
		return err
	}
	switch j := found.columnOf(role); {
	case c.table.Len() > 2 && c.table.IsSerial(j):
	case i < 0:
		c.warn("column %q was not used, since this model takes no delayed entry; if it gives that, the results are wrong", c.table.Header[j])
	case c.plays(valueRole.Name) && c.mark.column < 0 && !c.table.Made, !c.plays(startRole.Name) && c.isMostly(j, dates.Looks):
		c.warn("column %q was not used; if it gives %s, on the scale of the values, add --col %s", c.table.Header[j], role.Help, assignment(entryName, c.table.Header[j]))
	default:
		*c = found
	}
	return nil
}

// doubtParameters refuses a CDISC file that has several endpoints, since they would be pooled.
func (c Casting) doubtParameters() error {
	j := find(c.table.Header, "PARAMCD", false)
	isItsName := func(k int) bool { return k == j[0] || suggests(c.table.Header[k], core.Role{Name: "param"}) }
	if len(j) != 1 || slices.ContainsFunc(c.by, isItsName) || len(c.distinct(j[0], 2)) < 2 {
		return nil
	}
	return core.Refuse("%s has several endpoints in column %q, which must not be pooled; add --by %[2]s, or keep the rows of one", c.table.Source, c.table.Header[j[0]])
}
