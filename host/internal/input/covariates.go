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
		if role.Kind != core.Covariates {
			continue
		}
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
	used, seen := c.used(), map[string]int{}
	for j, header := range c.table.Header {
		first, twice := seen[header]
		if seen[header] = j; len(rest) == 0 || header == "" || used[j] {
			continue
		}
		if twice {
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

// covariateKind takes a column for numbers if most of its values are, so that a slip of
// the keys is an error and does not turn a measurement into a factor.
func covariateKind(t *table.Table, j int) core.Kind {
	lead := 0
	for row, cell := range t.Column(j) {
		if table.IsNumber(cell) {
			lead++
		} else if !table.IsMissing(cell) {
			lead--
		}
		if lead > t.Len()-row {
			break
		}
	}
	if lead > 0 {
		return core.Real
	}
	return core.Text
}

// ReadNew reads the same covariates as the data have from a table of rows to predict.
func ReadNew(t *table.Table, data core.Data) ([]core.Column, error) {
	covariates := slices.DeleteFunc(slices.Clone(data.Columns), func(c core.Column) bool { return c.Role == "" })
	if len(covariates) == 0 {
		return nil, core.Refuse("--new gives covariates, and this fit has none; use --predict alone")
	}
	var columns []wanted
	exact := map[string][]int{} // there may be too many columns to search for each
	for j, header := range t.Header {
		exact[header] = append(exact[header], j)
	}
	for _, like := range covariates {
		found, kind := exact[like.Name], core.Real
		if found == nil {
			found = find(t.Header, like.Name, true)
		}
		if len(found) != 1 {
			return nil, core.Refuse("--new %s has %d columns named %q, and needs one for each covariate; its columns are %s", t.Source, len(found), like.Name, quoted(t.Header))
		}
		if like.Texts != nil {
			kind = core.Text
		}
		columns = append(columns, wanted{column: found[0], kind: kind, label: like.Name})
	}
	r, err := newReader(t, columns, false)
	for j := 0; j < len(columns) && err == nil; j++ {
		var column core.Column
		column, err = r.read(columns[j])
		covariates[j].Numbers, covariates[j].Texts = column.Numbers, column.Texts
	}
	return covariates, err
}
