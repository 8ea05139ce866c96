package input

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// Casting says which column of a table plays each role.
type Casting struct {
	table   *table.Table
	model   core.Description
	choices Choices
	formula *formula.Formula // nil if no option gives one

	equation *formula.Equation // likewise
	named    map[string]int    // the columns of its names; nil for a model that takes none

	roles      []core.Role // the roles that are played
	columns    []int       // by which columns
	absent     []core.Role // the optional roles that are not, unless the user left them out
	guessed    []string    // the roles that a column of another name was taken for
	needed     int         // how many of those are required
	covariates []covariate
	by         []int                  // the columns of the groups
	label      int                    // the column that the user gave to name the rows, or -1, or unlabelled
	censored   bool                   // the model takes censored values, which the host reads for it
	mark       mark                   // and then says which are
	marks      map[status.Side]string // as in Form, once they have been read
	dated      []int                  // the columns that are read as dates
	passedOver []passedOver
	numbered   bool // the first column is taken for row numbers, and plays no role

	notes, warnings []string
}

// Choices is what a user has said of a table.
type Choices struct {
	Columns map[string]string // from role to header. An empty header leaves an optional role out
	By      string            // the headers of the columns of groups, with commas between
	Options core.Options
	Formula string // for a model that takes none, it names the response and the groups

	Missing     []string // the codes of a missing value, beside the usual ones
	DropMissing bool
	Summaries   Summaries

	Events []string    // the values of a status that are events; nil goes by their usual meanings
	Side   status.Side // of the values that are marked as censored; Exact if it is not given
	Dates  dates.Order
}

// Cast finds the layout of a model that the table fills. A column plays the role that it is
// named after, in any case, unless the choices say otherwise. Synonyms count only where no
// layout is filled without them.
func Cast(model core.Description, t *table.Table, choices Choices) (Casting, error) {
	blank := Casting{table: t, model: model, choices: choices}
	err := blank.readFormula()
	if err != nil {
		return Casting{}, err
	}
	if blank.by, err = groupColumns(blank.table, choices.By); err != nil {
		return Casting{}, err
	}
	if err := blank.readEquation(); err != nil {
		return Casting{}, err
	}
	own, err := blank.labelBy(model, blank.choices.Columns)
	if err != nil {
		return Casting{}, err
	}
	if takesCensoring(model) {
		model.Layouts = []core.Layout{slices.Concat(responseRoles, otherRoles(model))}
	} else if choices.Events != nil || choices.Side != status.Exact {
		return Casting{}, core.Refuse("--event and --censoring are for a model of censored values, which %s is not; leave them out", model.Name)
	}
	layouts, err := layoutsWith(model, own)
	if err != nil {
		return Casting{}, err
	}
	c, err := blank.choose(layouts)
	if t.Header[0] == "X" && !blank.isClaimed("X") && t.Len() > 2 && len(t.Header) > 1 && t.IsSerial(0) {
		c, err = blank.besideRowNumbers(layouts, c, err)
	}
	if advice := blank.covariateDecoys(); err != nil && advice != nil {
		err = fmt.Errorf("%w. Also, %s", err, advice[0])
	}
	return c, err
}

// choose returns the casting of the layout that the table fills best: the first that needs no guess,
// or else the only one. A layout gives way to another that also uses all its columns.
func (c Casting) choose(layouts []core.Layout) (Casting, error) {
	if takesCensoring(c.model) {
		return c.castCensored()
	}
	var filled []Casting
	var nearest Casting
	var nearestErr, doubt error
	for _, roles := range layouts {
		attempt := c
		err := attempt.cast(roles)
		_, unsure := errors.AsType[ambiguous](err)
		switch {
		case err == nil:
			if err := attempt.castCovariates(roles); err != nil {
				return attempt, err
			}
			filled = append(filled, attempt)
		case unsure:
			doubt = cmp.Or(doubt, err)
		case nearestErr == nil || len(attempt.roles) > len(nearest.roles):
			nearest, nearestErr = attempt, err
		}
	}
	all := slices.Clone(filled)
	filled = slices.DeleteFunc(filled, func(a Casting) bool { return slices.ContainsFunc(all, a.isWithin) })
	switch i := slices.IndexFunc(filled, func(a Casting) bool { return a.needed == 0 }); {
	case i >= 0:
		return filled[i], nil
	case len(filled) == 1 && doubt == nil:
		return filled[0], nil
	case len(filled) > 1:
		return Casting{}, core.Refuse("%s could be read in more than one way; say which columns are meant with --col ROLE=HEADER. Model %s reads %s", c.table.Source, c.model.Name, describeLayouts(c.model))
	case len(layouts) > 1:
		return Casting{}, fmt.Errorf("%w. Model %s reads %s", cmp.Or(doubt, nearestErr), c.model.Name, describeLayouts(c.model))
	}
	return Casting{}, cmp.Or(doubt, nearestErr)
}

