package input

import (
	"errors"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// castCovariates gives each role of that kind its columns. Those that an option lists
// go first, and then an optional role with none listed takes the rest.
func (c *Casting) castCovariates(roles []core.Role) error {
	var rest []core.Role
	for _, role := range roles {
		if role.Kind != core.Covariates {
			continue
		}
		listed, given := c.choices.Options.Texts[role.Name]
		switch {
		case c.named != nil:
			c.castEquation(role.Name)
		case c.formula != nil && role.Optional:
			if err := c.castFormula(role); err != nil {
				return err
			} else if c.formula.TakesAll() {
				rest = append(rest, role)
			}
		case given, c.formula != nil:
		case role.Optional:
			rest = append(rest, role)
		default:
			return core.Refuse("name the columns for %s (%s) with --set %[1]s=HEADER,HEADER", role.Name, role.Help)
		}
		for _, header := range headersIn(listed) {
			found := find(c.table.Header, header, true)
			switch {
			case found == nil && strings.ContainsAny(header, "*+/|()"):
				return core.Refuse("--set %s: %s has no column %q; for anything but headers and a:b, use --set formula", role.Name, c.table.Source, header)
			case len(found) != 1:
				return core.Refuse("--set %s: %s has %d columns named %q; its columns are %s", role.Name, c.table.Source, len(found), header, quoted(c.table.Header))
			case slices.Contains(c.columns, found[0]):
				return core.Refuse("--set %s: column %q already plays the role %s", role.Name, header, c.roles[slices.Index(c.columns, found[0])].Name)
			case !slices.Contains(c.covariates, covariate{role: role.Name, column: found[0]}):
				c.covariates = append(c.covariates, covariate{role: role.Name, column: found[0]})
			}
		}
	}
	if len(rest) == 0 {
		return nil
	}
	var others []int
	used, seen := c.used(), map[string]int{}
	for j, header := range c.table.Header {
		first, twice := seen[header]
		if seen[header] = j; header == "" || used[j] {
			continue
		}
		if twice {
			return core.Refuse("%s: columns %d and %d are both named %q; rename or remove one", c.table.Source, first+1, j+1, header)
		}
		others = append(others, j)
	}
	for _, j := range others {
		if c.isLabels(j) || !c.leavesOut(j, rest[0].Name, len(others) == 1) {
			c.covariates = append(c.covariates, covariate{role: rest[0].Name, column: j})
		}
	}
	return nil
}

// headersIn returns the headers that an option lists.
func headersIn(listed string) []string {
	headers := strings.FieldsFunc(listed, func(r rune) bool { return r == ',' || r == ':' })
	for i, header := range headers {
		headers[i] = strings.TrimSpace(header)
	}
	return headers
}

// isLabels reports whether an option says that a covariate's cells are labels.
func (c Casting) isLabels(column int) bool {
	isIts := func(header string) bool { return strings.EqualFold(table.Normal(header), c.table.Header[column]) }
	return c.formula != nil && slices.ContainsFunc(c.formula.Labels(), isIts) || slices.ContainsFunc(c.model.Options, func(o core.Option) bool {
		return o.Labels && slices.ContainsFunc(headersIn(c.choices.Options.Texts[o.Name]), isIts)
	})
}

// mostDigits is the length of the longest label that is sure to lose no digit as a number.
const mostDigits = 15

// labelKind takes labels for numbers only if no two are then the same, or lose a digit. Levels
// are then in the order of their values, and are named alike however they were written.
func (r reader) labelKind(column int) core.Kind {
	decimal, err := r.Decimal(table.Numeric{Column: column})
	if err != nil || decimal == table.Comma && r.decimal != table.Comma {
		return core.Text
	}
	spellings := map[float64]string{}
	for row, cell := range r.Column(column) {
		x, err := r.parse(row, column, core.Real)
		if errors.Is(err, errMissing) {
			continue
		}
		if other, seen := spellings[x]; err != nil || seen && other != cell || len(cell) > mostDigits {
			return core.Text
		}
		spellings[x] = cell
	}
	return core.Real
}

// covariate is one of the columns that play a role.
type covariate struct {
	role   string
	column int
	name   string // in an equation, or empty
	unit   string // that was taken off its cells
}

// covariateKind takes a column for numbers if most of its values are, so that a slip of
// the keys is an error and does not turn a measurement into a factor.
func (r reader) covariateKind(j int) core.Kind {
	lead := 0
	for row, cell := range r.Column(j) {
		if table.IsNumber(cell) {
			lead++
		} else if !r.isMissing(row, j) && table.Unreadable(cell) == "" {
			lead--
		}
		if lead > r.Len()-row {
			break
		}
	}
	if lead > 0 {
		return core.Real
	}
	return core.Text
}
