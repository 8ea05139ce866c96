// Package derive makes a table of functions of a model's parameters.
package derive

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/host/internal/calc"
)

// Table returns that of some more parameters, each given as NAME=EXPRESSION. An expression may use the
// parameters of some tables, and the expressions before it. It also returns each as a function of the model's own.
func Table(tables []core.Table, definitions []string) (core.Table, []Function, error) {
	g := reader{definitions: definitions}
	var parameters []Parameter
	for i, t := range tables {
		if hasPoint := t.Shape.Width()%2 == 1; t.Kind == core.ParameterTable && hasPoint && t.Key.Texts != nil {
			g.sources, g.names = append(g.sources, t), append(g.names, t.Key.Texts...)
			for line := range t.Key.Texts {
				parameters = append(parameters, Parameter{Table: i, Line: line})
			}
		}
	}
	if g.names == nil {
		return core.Table{}, nil, core.Refuse("--derive needs draws of a table of parameters, and this fit has none; leave it out")
	}
	g.aliases, g.given = aliasesOf(g.names), len(g.names)
	for _, definition := range definitions {
		name, program, err := g.compile(definition)
		if err != nil {
			return core.Table{}, nil, err
		}
		g.names, g.aliases, g.programs = append(g.names, name), append(g.aliases, name), append(g.programs, program)
	}
	return core.Table{
		Name: g.sources[0].Name, Kind: core.ParameterTable, Key: core.Column{Name: "name", Texts: g.names[g.given:]}, Shape: core.Point, Reader: g,
	}, g.functions(parameters), nil
}

// reader reads the parameters off θ, and computes the others from them.
type reader struct {
	sources     []core.Table
	names       []string // of the parameters, the derived last
	given       int      // how many are not derived
	aliases     []string // how each may be written without backquotes
	definitions []string
	programs    []*calc.Program
}

// aliasesOf writes each name with _ for its other characters, unless two would then be the same.
func aliasesOf(names []string) []string {
	aliases, users := slices.Clone(names), map[string]int{}
	for _, name := range names {
		users[regress.PlainName(name)]++
	}
	for i, name := range names {
		if users[regress.PlainName(name)] == 1 {
			aliases[i] = regress.PlainName(name)
		}
	}
	return aliases
}

func (g reader) environment() calc.Scope {
	env := calc.Scope{}
	for i, name := range g.names {
		env[name], env[g.aliases[i]] = 0.0, 0.0
	}
	return env
}

func (g reader) compile(definition string) (string, *calc.Program, error) {
	name, source, ok := strings.Cut(definition, "=")
	switch name = strings.TrimSpace(name); {
	case !ok || name == "" || regress.PlainName(name) != name:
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
func (g reader) spellings() string {
	written := slices.Clone(g.aliases)
	for i, alias := range written {
		if first, _ := utf8.DecodeRuneInString(alias); regress.PlainName(alias) != alias || unicode.IsDigit(first) {
			written[i] = "`" + g.names[i] + "`"
		}
	}
	return strings.Join(written, ", ")
}

// Read implements [core.Reader].
func (g reader) Read(ctx context.Context, draws []core.Draw, dst []float64) error {
	parameters, err := g.parameters(ctx, draws)
	env := g.environment()
	for _, own := range parameters {
		for i, x := range own {
			env[g.names[i]], env[g.aliases[i]] = x, x
		}
		for i, program := range g.programs {
			x := evaluate(program, env)
			if math.IsNaN(x) {
				return core.Refuse("--derive %s is undefined for some draws, as where %s; change it so that it is always a number", g.definitions[i], g.describe(own))
			}
			env[g.names[g.given+i]], dst[0], dst = x, x, dst[1:]
		}
	}
	return err
}

// parameters returns those of each draw. Of one that has bounds it takes the point between them.
func (g reader) parameters(ctx context.Context, draws []core.Draw) ([][]float64, error) {
	parameters, first := slices.Collect(slices.Chunk(make([]float64, len(draws)*g.given), g.given)), 0
	for _, t := range g.sources {
		values, each := make([]float64, len(draws)*t.Width()), t.Shape.Width()
		if err := t.Reader.Read(ctx, draws, values); err != nil {
			return nil, err
		}
		for i := range len(values) / each {
			parameters[i/t.Key.Len()][first+i%t.Key.Len()] = values[i*each+each/2]
		}
		first += t.Key.Len()
	}
	return parameters, nil
}

func (g reader) describe(parameters []float64) string {
	var values []string
	for i, x := range parameters {
		values = append(values, fmt.Sprintf("%s = %.3g", g.names[i], x))
	}
	return strings.Join(values, ", ")
}
