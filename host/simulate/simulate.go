// Package simulate makes data from a model's data-generating equation.
package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
	"github.com/fidhost/fidhost/host/internal/calc"
	"github.com/fidhost/fidhost/host/internal/input"
)

// maxRows is the most rows of a simulated data set.
const maxRows = 10_000_000

// Design says what to simulate.
type Design struct {
	Rows int

	// Inputs are those of the model's equation, each as NAME=FORMULA. A formula is evaluated
	// for each row, and may use n, row and the inputs before it. A name that starts with _
	// only serves later formulas.
	Inputs []string

	Options map[string]string // the model's, as a user types them
	By      string            // inputs that are copied to the data to label groups, with commas between
}

// Sample is a simulated data set, and the inputs from which each row came.
type Sample struct{ Data, Inputs []core.Column }

// Simulator is a design that suits a model. It is safe for concurrent use.
type Simulator struct {
	Design
	options  core.Options
	inputs   []definition
	equation *formula.Equation // nil unless an option gives the model's
}

type definition struct {
	name, source string
	role         *core.Role // nil if the model does not get it
	program      *calc.Program
}

// New checks a design against a model's description. A fault is a [core.InputError].
func New(model core.Description, design Design) (s *Simulator, err error) {
	s = &Simulator{Design: design}
	switch {
	case model.Inputs == nil:
		return nil, core.Refuse("model %s has no data-generating equation, so it cannot be simulated", model.Name)
	case design.Rows < 1 || design.Rows > maxRows:
		return nil, core.Refuse("n is %d, and must be from 1 to %d", design.Rows, maxRows)
	}
	if s.options, err = input.Options(model, design.Options); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(model.Options, func(o core.Option) bool { return o.Equation }); i >= 0 {
		s.equation, _ = formula.ParseEquation(s.options.Texts[model.Options[i].Name]) // the model reports a fault
	}
	scope := s.scope(core.Seed{})
	for _, text := range design.Inputs {
		d, err := s.define(model, text, scope)
		if err != nil {
			return nil, core.Refuse("input %s: %v", text, err)
		}
		s.inputs = append(s.inputs, d)
	}
	for name := range strings.FieldsFuncSeq(design.By, func(r rune) bool { return r == ',' }) {
		if name = strings.TrimSpace(name); !slices.ContainsFunc(s.inputs, func(d definition) bool { return d.name == name }) {
			return nil, core.Refuse("the groups are by %s, which is not an input; add it, as in %[1]s=row <= n/2 ? \"a\" : \"b\"", name)
		}
	}
	for _, role := range model.Inputs {
		if !role.Optional && !slices.ContainsFunc(s.inputs, func(d definition) bool { return d.role != nil && d.role.Name == role.Name }) {
			return nil, core.Refuse("model %s needs the input %s; fidhost models %[1]s lists its inputs", model.Name, role.Name)
		}
	}
	return s, nil
}

// labels reports whether an input is one of those of the groups.
func (s *Simulator) labels(name string) bool {
	return slices.ContainsFunc(strings.Split(s.By, ","), func(by string) bool { return strings.TrimSpace(by) == name })
}

func (s *Simulator) scope(seed core.Seed) calc.Scope {
	scope := calc.Statistical(seed.Rand())
	scope["n"], scope["row"] = float64(s.Rows), 1.0
	return scope
}

// define compiles an input, and adds a value of it to the scope.
func (s *Simulator) define(model core.Description, text string, scope calc.Scope) (d definition, err error) {
	name, source, ok := strings.Cut(text, "=")
	d.name, d.source = strings.TrimSpace(name), strings.TrimSpace(source)
	switch _, taken := scope[d.name]; {
	case !ok || d.name == "":
		return d, errors.New("write it as NAME=FORMULA")
	case taken, d.name == "pi", d.name == "Inf":
		return d, fmt.Errorf("the name %s is already in use; choose another", d.name)
	}
	if d.role = roleOf(d.name, model, s.options); d.name[0] == '_' || s.labels(d.name) {
		d.role = nil
	} else if d.role == nil {
		return d, fmt.Errorf("model %s has no such input; fidhost models %[1]s lists them. Start the name with _ if it only serves other formulas", model.Name)
	}
	if d.program, err = calc.Compile(d.source, scope); err == nil {
		scope[d.name], err = d.program.Run(scope)
	}
	return d, err
}

