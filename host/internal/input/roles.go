package input

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// Casting says which column of a table plays each role.
type Casting struct {
	table      *table.Table
	roles      []core.Role // the roles that are played
	columns    []int       // by which columns
	absent     []string    // the optional roles that are not
	covariates []covariate
	by         int // the column of groups, or -1
}

// Cast finds the first of a model's layouts that the table can fill. A column
// plays the role that it is named after, in any case, unless named (from role to
// header) says otherwise. An empty header there leaves an optional role out. The
// header by, if not empty, is that of the column of groups.
func Cast(model core.Description, t *table.Table, named map[string]string, by string, options core.Options) (Casting, error) {
	layouts, err := layoutsWith(model, named)
	if err != nil {
		return Casting{}, err
	}
	var nearest Casting
	var nearestErr error
	for _, roles := range layouts {
		isSingle := func(role core.Role) bool { return role.Kind != core.Covariates }
		c, err := cast(slices.DeleteFunc(slices.Clone(roles), func(role core.Role) bool { return !isSingle(role) }), t, named)
		if err == nil {
			err = cmp.Or(c.groupBy(by), c.castCovariates(slices.DeleteFunc(roles, isSingle), options))
			return c, err
		}
		if nearestErr == nil || len(c.roles) > len(nearest.roles) {
			nearest, nearestErr = c, err
		}
	}
	if len(layouts) > 1 {
		return Casting{}, fmt.Errorf("%w. Model %s reads %s", nearestErr, model.Name, describeLayouts(model))
	}
	return Casting{}, nearestErr
}

// layoutsWith returns the layouts that have all the named roles, with freq added.
func layoutsWith(model core.Description, named map[string]string) ([]core.Layout, error) {
	var layouts []core.Layout
	var known []string
	for _, layout := range model.Layouts {
		roles, uses := append(slices.Clone(layout), core.FreqRole()), 0
		for _, role := range roles {
			if role.Kind == core.Covariates {
				continue
			}
			if !slices.Contains(known, role.Name) {
				known = append(known, role.Name)
			}
			if _, ok := named[role.Name]; ok {
				uses++
			}
		}
		if uses == len(named) {
			layouts = append(layouts, roles)
		}
	}
	for _, role := range slices.Sorted(maps.Keys(named)) {
		if !slices.Contains(known, role) {
			return nil, core.Refuse("--col %s=%s: model %s has no role %q; write --col ROLE=HEADER with one of: %s",
				role, named[role], model.Name, role, list(known))
		}
	}
	if layouts == nil {
		return nil, core.Refuse("model %s cannot read those --col roles together; it reads %s", model.Name, describeLayouts(model))
	}
	return layouts, nil
}

func describeLayouts(model core.Description) string {
	var layouts []string
	for _, layout := range model.Layouts {
		var names []string
		for _, role := range layout {
			if !role.Optional {
				names = append(names, role.Name)
			}
		}
		layouts = append(layouts, strings.Join(names, ","))
	}
	return strings.Join(layouts, " or ")
}

func (c *Casting) groupBy(header string) error {
	switch found := find(c.table.Header, header, true); {
	case header == "":
		c.by = -1
	case len(found) != 1:
		return core.Refuse("--by %s: %s has %d columns of that name; its columns are %s", header, c.table.Source, len(found), quoted(c.table.Header))
	default:
		c.by = found[0]
	}
	return nil
}

func cast(roles []core.Role, t *table.Table, named map[string]string) (Casting, error) {
	// A column that the user gave to one role does not also play the role it is named after.
	claimed := func(header string) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(named)), func(h string) bool { return strings.EqualFold(h, header) })
	}
	c := Casting{table: t}
	for _, role := range roles {
		header, explicit := named[role.Name]
		if !explicit && !claimed(role.Name) {
			header = role.Name
		}
		found := find(t.Header, header, explicit)
		switch {
		case len(found) > 1:
			return c, core.Refuse("%s: columns %d and %d are both named %q; rename or remove one", t.Source, found[0]+1, found[1]+1, header)
		case len(found) == 1 && slices.Contains(c.columns, found[0]):
			other := c.roles[slices.Index(c.columns, found[0])]
			return c, core.Refuse("--col gives column %q to both %s and %s; each needs its own", header, other.Name, role.Name)
		case len(found) == 1:
			c.roles, c.columns = append(c.roles, role), append(c.columns, found[0])
		case explicit && header != "":
			return c, core.Refuse("--col %s=%s: %s has no such column; its columns are %s", role.Name, header, t.Source, quoted(t.Header))
		case !role.Optional:
			return c, missing(role, t)
		case !explicit:
			c.absent = append(c.absent, role.Name)
		}
	}
	return c, nil
}

// find returns the columns with a name, in any case. If the user typed the name,
// an exact match settles a tie.
func find(headers []string, name string, typed bool) []int {
	var exact, alike []int
	for j, header := range headers {
		if header == name {
			exact = append(exact, j)
		}
		if strings.EqualFold(header, name) {
			alike = append(alike, j)
		}
	}
	switch {
	case name == "":
		return nil
	case typed && len(exact) > 0:
		return exact
	default:
		return alike
	}
}

func missing(role core.Role, t *table.Table) error {
	if _, err := parse(t.Header[0], core.Real); err == nil {
		return core.Refuse("%s has no column %s, and its first line looks like data; add a header line that names the columns", t.Source, role.Name)
	}
	return core.Refuse("%s has no column for %s (%s); its columns are %s. Name one with --col %[2]s=HEADER", t.Source, role.Name, role.Help, quoted(t.Header))
}

func quoted(names []string) string {
	const most = 12
	var parts []string
	for _, name := range names[:min(len(names), most)] {
		parts = append(parts, fmt.Sprintf("%.60q", name))
	}
	if len(names) > most {
		parts = append(parts, "and "+strconv.Itoa(len(names)-most)+" more")
	}
	return list(parts)
}

// Headers returns the name of the column that plays each role, or a list of its covariates.
func (c Casting) Headers() map[string]string {
	headers := map[string]string{}
	for i, role := range c.roles {
		headers[role.Name] = c.table.Header[c.columns[i]]
	}
	for _, v := range c.covariates {
		headers[v.role] = strings.TrimPrefix(headers[v.role]+","+c.table.Header[v.column], ",")
	}
	return headers
}

// uses reports whether a column has a part in the fit.
func (c Casting) uses(column int) bool {
	return column == c.by || slices.Contains(c.columns, column) || slices.ContainsFunc(c.covariates, func(v covariate) bool { return v.column == column })
}
