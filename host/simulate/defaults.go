package simulate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Defaults completes a design from the model's example. The example's own inputs stand in for
// none at all, and its true values for any others that are required.
func Defaults(model core.Description, design Design) Design {
	if design.Inputs == nil {
		design.Inputs = model.Example.Inputs
	}
	var defaults []string
	lacks := func(name string) bool {
		return !slices.ContainsFunc(slices.Concat(defaults, design.Inputs), func(text string) bool {
			given, _, _ := strings.Cut(text, "=")
			return strings.TrimSpace(given) == name
		})
	}
	for _, role := range model.Inputs {
		for _, text := range model.Example.Inputs {
			if !role.Optional && strings.HasPrefix(text, role.Name+"=") && lacks(role.Name) {
				defaults = append(defaults, text)
			}
		}
		if truth, ok := model.Example.Truth[role.Name]; ok && lacks(role.Name) && (!role.Optional || design.Inputs == nil) {
			defaults = append(defaults, fmt.Sprintf("%s=%v", role.Name, truth))
		}
	}
	if slices.Equal(design.Inputs, model.Example.Inputs) {
		options := map[string]string{}
		maps.Copy(options, model.Example.Options)
		maps.Copy(options, design.Options)
		design.Options = options
	}
	design.Inputs = append(defaults, design.Inputs...)
	return design
}