// isWithin reports whether another casting uses all of one's columns, and more.
func (c Casting) isWithin(other Casting) bool {
	return len(c.columns) < len(other.columns) && !slices.ContainsFunc(c.columns, func(j int) bool { return !slices.Contains(other.columns, j) })
}

// isClaimed reports whether the user gave a column to some role.
func (c Casting) isClaimed(header string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(c.choices.Columns)), func(h string) bool { return strings.EqualFold(h, header) })
}

func (c *Casting) note(format string, args ...any) {
	c.notes = append(slices.Clip(c.notes), fmt.Sprintf(format, args...))
}

func (c *Casting) warn(format string, args ...any) {
	c.warnings = append(slices.Clip(c.warnings), fmt.Sprintf(format, args...))
}

// cast fills a layout's single roles.
func (c *Casting) cast(roles []core.Role) (err error) {
	t, open := c.table, []core.Role(nil)
	for _, role := range roles {
		// A column that the user gave to one role does not also play the role it is named after.
		header, explicit := c.choices.Columns[role.Name]
		if !explicit && !c.isClaimed(role.Name) {
			header = role.Name
		}
		found := find(t.Header, header, explicit)
		if number, err := strconv.Atoi(header); found == nil && err == nil && 1 <= number && number <= len(t.Header) {
			found = []int{number - 1}
		}
		if !explicit {
			found = slices.DeleteFunc(found, func(j int) bool { return j == 0 && c.numbered || c.censored && c.isTerm(c.table.Header[j]) })
		}
		switch {
		case role.Kind == core.Covariates:
		case len(found) > 1:
			return core.Refuse("%s: columns %d and %d are both named %q; rename or remove one", t.Source, found[0]+1, found[1]+1, header)
		case len(found) == 1 && slices.Contains(c.columns, found[0]):
			other := c.roles[slices.Index(c.columns, found[0])]
			return core.Refuse("--col gives column %q to both %s and %s; each needs its own", header, other.Name, role.Name)
		case len(found) == 1:
			c.roles, c.columns = append(c.roles, role), append(c.columns, found[0])
		case explicit && header != "":
			return core.Refuse("--col %s=%s: %s has no such column; its columns are %s", role.Name, header, t.Source, quoted(t.Header))
		case explicit && !role.Optional:
			return missing(role, t)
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
		if !found && err == nil && !role.Optional && !hasCovariates && !c.censored {
			found = c.takeSole(role, roles)
		}
		switch {
		case err != nil:
			return err
		case !found && !role.Optional:
			return missing(role, t)
		case !found:
			c.absent = append(c.absent, role)
		case !role.Optional:
			c.needed++
		}
	}
	return nil
}

// find returns the columns with a name, in any case. If the user typed the name,
// an exact match settles a tie.
func find(headers []string, name string, typed bool) []int {
	var exact, alike []int
	name = table.Normal(name)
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

// lacking is the refusal of a table that has no column for a role.
type lacking struct{ error }

func (l lacking) Unwrap() error { return l.error }

func missing(role core.Role, t *table.Table) error { return lacking{describeMissing(role, t)} }

func describeMissing(role core.Role, t *table.Table) error {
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
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = fmt.Sprintf("%.60q", name)
	}
	return brief(parts)
}

// brief lists the first few of some parts.
func brief(parts []string) string {
	const most = 12
	if len(parts) > most {
		parts = append(parts[:most:most], "and "+strconv.Itoa(len(parts)-most)+" more")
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
	for _, j := range c.by {
		used[j] = true
	}
	used[0] = used[0] || c.numbered
	if c.label >= 0 {
		used[c.label] = true
	}
	return used
}
