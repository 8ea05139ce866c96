// Package derive adds functions of a model's parameters to its draws.
package derive

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/calc"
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
			g.names = append(g.names, t.Key.Texts[i])
			g.places = append(g.places, first+i*t.Shape.Width()+t.Shape.Width()/2)
		}
		first += t.Width()
	}
	if g.names == nil {
		return plan, core.Refuse("--derive needs draws of a table of parameters, and this fit has none; leave it out")
	}
	g.aliases = aliasesOf(g.names)
	for i, definition := range definitions {
		name, program, err := g.compile(definition)
		if err != nil {
			return plan, err
		}
		g.names, g.aliases = append(g.names, name), append(g.aliases, name)
		g.places, g.programs = append(g.places, g.width+i), append(g.programs, program)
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
	aliases     []string // how each may be written without backquotes
	places      []int    // of each in a draw
	definitions []string
	programs    []*calc.Program
}

func plain(name string) string { return notInName.ReplaceAllString(name, "_") }

// aliasesOf writes each name with _ for its other characters, unless two would then be the same.
func aliasesOf(names []string) []string {
	aliases, users := slices.Clone(names), map[string]int{}
	for _, name := range names {
		users[plain(name)]++
	}
	for i, name := range names {
		if users[plain(name)] == 1 {
			aliases[i] = plain(name)
		}
	}
	return aliases
}

func (g gibbs) environment() calc.Scope {
	env := calc.Scope{}
	for i, name := range g.names {
		env[name], env[g.aliases[i]] = 0.0, 0.0
	}
	return env
}

func (g gibbs) compile(definition string) (string, *calc.Program, error) {
	name, source, ok := strings.Cut(definition, "=")
	switch name = strings.TrimSpace(name); {
	case !ok || name == "" || notInName.MatchString(name):
		return "", nil, core.Refuse("--derive %s: write it as NAME=EXPRESSION, with a name of letters, digits and _", definition)
	case slices.Contains(g.names, name) || slices.Contains(g.aliases, name):
		return "", nil, core.Refuse("--derive %s: there is already a parameter %s; choose another name", definition, name)
	}
	program, err := calc.Compile(source, g.environment())
	if err == nil && program.Names == nil && slices.ContainsFunc(program.Numbers, func(x float64) bool { return slices.Contains(g.names, fmt.Sprint(x)) }) {
		err = errors.New("it has only numbers, and so is a constant")
	}
	if err != nil {
		return "", nil, core.Refuse("--derive %s: %v; the parameters are %s", definition, err, g.spellings())
	}
	return name, program, nil
}

// spellings lists the parameters as an expression may write them.
func (g gibbs) spellings() string {
	written := slices.Clone(g.aliases)
	for i, alias := range written {
		if first, _ := utf8.DecodeRuneInString(alias); notInName.MatchString(alias) || unicode.IsDigit(first) {
			written[i] = "`" + g.names[i] + "`"
		}
	}
	return strings.Join(written, ", ")
}

func (g gibbs) Start(ctx context.Context, seed core.Seed, index int) (core.Chain, error) {
	inner, err := g.Gibbs.Start(ctx, seed, index)
	return &chain{gibbs: g, inner: inner, env: g.environment()}, err
}

type chain struct {
	gibbs
	inner core.Chain
	env   calc.Scope
	block []float64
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
				value, err := c.programs[i-given].Run(c.env)
				x, isNumber := value.(float64)
				if dst[c.places[i]] = x; err != nil || !isNumber || math.IsNaN(x) {
					return core.Refuse("--derive %s is undefined for some draws, as where %s; change it so that it is always a number", c.definitions[i-given], c.describe(own))
				}
			}
			c.env[name], c.env[c.aliases[i]] = dst[c.places[i]], dst[c.places[i]]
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
