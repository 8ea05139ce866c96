// Package calc evaluates the expressions of package formula one value at a time, as --derive and
// simulations do.
package calc

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/fidhost/fidhost/core/formula"
)

// Program is a compiled expression. It is safe for concurrent use.
type Program struct {
	// Names are the values that it names, and Numbers those that it writes out.
	Names   []string
	Numbers []float64

	root step
}

// step gives a float64 or a string.
type step func(m *machine) any

type machine struct {
	scope Scope
	last  any // the right side of the latest comparison
	err   error
}

// Compile checks an expression against a scope. Any name may be written in backquotes.
func Compile(source string, scope Scope) (*Program, error) {
	list, _, err := formula.ParseList("the expression", source)
	if err != nil {
		first, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "the expression, "), "\n")
		return nil, errors.New(first)
	} else if len(list) > 1 {
		return nil, errors.New("it has a comma outside any function; write one expression, with a point for the decimal mark")
	}
	p := &Program{}
	p.root, err = p.compile(list[0], scope)
	return p, err
}

// Run returns the value of an expression: a float64, or a string.
func (p *Program) Run(scope Scope) (any, error) {
	m := machine{scope: scope}
	value := p.root(&m)
	return value, m.err
}

// number evaluates what must be one.
func (m *machine) number(s step) float64 {
	value := s(m)
	x, ok := value.(float64)
	if !ok && m.err == nil {
		m.err = fmt.Errorf("it takes the text %q for a number", value)
	}
	return x
}

func (p *Program) compile(e *formula.Expr, scope Scope) (step, error) {
	if name, is := e.Name(); is && scope[name] != nil {
		p.Names = append(p.Names, name)
		return func(m *machine) any { return m.scope[name] }, nil
	}
	if x, is := e.Number(); is {
		p.Numbers = append(p.Numbers, x)
		return constant(x), nil
	}
	if name, is := e.Name(); is {
		return nil, errors.New("unknown name " + name)
	}
	if text, is := e.Text(); is {
		return constant(text), nil
	}
	op, operands := e.Operation()
	if err := checkNames(op, e.ArgumentNames()); err != nil {
		return nil, err
	}
	args := make([]step, len(operands))
	for i, operand := range operands {
		var err error
		if args[i], err = p.compile(operand, scope); err != nil {
			return nil, err
		}
	}
	return apply(op, args, scope)
}

func constant(value any) step { return func(*machine) any { return value } }

func apply(op string, args []step, scope Scope) (step, error) {
	unary, isUnary := formula.Unary(op)
	binary, isBinary := formula.Binary(op)
	own, isOwn := scope[op+call].(function)
	switch {
	case op == formula.Again:
		return func(m *machine) any { return m.last }, nil
	case op == "?":
		return func(m *machine) any {
			if m.holds(args[0]) {
				return args[1](m)
			}
			return args[2](m)
		}, nil
	case op == "&": // the second is not evaluated in vain, since it may be random
		return func(m *machine) any { return truth(m.holds(args[0]) && m.holds(args[1])) }, nil
	case op == "|":
		return func(m *machine) any { return truth(m.holds(args[0]) || m.holds(args[1])) }, nil
	case isBinary && strings.ContainsAny(op, "<>="):
		return func(m *machine) any { return m.compare(op, binary, args) }, nil
	case isBinary:
		return func(m *machine) any {
			x := m.number(args[0])
			for _, arg := range args[1:] {
				x = binary(x, m.number(arg))
			}
			return x
		}, nil
	case isUnary && len(args) == 1:
		return func(m *machine) any { return unary.At(m.number(args[0])) }, nil
	case isOwn && len(args) == own.arity:
		return func(m *machine) any {
			var x [3]float64
			for i, arg := range args {
				x[i] = m.number(arg)
			}
			return m.scope[op+call].(function).at(x[0], x[1], x[2])
		}, nil
	case isUnary, isOwn:
		return nil, fmt.Errorf("%s is given %d arguments, and takes %d", op, len(args), max(own.arity, 1))
	}
	return nil, errors.New("unknown function " + op)
}

func truth(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

func (m *machine) holds(s step) bool {
	x := m.number(s)
	if math.IsNaN(x) && m.err == nil {
		m.err = errors.New("a part of it gives no number; check the arguments of its functions")
	}
	return x != 0
}

func (m *machine) compare(op string, f func(a, b float64) float64, args []step) float64 {
	left := args[0](m)
	m.last = args[1](m)
	a, leftIsText := left.(string)
	if b, rightIsText := m.last.(string); leftIsText && rightIsText {
		return f(float64(strings.Compare(a, b)), 0)
	}
	x, leftIsNumber := left.(float64)
	y, rightIsNumber := m.last.(float64)
	if !leftIsNumber || !rightIsNumber {
		m.err = fmt.Errorf("%v %s %v compares text with a number", left, op, m.last)
	}
	return f(x, y)
}
