package core

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
)

var validName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

// ValidName reports whether a model may have a name: lower-case letters, digits, - and _,
// starting with a letter. So one cannot be a path.
func ValidName(name string) bool { return validName.MatchString(name) }

// Check reports what would keep a host from reading the model's input.
func (d Description) Check() error {
	if !ValidName(d.Name) {
		return fmt.Errorf("the name %q is not of lower-case letters, digits, - and _", d.Name)
	}
	if len(d.Layouts) == 0 || slices.ContainsFunc(d.Layouts, func(l Layout) bool { return len(l) == 0 }) {
		return errors.New("the model lists no columns to read")
	}
	roles := slices.Concat(slices.Concat(d.Layouts...), d.Inputs)
	for _, option := range d.Options {
		roles = append(roles, Role{Name: option.Name, Kind: option.Kind})
	}
	for _, role := range roles {
		if role.Name == "" {
			return errors.New("a column or an option has no name")
		}
		if role.Kind < Real || role.Kind > lastKind {
			return fmt.Errorf("%s is of kind %d, which fidhost %s does not know; upgrade fidhost for %s %s", role.Name, role.Kind, Version, d.Name, d.Version)
		}
	}
	return nil
}
