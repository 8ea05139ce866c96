package input

import (
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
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
	if c.formula == nil || c.formula.Response == nil {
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

// Grouping takes out of some options a formula that a model of censored values does not have. As in R's
// survfit, its left side then names the response, and its right side the columns of the groups.
func Grouping(model core.Description, options map[string]string) (rest map[string]string, text, by string, err error) {
	text, given := options["formula"]
	if !given || !takesCensoring(model) || slices.ContainsFunc(model.Options, func(o core.Option) bool { return o.Name == "formula" || o.Equation }) {
		return options, "", "", nil
	}
	f, err := formula.Parse(text)
	if err != nil {
		return nil, "", "", err
	}
	rest = maps.Clone(options)
	delete(rest, "formula")
	return rest, text, strings.Join(f.Columns(), ","), nil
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
	c.choices.Columns = columns
	return nil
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
