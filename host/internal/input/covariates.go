package input

import (
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// castCovariates gives each role of that kind its columns. Those that an option lists
// go first, and then an optional role with none listed takes the rest.
func (c *Casting) castCovariates(roles []core.Role, options core.Options) error {
	var rest []core.Role
	for _, role := range roles {
		listed, given := options.Texts[role.Name]
		if !given && !role.Optional {
			return core.Refuse("name the columns for %s (%s) with --set %[1]s=HEADER,HEADER", role.Name, role.Help)
		} else if !given {
			rest = append(rest, role)
		}
		for header := range strings.FieldsFuncSeq(listed, func(r rune) bool { return r == ',' || r == ':' }) {
			found := find(c.table.Header, strings.TrimSpace(header), true)
			switch {
			case len(found) != 1:
				return core.Refuse("--set %s: %s has %d columns named %q; its columns are %s", role.Name, c.table.Source, len(found), header, quoted(c.table.Header))
			case slices.Contains(c.columns, found[0]):
				return core.Refuse("--set %s: column %q already plays the role %s", role.Name, header, c.roles[slices.Index(c.columns, found[0])].Name)
			case !slices.Contains(c.covariates, covariate{role.Name, found[0]}):
				c.covariates = append(c.covariates, covariate{role.Name, found[0]})
			}
		}
	}
	for j, header := range c.table.Header {
		if len(rest) == 0 || header == "" || c.uses(j) {
			continue
		}
		if first := slices.Index(c.table.Header, header); first < j {
			return core.Refuse("%s: columns %d and %d are both named %q; rename or remove one", c.table.Source, first+1, j+1, header)
		}
		c.covariates = append(c.covariates, covariate{rest[0].Name, j})
	}
	return nil
}

// covariate is one of the columns that play a role.
type covariate struct {
	role   string
	column int
}

// readCovariate reads a column as numbers if most of its cells are, so that a slip of
// the keys is an error and does not turn a measurement into a factor.
func readCovariate(t *table.Table, j int, role string) (core.Column, error) {
	numbers := 0
	for _, cell := range t.Columns[j] {
		if _, err := parse(cell, core.Real); err == nil || isMissing(cell) {
			numbers++
		}
	}
	kind := core.Text
	if 2*numbers > len(t.Lines) {
		kind = core.Real
	}
	column, err := readColumn(t, j, kind, t.Header[j])
	column.Name, column.Role = t.Header[j], role
	return column, err
}

// ReadNew reads the same covariates as the data have from a table of rows to predict.
func ReadNew(t *table.Table, data core.Data) ([]core.Column, error) {
	var columns []core.Column
	for _, like := range data.Columns {
		if like.Role == "" {
			continue
		}
		found, kind := find(t.Header, like.Name, true), core.Real
		if len(found) != 1 {
			return nil, core.Refuse("--new %s has %d columns named %q, and needs one for each covariate; its columns are %s", t.Source, len(found), like.Name, quoted(t.Header))
		}
		if like.Texts != nil {
			kind = core.Text
		}
		column, err := readColumn(t, found[0], kind, like.Name)
		if err != nil {
			return nil, err
		}
		column.Name, column.Role = like.Name, like.Role
		columns = append(columns, column)
	}
	if columns == nil {
		return nil, core.Refuse("--new gives covariates, and this fit has none; use --predict alone")
	}
	return columns, nil
}
