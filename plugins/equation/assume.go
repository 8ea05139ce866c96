package equation

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// assume follows the option assumed, which gives a ready-made equation values that its user should choose. One
// that the fit depends on stands only if the option known says nothing else, since that may leave it to be estimated.
func (c *compiler) assume(columns []core.Column, options core.Options) error {
	assumed, err := assignments("assumed", options)
	isChosen := options.Texts["known"] != "" && options.Texts["known"] != options.Texts["assumed"]
	for _, name := range slices.Sorted(maps.Keys(assumed)) {
		_, isKnown := c.known[name]
		isColumn := slices.ContainsFunc(columns, func(column core.Column) bool { return column.Name == name })
		if isChosen && isKnown || !isKnown && isColumn {
			continue
		}
		var lines []string
		for _, line := range c.Lines {
			if c.uses(line.Value, name) {
				lines = append(lines, line.Name.String())
			}
		}
		switch said := fmt.Sprintf("%s was taken to be %g", name, assumed[name]); {
		case !c.uses(c.Right, name):
			c.notes = append(c.notes, fmt.Sprintf("%s, which matters only for %s; to change it, list %s=VALUE in --set known", said, list(lines), name))
		case isChosen:
			continue
		default:
			c.warnings = append(c.warnings, fmt.Sprintf("%s, and every result depends on that; give it with --set known=%s=VALUE", said, name))
		}
		c.known[name] = assumed[name]
	}
	return err
}

// uses reports whether an expression has a name, itself or through the lines that it names.
func (c *compiler) uses(e *formula.Expr, name string) bool {
	return slices.ContainsFunc(e.Columns(), func(own string) bool { return own == name || c.uses(c.Equation.Value(own), name) })
}
