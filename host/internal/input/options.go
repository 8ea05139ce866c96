package input

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// Options checks the options that a user gave, and adds the model's defaults.
func Options(model core.Description, given map[string]string) (core.Options, error) {
	options := core.Options{Numbers: map[string]float64{}, Texts: map[string]string{}}
	var names []string
	for _, option := range model.Options {
		names = append(names, option.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			return options, core.Refuse("model %s has no option %q; its options are: %s. See fidhost models %[1]s", model.Name, name, list(names))
		}
	}

	for _, option := range model.Options {
		text, ok := given[option.Name]
		if !ok {
			if text = option.Default; text == "" {
				continue
			}
		}
		if slices.ContainsFunc(names, func(name string) bool { return strings.Contains(text, ","+name+"=") }) && !option.Formula && !option.Equation {
			return options, core.Refuse("--set %s=%s: give each option its own --set", option.Name, text)
		}
		if option.Kind != core.Text {
			x, err := parse(text, option.Kind, table.Point)
			if strings.Contains(text, ",") {
				err = errors.New("has a comma, where a number takes a decimal point and no separator")
			}
			if err != nil {
				return options, core.Refuse("--set %s=%s: the value %v; give %v", option.Name, text, err, option.Kind)
			}
			options.Numbers[option.Name] = x
			continue
		}
		if len(option.Choices) > 0 && !slices.Contains(option.Choices, text) {
			return options, core.Refuse("--set %s=%s: the value must be one of: %s", option.Name, text, list(option.Choices))
		}
		options.Texts[option.Name] = text
	}
	return options, nil
}

func list(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}
