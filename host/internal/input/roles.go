package input

import (
	"errors"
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
	guessed    []string    // the roles that a column of another name was taken for
	covariates []covariate
	by         int // the column of groups, or -1
	label      int // the column that the user gave to name the rows, or -1, or unlabelled
}

// Cast finds the layout of a model that the table fills. A column plays the role that it is
// named after, in any case, unless named (from role to header) says otherwise. An empty
// header there leaves an optional role out. The header by, if not empty, is that of the
// column of groups. Synonyms count only where no layout is filled without them.
func Cast(model core.Description, t *table.Table, named map[string]string, by string, options core.Options) (Casting, error) {
	blank := Casting{table: t}
	own, err := blank.labelBy(model, named)
	if err != nil {
		return Casting{}, err
	}
	layouts, err := layoutsWith(model, own)
	if err != nil {
		return Casting{}, err
	}
	if err := blank.groupBy(by); err != nil {
		return Casting{}, err
	}
	var guesses []Casting
	var nearest Casting
	var nearestErr error
	for _, roles := range layouts {
		c := blank
		needed, err := c.cast(roles, named)
		_, unsure := errors.AsType[ambiguous](err)
		switch {
		case err == nil && needed == 0:
			return c, c.castCovariates(roles, options)
		case err == nil:
			if err := c.castCovariates(roles, options); err != nil {
				return c, err
			}
			guesses = append(guesses, c)
		case nearestErr == nil || unsure || len(c.roles) > len(nearest.roles):
			nearest, nearestErr = c, err
		}
	}
	switch {
	case len(guesses) == 1:
		return guesses[0], nil
	case len(guesses) > 1:
		return Casting{}, core.Refuse("%s could be read in more than one way; say which columns are meant with --col ROLE=HEADER. Model %s reads %s", t.Source, model.Name, describeLayouts(model))
	case len(layouts) > 1:
		return Casting{}, fmt.Errorf("%w. Model %s reads %s", nearestErr, model.Name, describeLayouts(model))
	}
	return Casting{}, nearestErr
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

// cast fills a layout's single roles, and returns how many that are required it had to guess.
func (c *Casting) cast(roles []core.Role, named map[string]string) (needed int, err error) {
	// A column that the user gave to one role does not also play the role it is named after.
	claimed := func(header string) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(named)), func(h string) bool { return strings.EqualFold(h, header) })
	}
	t, open := c.table, []core.Role(nil)
	for _, role := range roles {
		header, explicit := named[role.Name]
		if !explicit && !claimed(role.Name) {
			header = role.Name
		}
		found := find(t.Header, header, explicit)
		switch {
		case role.Kind == core.Covariates:
		case len(found) > 1:
			return 0, core.Refuse("%s: columns %d and %d are both named %q; rename or remove one", t.Source, found[0]+1, found[1]+1, header)
		case len(found) == 1 && slices.Contains(c.columns, found[0]):
			other := c.roles[slices.Index(c.columns, found[0])]
			return 0, core.Refuse("--col gives column %q to both %s and %s; each needs its own", header, other.Name, role.Name)
		case len(found) == 1:
			c.roles, c.columns = append(c.roles, role), append(c.columns, found[0])
		case explicit && header != "":
			return 0, core.Refuse("--col %s=%s: %s has no such column; its columns are %s", role.Name, header, t.Source, quoted(t.Header))
		case explicit && !role.Optional:
			return 0, missing(role, t)
		case !explicit:
			open = append(open, role)
		}
	}

	// Among covariates, a column called weight is far likelier to be one of them.
	hasCovariates := slices.ContainsFunc(roles, func(role core.Role) bool { return role.Kind == core.Covariates })
	for _, role := range open {
		found := false
		if !role.Optional || !hasCovariates {
			found, err = c.guess(role, open)
		}
		switch {
		case err != nil:
			return 0, err
		case !found && !role.Optional:
			return 0, missing(role, t)
		case !found:
			c.absent = append(c.absent, role.Name)
		case !role.Optional:
			needed++
		}
	}
	return needed, nil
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
	switch {
	case t.Unnamed && len(t.Header) > 1:
		return core.Refuse("%s has no header; add a line that names the columns, or give each role its column's number, as in --col %s=1. "+
			"If each line is one number with a decimal comma, add --decimal comma", t.Source, role.Name)
	case t.Unnamed || table.IsNumber(t.Header[0]):
		return core.Refuse("%s has no column %s, and its first line looks like data; add a header line that names the columns", t.Source, role.Name)
	}
	return core.Refuse("%s has no column for %s (%s); its columns are %s. Name one with --col %[2]s=HEADER, or pass over a title with --skip", t.Source, role.Name, role.Help, quoted(t.Header))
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
	lists := map[string][]string{}
	for _, v := range c.covariates {
		lists[v.role] = append(lists[v.role], c.table.Header[v.column])
	}
	for role, names := range lists {
		headers[role] = strings.Join(names, ",")
	}
	return headers
}

// used reports for each column whether it has a part in the fit.
func (c Casting) used() []bool {
	used := make([]bool, len(c.table.Header))
	for _, j := range c.columns {
		used[j] = true
	}
	for _, v := range c.covariates {
		used[v.column] = true
	}
	if c.by >= 0 {
		used[c.by] = true
	}
	if c.label >= 0 {
		used[c.label] = true
	}
	return used
}
