package input

import (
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
	table   *table.Table
	roles   []core.Role // the roles that are played
	columns []int       // by which columns
	absent  []string    // the optional roles that are not
}

// Cast finds the first of a model's layouts that the table can fill. A column
// plays the role that it is named after, in any case, unless named (from role to
// header) says otherwise. An empty header there leaves an optional role out.
func Cast(model core.Description, t *table.Table, named map[string]string) (Casting, error) {
	var known []string
	var first error
	for _, layout := range model.Layouts {
		roles := append(slices.Clone(layout), core.FreqRole())
		uses := 0
		for _, role := range roles {
			if !slices.Contains(known, role.Name) {
				known = append(known, role.Name)
			}
			if _, ok := named[role.Name]; ok {
				uses++
			}
		}
		if uses < len(named) {
			continue
		}
		casting, err := cast(roles, t, named)
		if err == nil {
			return casting, nil
		}
		if first == nil {
			first = err
		}
	}
	if first != nil {
		return Casting{}, first
	}
	for _, role := range slices.Sorted(maps.Keys(named)) {
		if !slices.Contains(known, role) {
			return Casting{}, core.Refuse("--col %s=%s: model %s has no role %q; write --col ROLE=HEADER with one of: %s",
				role, named[role], model.Name, role, list(known))
		}
	}
	return Casting{}, core.Refuse("model %s cannot read those --col roles together; see fidhost models %[1]s", model.Name)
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

// Headers returns the name of the column that plays each role.
func (c Casting) Headers() map[string]string {
	headers := map[string]string{}
	for i, role := range c.roles {
		headers[role.Name] = c.table.Header[c.columns[i]]
	}
	return headers
}
