package input

import (
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// labelRole names the rows of a model that has no such role of its own. The model never sees it,
// so rows that differ only in their labels are still merged, and a wrong guess changes no figure.
var labelRole = core.Role{Name: "label", Kind: core.Text, Optional: true, Synonyms: []string{"name", "id", "unit"}}

// unlabelled is the label of a casting whose rows are to have none from the host.
const unlabelled = -2

// labelBy takes the label that the user named, and returns the rest of the named roles.
func (c *Casting) labelBy(model core.Description, named map[string]string) (map[string]string, error) {
	c.label = -1
	header, given := named[labelRole.Name]
	if slices.ContainsFunc(slices.Concat(model.Layouts...), func(r core.Role) bool { return r.Name == labelRole.Name || r.Kind == core.Covariates }) {
		c.label, given = unlabelled, false
	}
	if !given {
		return named, nil
	}
	switch found := find(c.table.Header, header, true); {
	case header == "":
		c.label = unlabelled
	case len(found) != 1:
		return nil, core.Refuse("--col label=%s: %s has %d columns of that name; its columns are %s", header, c.table.Source, len(found), quoted(c.table.Header))
	default:
		c.label = found[0]
	}
	rest := maps.Clone(named)
	delete(rest, labelRole.Name)
	return rest, nil
}

// Label returns the column that names the rows, if there is one. Unless the user chose it, it
// is an unused one that is headed as a label, or else the text that best tells the rows apart.
func (c Casting) Label() (column int, ok bool) {
	if c.label != -1 {
		return c.label, c.label >= 0
	}
	used := c.used()
	for _, name := range append([]string{labelRole.Name}, labelRole.Synonyms...) {
		for j, header := range c.table.Header {
			if !used[j] && suggests(header, core.Role{Name: name}) {
				return j, true
			}
		}
	}
	most := c.table.Len() / 2
	for _, j := range c.by { // the groups may each have the same units
		most /= max(c.distinctTexts(j), 2)
	}
	for j := range c.table.Header {
		if used[j] {
			continue
		}
		if distinct := c.distinctTexts(j); distinct > most {
			column, most, ok = j, distinct, true
		}
	}
	return column, ok
}

// distinctTexts counts a column's different cells, other than numbers.
func (c Casting) distinctTexts(column int) int {
	seen := map[string]bool{}
	for _, cell := range c.table.Column(column) {
		if cell != "" && !table.IsNumber(cell) {
			seen[cell] = true
		}
	}
	return len(seen)
}
