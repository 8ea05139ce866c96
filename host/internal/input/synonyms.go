package input

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/fidhost/fidhost/core"
)

// guess gives a role the one free column that suggests it, and no other of the open roles.
// It reports whether there is one, and refuses to choose among several.
func (c *Casting) guess(role core.Role, open []core.Role) (bool, error) {
	var found []int
	var misfit error
	used := c.used()
	for j, header := range c.table.Header {
		switch {
		case used[j], c.censored && c.isTerm(header):
		case c.table.Unnamed && len(c.table.Header) == 1 && !role.Optional:
			found = append(found, j)
		case !suggests(header, role):
		case unsuited(header, role) == "":
			found = append(found, j)
		case !role.Optional:
			misfit = ambiguous{core.Refuse("%s: column %q could be %s, but it seems to hold %s. If they are counts, say so with --col %s", c.table.Source, header, role.Name, unsuited(header, role), assignment(role.Name, header))}
		}
	}
	if len(found) == 0 {
		return false, misfit
	}
	header := c.table.Header[found[0]]
	if len(found) > 1 {
		return false, ambiguous{core.Refuse("%s: both %q and %q could be %s; choose with --col %[4]s=HEADER", c.table.Source, header, c.table.Header[found[1]], role.Name)}
	}
	for _, other := range open {
		if other.Name != role.Name && other.Optional == role.Optional && suggests(header, other) {
			return false, ambiguous{core.Refuse("%s: column %q could be %s or %s; choose with --col %s", c.table.Source, header, role.Name, other.Name, assignment("ROLE", header))}
		}
	}
	c.take(role, found[0])
	return true, nil
}

func (c *Casting) take(role core.Role, column int) {
	c.roles, c.columns, c.guessed = append(c.roles, role), append(c.columns, column), append(c.guessed, role.Name)
}

// takeSole gives the only role that a layout needs to the only column of data, whatever its name.
// Any other column might say which values are censored, so then the user must choose.
func (c *Casting) takeSole(role core.Role, layout []core.Role) bool {
	freq := core.FreqRole()
	if slices.ContainsFunc(layout, func(r core.Role) bool { return !r.Optional && r.Name != role.Name }) ||
		role.Kind != core.Text && slices.ContainsFunc(c.roles, func(r core.Role) bool { return r.Name != freq.Name }) {
		return false
	}
	var free []int
	for j, used := range c.used() {
		if !used && c.table.Header[j] != "" {
			free = append(free, j)
		}
	}
	const mostLabels = 10
	if len(free) > 1 && len(free) <= mostLabels {
		free = slices.DeleteFunc(free, func(j int) bool { return c.identifies(j) || suggests(c.table.Header[j], core.Role{Name: "frequency"}) })
	}
	if len(free) != 1 {
		return false
	}
	header := c.table.Header[free[0]]
	first, _ := utf8.DecodeRuneInString(header)
	isAnother := func(r core.Role) bool { return r.Kind != core.Real && r.Name != role.Name && suggests(header, r) }
	if !unicode.IsLetter(first) && first != '#' || c.holds(free[0], header) || slices.ContainsFunc(slices.Concat(c.model.Layouts...), isAnother) || unsuited(header, role) != "" {
		return false
	}
	c.take(role, free[0])
	c.note("column %q was taken for %s, since the file has no other column of data", header, role.Name)
	return true
}

// holds reports whether any cell of a column is some text.
func (c Casting) holds(column int, text string) bool {
	for _, cell := range c.table.Column(column) {
		if cell == text {
			return true
		}
	}
	return false
}

// ambiguous is the refusal of a layout that the table could fill in two ways.
type ambiguous struct{ error }

func (a ambiguous) Unwrap() error { return a.error }
