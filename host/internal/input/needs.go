package input

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/host/table"
)

// Needs returns a function that reports whether a fit may use a column.
func Needs(model core.Description, columns, options map[string]string, by string) func(header string) bool {
	roles, typed := append(slices.Concat(model.Layouts...), core.FreqRole(), labelRole), by
	censored := takesCensoring(model)
	if censored {
		roles = append(roles, responseRoles...)
	}
	listsAll := false // a formula does
	for _, texts := range []map[string]string{columns, options} {
		for _, text := range texts {
			typed += "\n" + text
		}
	}
	for _, option := range model.Options {
		if text := cmp.Or(options[option.Name], option.Default); text != "" && option.Formula {
			f, err := formula.Parse(text)
			listsAll = err != nil || !f.TakesAll()
		}
	}
	takesAll := slices.ContainsFunc(roles, func(role core.Role) bool {
		_, listed := options[role.Name]
		return role.Kind == core.Covariates && role.Optional && !listed && !listsAll || table.IsNumber(columns[role.Name])
	})
	typed = strings.ToLower(table.Normal(typed))
	return func(header string) bool {
		if takesAll {
			return true
		}
		if _, isMark := headingOf(header, ""); censored && (isMark || isTime(header) || mentions(header, "cen", "d", "paramcd")) {
			return true
		}
		return header != "" && strings.Contains(typed, strings.ToLower(header)) || slices.ContainsFunc(roles, func(role core.Role) bool {
			return suggests(header, role) || mentions(header, role.Cues...)
		})
	}
}
