// Package preset makes a new model of another and some of its options.
package preset

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/simulate"
)

// Model is another under a new name, with new defaults.
type Model struct {
	core.Model
	core.Equation
	Name   string
	Preset discover.Preset
}

// Describe implements [core.Model].
func (m Model) Describe(ctx context.Context) (core.Description, error) {
	d, err := m.Model.Describe(ctx)
	if err != nil {
		return d, err
	}
	options := m.optionsFor(d)
	if _, err := input.Options(d, options); err != nil {
		return d, core.Refuse("the config's entry %s: %v", m.Name, err)
	}
	d.Options, d.Example.Options = slices.Clone(d.Options), maps.Clone(d.Example.Options)
	var fixed []string
	for i, option := range d.Options {
		value, given := options[option.Name]
		if !given {
			continue
		}
		if own, has := d.Example.Options[option.Name]; has && own != value {
			d.Example.Truth, d.Example.Inputs = nil, nil
		}
		delete(d.Example.Options, option.Name)
		d.Options[i].Default, fixed = value, append(fixed, option.Name+": "+value)
	}
	d.Details = fmt.Sprintf("It is model %s, with\n\n%s", d.Name, strings.Join(fixed, "\n"))
	d.Name, d.Summary = m.Name, cmp.Or(m.Preset.Summary, d.Summary)
	if m.Preset.Example != nil {
		d.Example, err = m.example(ctx, d)
	}
	return d, err
}

// optionsFor returns the entry's. One whose name ends in ? is set only if the model has it, as an older build may not.
func (m Model) optionsFor(d core.Description) map[string]string {
	options := map[string]string{}
	for key, value := range m.Preset.Options {
		name, isOptional := strings.CutSuffix(key, "?")
		_, isOverridden := m.Preset.Options[name]
		if !isOptional || !isOverridden && slices.ContainsFunc(d.Options, func(o core.Option) bool { return o.Name == name }) {
			options[name] = value
		}
	}
	return options
}

// example simulates one from the entry's inputs.
func (m Model) example(ctx context.Context, d core.Description) (core.Example, error) {
	const rows = 20
	e := core.Example{Note: "simulated: " + strings.Join(m.Preset.Example, "; "), Inputs: m.Preset.Example, Truth: map[string]float64{}}
	simulator, err := simulate.New(d, simulate.Design{Rows: rows, Inputs: e.Inputs})
	if err != nil {
		return e, core.Refuse("the config's entry %s: its example: %v", m.Name, err)
	}
	sample, err := simulator.Sample(ctx, m.Equation, core.Seed{1})
	if err != nil {
		return e, fmt.Errorf("the config's entry %s: its example: %w", m.Name, err)
	}
	for _, c := range sample.Inputs {
		if c.Numbers != nil && slices.Min(c.Numbers) == slices.Max(c.Numbers) {
			e.Truth[c.Name] = c.Numbers[0]
		}
	}
	lines := make([][]string, 1+sample.Data[0].Len())
	for _, c := range sample.Data {
		cells := append([]string{c.Name}, c.Texts...)
		for _, x := range c.Numbers {
			cells = append(cells, strconv.FormatFloat(x, 'g', 5, 64))
		}
		for i, cell := range cells {
			lines[i] = append(lines[i], cell)
		}
	}
	for _, cells := range lines {
		e.CSV += strings.Join(cells, ",") + "\n"
	}
	return e, nil
}
