// Package derive adds functions of a model's parameters to its draws.
package derive

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/expr-lang/expr/vm"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/formula"
)

var notInName = regexp.MustCompile(`[^\pL\pN_]`)

// Extend returns a plan that also has some more parameters, each given as NAME=EXPRESSION.
// An expression may use the ones before it.
func Extend(plan core.Plan, definitions []string) (core.Plan, error) {
	if len(definitions) == 0 {
		return plan, nil
	}
	g := gibbs{Gibbs: plan.Gibbs, width: plan.Width(), definitions: definitions}
	first := 0
	for _, t := range plan.Tables {
		for i := 0; t.Name == "parameters" && t.Shape.Width()%2 == 1 && i < len(t.Key.Texts); i++ {
			g.names = append(g.names, notInName.ReplaceAllString(t.Key.Texts[i], "_"))
			g.places = append(g.places, first+i*t.Shape.Width()+t.Shape.Width()/2)
		}
		first += t.Width()
	}
	if g.names == nil {
		return plan, core.Refuse("--derive needs draws of a table of parameters, and this fit has none; leave it out")
	}
	for i, definition := range definitions {
		name, program, err := g.compile(definition)
		if err != nil {
			return plan, err
		}
		g.names, g.places, g.programs = append(g.names, name), append(g.places, g.width+i), append(g.programs, program)
	}
	plan.Gibbs = g
	plan.Tables = append(slices.Clone(plan.Tables), core.Table{
		Name: "parameters", Key: core.Column{Name: "name", Texts: g.names[len(g.names)-len(definitions):]}, Shape: core.Point,
	})
	return plan, nil
}

type gibbs struct {
	core.Gibbs
	width       int      // of the model's own draws
	names       []string // of the parameters, the derived last
	places      []int    // of each in a draw
	definitions []string
	programs    []*vm.Program
}

func (g gibbs) environment() formula.Scope {
	env := formula.Plain()
	for _, name := range g.names {
		env[name] = 0.0
	}
	return env
}

func (g gibbs) compile(definition string) (string, *vm.Program, error) {
	name, source, ok := strings.Cut(definition, "=")
	switch name = strings.TrimSpace(name); {
	case !ok || name == "" || notInName.MatchString(name):
		return "", nil, core.Refuse("--derive %s: write it as NAME=EXPRESSION, with a name of letters, digits and _", definition)
	case slices.Contains(g.names, name):
		return "", nil, core.Refuse("--derive %s: there is already a parameter %s; choose another name", definition, name)
	}
	program, err := formula.Compile(source, g.environment(), true)
	if err != nil {
		return "", nil, core.Refuse("--derive %s: %v; the parameters are %s", definition, err, strings.Join(g.names, ", "))
	}
	return name, program, nil
}

func (g gibbs) Start(ctx context.Context, seed core.Seed, index int) (core.Chain, error) {
	inner, err := g.Gibbs.Start(ctx, seed, index)
	return &chain{gibbs: g, inner: inner, env: g.environment()}, err
}

type chain struct {
	gibbs
	inner   core.Chain
	env     formula.Scope
	machine vm.VM
	block   []float64
}

func (c *chain) Advance(ctx context.Context, thin int, dst []float64) error {
	whole, given := c.width+len(c.programs), len(c.names)-len(c.programs)
	size := len(dst) / whole * c.width
	c.block = slices.Grow(c.block[:0], size)[:size]
	if err := c.inner.Advance(ctx, thin, c.block); err != nil {
		return err
	}
	for own := range slices.Chunk(c.block, c.width) {
		copy(dst, own)
		for i, name := range c.names {
			if i >= given {
				value, err := formula.Run(&c.machine, c.programs[i-given], c.env)
				x, isNumber := value.(float64)
				if dst[c.places[i]] = x; err != nil || !isNumber || math.IsNaN(x) {
					return core.Refuse("--derive %s is undefined for some draws, as where %s; change it so that it is always a number", c.definitions[i-given], c.describe(own))
				}
			}
			c.env[name] = dst[c.places[i]]
		}
		dst = dst[whole:]
	}
	return nil
}

func (c *chain) describe(draw []float64) string {
	var values []string
	for i, name := range c.names[:len(c.names)-len(c.programs)] {
		values = append(values, fmt.Sprintf("%s = %.3g", name, draw[c.places[i]]))
	}
	return strings.Join(values, ", ")
}
