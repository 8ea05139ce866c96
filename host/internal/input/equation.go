package input

import (
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// readEquation reads that of an option, if there is one, and finds the columns that it names. The user may
// give any name a column. The name x is never a parameter, so that a ready-made equation can use it.
func (c *Casting) readEquation() (err error) {
	for _, option := range c.model.Options {
		if text, given := c.choices.Options.Texts[option.Name]; given && option.Equation {
			if c.equation, err = formula.ParseEquation(text); err != nil {
				return err
			}
		} else if option.Equation {
			return core.Refuse("give the model, as in --set '%s=y = a + b*x + sd*normal'", option.Name)
		}
	}
	q := c.equation
	if q == nil {
		return nil
	}
	if err := q.CheckConstants(c.table.Header); err != nil {
		return err
	}
	c.named, c.choices.Columns = map[string]int{}, maps.Clone(c.choices.Columns)
	for _, e := range append([]*formula.Expr{q.Response}, q.Names...) {
		if err := c.findName(e); err != nil {
			return err
		}
	}
	if err := c.findAxes(); err != nil {
		return err
	}
	response := q.Response.String()
	j, found := c.named[response]
	delete(c.named, response)
	switch {
	case found:
		if c.choices.Columns == nil {
			c.choices.Columns = map[string]string{}
		}
		c.choices.Columns[roleOfValues(c.table.Header[j]).Name] = c.table.Header[j]
	case !c.names(responseRoles...) && !c.hasColumn(leftRole) && !c.hasColumn(startRole) && len(c.table.Header)+len(c.named) > 1:
		return q.RefuseAt(q.Response, "%s has no column %s; its columns are %s. Name one with --col %[2]s=HEADER, or put its header here in backquotes", c.table.Source, response, quoted(c.table.Header))
	}
	return nil
}

// findName refuses a name that is nearly a column's, since a slip would silently make it a parameter.
func (c *Casting) findName(e *formula.Expr) error {
	name := e.String()
	header, given := c.choices.Columns[name]
	if delete(c.choices.Columns, name); !given {
		header = name
	}
	switch found := find(c.table.Header, header, true); {
	case given && header == "":
		return nil
	case len(found) == 1 && (given || c.table.Header[found[0]] == name):
		c.named[name] = found[0]
		return nil
	case given || len(found) > 1:
		return c.equation.RefuseAt(e, "%s has %d columns named %q; its columns are %s", c.table.Source, len(found), header, quoted(c.table.Header))
	}
	for j, header := range c.table.Header {
		if numbersRows := j == 0 && isRowsOfR(header) && c.table.IsSerial(0); isSlip(name, header) && !numbersRows {
			return c.equation.RefuseAt(e, "%s is no column, but %q is. If you mean that, spell it so; if %[1]s is a parameter, give it another name, or add --col %[1]s=", name, header)
		}
	}
	return nil
}

// isSlip reports whether two names differ only in case or, from four letters up, by one letter.
func isSlip(name, header string) bool {
	a, b := []rune(strings.ToLower(name)), []rune(strings.ToLower(header))
	long := max(len(a), len(b)) >= 4 && min(len(a), len(b)) >= 3
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return len(a)+len(b) == 0 || long && (max(len(a), len(b)) == 1 || swapped)
}

// findAxes gives x and y the file's only other columns of numbers, if it lacks those names.
func (c *Casting) findAxes() error {
	var open []*formula.Expr
	for _, e := range append(slices.Clone(c.equation.Names), c.equation.Response) {
		isAxis := e.String() == "x" && e != c.equation.Response || e == c.equation.Response && (e.String() == "y" || e.String() == "x") && !c.hasColumn(leftRole)
		if _, found := c.named[e.String()]; isAxis && !found {
			open = append(open, e)
		}
	}
	var free []int
	for j, header := range c.table.Header {
		_, isMark := headingOf(header, "")
		isTaken := slices.Contains(slices.Collect(maps.Values(c.named)), j) || c.isClaimed(header) || slices.Contains(c.by, j) || isMark ||
			slices.ContainsFunc([]string{"freq", leftRole.Name, rightRole.Name}, func(role string) bool { return strings.EqualFold(header, role) })
		if open != nil && header != "" && !isTaken && c.isMostly(j, isBound) && !c.identifies(j) {
			free = append(free, j)
		}
	}
	for k, e := range open {
		switch {
		case len(free) == len(open):
			c.named[e.String()] = free[k]
		case e != c.equation.Response:
			return c.equation.RefuseAt(e, "%s has no column x; say which is meant with --col x=HEADER, and the response with --col %s=HEADER. Its columns are %s", c.table.Source, c.equation.Response, quoted(c.table.Header))
		}
	}
	if len(open) == 2 && len(free) == 2 {
		c.warn("column %q was taken for x and %q for y, by their order; if that is wrong, add --col %s", c.table.Header[free[0]], c.table.Header[free[1]], assignment("x", c.table.Header[free[1]]))
	}
	return nil
}

// castEquation makes covariates of the columns that the equation names.
func (c *Casting) castEquation(role string) {
	for _, name := range slices.Sorted(maps.Keys(c.named)) {
		c.covariates = append(c.covariates, covariate{role: role, column: c.named[name], name: name})
	}
}