// roleOf returns the input with a name, or else the covariates that it is one of. A name such
// as beta_x says something of a covariate, and goes with them.
func roleOf(name string, model core.Description, options core.Options) (found *core.Role) {
	for _, role := range model.Inputs {
		switch _, given := options.Texts[role.Name]; {
		case role.Kind != core.Covariates && role.Name == name, role.Kind == core.Covariates && isListed(name, role, options):
			return &role
		case role.Kind == core.Covariates && found == nil && (!given || strings.Contains(name, "_")):
			found = &role
		}
	}
	return found
}

// isListed reports whether the option named after a role lists an input.
func isListed(name string, role core.Role, options core.Options) bool {
	return slices.Contains(strings.FieldsFunc(options.Texts[role.Name], func(r rune) bool { return r == ',' || r == ':' }), name)
}

// Notes says which inputs were taken for covariates, since a misspelt name would be one. It passes
// over those that an option lists or an equation names, and those such as beta_x that say something
// of another input.
func (s *Simulator) Notes() (notes []string) {
	for _, d := range s.inputs {
		switch {
		case d.role == nil || d.role.Kind != core.Covariates, isListed(d.name, *d.role, s.options):
		case s.equation != nil:
			if !slices.ContainsFunc(s.equation.Names, func(e *formula.Expr) bool { return e.String() == d.name }) {
				notes = append(notes, fmt.Sprintf("the input %s is not a name in the equation; check its spelling", d.name))
			}
		case !slices.ContainsFunc(s.inputs, func(other definition) bool { return strings.HasSuffix(d.name, "_"+other.name) }):
			notes = append(notes, fmt.Sprintf("%s was taken for one of the %s", d.name, d.role.Name))
		}
	}
	return notes
}

// Sample makes one data set.
func (s *Simulator) Sample(ctx context.Context, model core.Equation, seed core.Seed) (sample Sample, err error) {
	if sample.Inputs, err = s.evaluate(ctx, seed.Derive("inputs")); err != nil {
		return sample, err
	}
	in := core.Inputs{Data: core.Data{Freq: slices.Repeat([]float64{1}, s.Rows)}, Options: s.options, Seed: seed.Derive("equation")}
	var labels []core.Column
	for j, column := range sample.Inputs {
		switch role := s.inputs[j].role; {
		case s.labels(column.Name):
			labels = append(labels, column)
		case role == nil:
		case role.Kind == core.Covariates:
			column.Role = role.Name
			fallthrough
		default:
			in.Columns = append(in.Columns, column)
		}
	}
	if sample.Data, err = model.Generate(ctx, in); err != nil {
		return sample, err
	}
	sample.Data = append(sample.Data, labels...)
	for _, column := range sample.Data {
		if column.Len() != sample.Data[0].Len() || slices.ContainsFunc(column.Numbers, math.IsNaN) {
			return sample, fmt.Errorf("the simulated column %s has NaN, or another length than the first", column.Name)
		}
	}
	if len(sample.Data) == 0 || sample.Data[0].Len() == 0 {
		return sample, errors.New("the equation made no data")
	}
	return sample, nil
}

func (s *Simulator) evaluate(ctx context.Context, seed core.Seed) ([]core.Column, error) {
	scope, columns := s.scope(seed), make([]core.Column, len(s.inputs))
	for row := 0; row < s.Rows && ctx.Err() == nil; row++ {
		scope["row"] = float64(row + 1)
		for j, d := range s.inputs {
			value, err := d.program.Run(scope)
			if columns[j].Name, scope[d.name] = d.name, value; err == nil {
				err = d.store(&columns[j], value)
			}
			if err != nil {
				return nil, core.Refuse("input %s=%s, in row %d: %v", d.name, d.source, row+1, err)
			}
		}
	}
	return columns, ctx.Err()
}

// store holds a value to its input's kind.
func (d definition) store(column *core.Column, value any) error {
	kind := core.Covariates
	if d.role != nil {
		kind = d.role.Kind
	}
	free := kind == core.Covariates || kind == core.Text
	switch value := value.(type) {
	case float64:
		if math.IsNaN(value) {
			return errors.New("it gives no number; check the arguments of its functions")
		}
		if err := input.Check(value, kind); err != nil && !free {
			return fmt.Errorf("it gives %g; it must give %v", value, kind)
		}
		column.Numbers = append(column.Numbers, value)
	case string:
		column.Texts = append(column.Texts, value)
	}
	if column.Texts != nil && (column.Numbers != nil || !free) {
		return fmt.Errorf("it gives %v; it must give %v", value, kind)
	}
	return nil
}
