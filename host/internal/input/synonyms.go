package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// ornament is what a header may have beside a name: a unit in brackets, and spacing.
var ornament = regexp.MustCompile(`\(.*\)$|\[.*\]$|[\s_.-]+`)

// suggests reports whether a header is another way to name a role.
func suggests(header string, role core.Role) bool {
	bare := func(name string) string { return strings.ToLower(ornament.ReplaceAllString(name, "")) }
	header = bare(header)
	return header == bare(role.Name) || slices.ContainsFunc(role.Synonyms, func(name string) bool { return header == bare(name) })
}

// guess gives a role the one free column that suggests it, and no other of the open roles.
// It reports whether there is one, and refuses to choose among several.
func (c *Casting) guess(role core.Role, open []core.Role) (bool, error) {
	var found []int
	used := c.used()
	for j, header := range c.table.Header {
		if !used[j] && (suggests(header, role) || c.table.Unnamed && len(c.table.Header) == 1 && !role.Optional) {
			found = append(found, j)
		}
	}
	if len(found) == 0 {
		return false, nil
	}
	header := c.table.Header[found[0]]
	if len(found) > 1 {
		return false, ambiguous{core.Refuse("%s: both %q and %q could be %s; choose with --col %[4]s=HEADER", c.table.Source, header, c.table.Header[found[1]], role.Name)}
	}
	for _, other := range open {
		if other.Name != role.Name && other.Optional == role.Optional && suggests(header, other) {
			return false, ambiguous{core.Refuse("%s: column %q could be %s or %s; choose with --col ROLE=%[2]s", c.table.Source, header, role.Name, other.Name)}
		}
	}
	c.roles, c.columns, c.guessed = append(c.roles, role), append(c.columns, found[0]), append(c.guessed, role.Name)
	return true, nil
}

// ambiguous is the refusal of a layout that the table could fill in two ways.
type ambiguous struct{ error }

func (a ambiguous) Unwrap() error { return a.error }
