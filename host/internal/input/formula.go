package input

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/host/internal/status"
)

// readFormula reads that of an option, if there is one, and gives the first role to its response.
func (c *Casting) readFormula() (err error) {
	for _, option := range c.model.Options {
		if text, given := c.choices.Options.Texts[option.Name]; given && option.Formula {
			if c.formula, err = formula.Parse(text); err != nil {
				return err
			}
		}
	}
	if c.choices.Formula != "" {
		if c.formula, err = formula.Parse(c.choices.Formula); err != nil {
			return err
		}
	}
	if c.formula == nil {
		return nil
	}
	for _, name := range c.formula.Shadow(c.table.Header) {
		c.note("in the formula, %s is the column of that name, and not the constant", name)
	}
	if c.choices.Formula != "" {
		if err := c.addGroupings(); err != nil {
			return err
		}
	}
	if c.formula.Response == nil {
		return nil
	}
	if takesCensoring(c.model) {
		return c.readLifetime()
	}
	role, name := c.model.Layouts[0][0].Name, c.formula.Response.Columns()[0]
	if c.formula.Lifetime != nil {
		return c.formula.Refuse(name, "Surv is for a model of censored values, which %s is not; fidhost models lists them", c.model.Name)
	}
	if chosen, given := c.choices.Columns[role]; given && name == role { // the formula calls it by its role
		name = chosen
	} else if given && !strings.EqualFold(chosen, name) {
		return c.formula.Refuse(name, "the response is %s, but --col says %s; leave out --col %s", name, chosen, role)
	} else if _, err := c.formulaColumn(name); err != nil {
		return err
	}
	columns := map[string]string{}
	maps.Copy(columns, c.choices.Columns)
	columns[role], c.choices.Columns = name, columns
	return nil
}

// readLifetime gives their roles to the columns of a censored response. If that is not one column
// of the file, such as left and right, it may be called time, or by the name of either.
func (c *Casting) readLifetime() error {
	f, columns := c.formula, map[string]string{}
	name := f.Response.Columns()[0]
	isEnd := slices.ContainsFunc([]core.Role{leftRole, rightRole, startRole, endRole}, func(r core.Role) bool { return suggests(name, r) })
	switch {
	case f.Lifetime != nil:
		maps.Copy(columns, f.Lifetime.Columns)
		if f.Lifetime.Left {
			c.choices.Side = status.Below
		}
		if events := f.Lifetime.Events; events != nil {
			c.choices.Events = events
		} else if j := find(c.table.Header, columns[statusRole.Name], true); len(j) == 1 && c.choices.Events == nil && slices.Equal(c.distinct(j[0], mostCodes), []string{"1", "2"}) {
			c.choices.Events = []string{"2"} // as in R
		}
	case !f.Response.IsColumn():
		return f.Refuse(name, "this model takes the response as it stands, and any logarithm itself; write only its name")
	case isEnd || c.names(valueRole, timeRole) || find(c.table.Header, name, true) == nil && name == timeRole.Name:
	default:
		columns[roleOfValues(name).Name] = name
	}
	for _, name := range slices.Sorted(maps.Values(columns)) {
		if _, err := c.formulaColumn(name); err != nil {
			return err
		}
	}
	maps.Copy(columns, c.choices.Columns)
	if c.choices.Columns = columns; f.Lifetime != nil {
		c.closeResponse()
	}
	return nil
}

// closeResponse leaves out the roles of a response that neither Surv nor the user has named.
func (c *Casting) closeResponse() {
	marks := c.markColumns("", true)
	if marks != nil && !c.names(leftRole, statusRole, censoredRole, remarkRole, occurredRole) {
		c.warn("Surv names no status, so every time was read as exact; if column %q marks some as censored, name it there", c.table.Header[marks[0].column])
	}
	for _, role := range []core.Role{statusRole, censoredRole, remarkRole, occurredRole, inspectedRole} {
		if !c.names(role) {
			c.choices.Columns[role.Name] = ""
		}
	}
}

// passedOver is a column that would have played a role, but for a formula that does not name it.
type passedOver struct {
	role   core.Role
	column int
}

// castUnnamed returns the casting with freq or entry. Beside a formula, only a column of that very name can be it.
func (c *Casting) castUnnamed(role core.Role) (Casting, error) {
	with := *c
	err := with.cast([]core.Role{role})
	if _, isAmbiguous := errors.AsType[ambiguous](err); c.formula == nil || !isAmbiguous && !slices.Contains(with.guessed, role.Name) {
		return with, err
	}
	if err == nil && role.Help != "" {
		c.passedOver = append(slices.Clip(c.passedOver), passedOver{role, with.columnOf(role)})
	}
	return *c, nil
}

// doubtUnnamed tells of the columns that a formula does not name, and that count the units or delay their entry, or may.
func (c *Casting) doubtUnnamed() {
	for _, role := range c.roles {
		if _, chosen := c.choices.Columns[role.Name]; c.formula != nil && !chosen && (role.Name == core.FreqRole().Name || role.Name == entryName) {
			c.warn("column %q is not in the formula, and was taken for %s (%s); if it is not, add --col %[2]s=, and if it is, --col %[4]s",
				c.table.Header[c.columnOf(role)], role.Name, role.Help, assignment(role.Name, c.table.Header[c.columnOf(role)]))
		}
	}
	for _, p := range c.passedOver {
		if header := c.table.Header[p.column]; !c.used()[p.column] {
			c.warn("column %q was not used, since the formula does not name it; if it gives %s (%s), add --col %s", header, p.role.Name, p.role.Help, assignment(p.role.Name, header))
		}
	}
}

func (c Casting) formulaColumn(name string) (int, error) {
	found := find(c.table.Header, name, true)
	if len(found) != 1 {
		return 0, c.formula.Refuse(name, "%s has %d columns named %q; its columns are %s. A name with spaces or signs goes in backquotes", c.table.Source, len(found), name, quoted(c.table.Header))
	}
	return found[0], nil
}

// castFormula makes covariates of the columns that the formula names.
func (c *Casting) castFormula(role core.Role) error {
	response := c.formula.Response.Columns()
	for _, name := range slices.Concat(response[min(1, len(response)):], c.formula.Columns()) {
		j, err := c.formulaColumn(name)
		switch i := slices.Index(c.columns, j); {
		case err != nil:
			return err
		case i >= 0 && c.roles[i].Name == core.FreqRole().Name:
			c.roles, c.columns = slices.Delete(c.roles, i, i+1), slices.Delete(c.columns, i, i+1)
		case i >= 0:
			return c.formula.Refuse(name, "%s is the response, so it cannot also be a term", name)
		}
		if !slices.Contains(c.covariates, covariate{role: role.Name, column: j}) {
			c.covariates = append(c.covariates, covariate{role: role.Name, column: j})
		}
	}
	return nil
}
