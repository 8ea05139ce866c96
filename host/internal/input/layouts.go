package input

import (
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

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
