package formula

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// Learn returns a variable as an expression that gives the same values in any rows: what it takes
// from the frame's rows as a whole, such as the centre of scale, is written in as numbers.
func (f Frame) Learn(e *Expr) (string, error) {
	if e.isFactor() {
		return f.Learn(e.args[0])
	}
	args := make([]string, len(e.args))
	for i, arg := range e.args {
		var err error
		if args[i], err = f.Learn(arg); err != nil {
			return "", err
		}
	}
	if e.kind == call && summaries[e.text] != nil && len(args) == 1 {
		column, err := f.Evaluate(e)
		if err != nil || floats.HasNaN(column.Numbers) {
			return "(" + args[0] + ")/0", err // coding it says which row is wrong
		}
		return fmt.Sprintf("(%v)", column.Numbers[0]), nil
	}
	if e.kind != call || e.text != "scale" {
		return e.written(args), nil
	}
	column, err := f.Evaluate(e.args[0])
	numbers := numbersOf(column)
	if err != nil || numbers == nil {
		return e.written(args), err // coding it says what is wrong
	}
	mean, sd := stat.MeanStdDev(numbers[:len(f.Freq)], f.Freq)
	if math.IsNaN(mean + sd) {
		return "(" + args[0] + ")/0", nil // and likewise which row
	}
	return fmt.Sprintf("(((%s)-(%v))/(%v))", args[0], mean, sd), nil
}

// written returns an expression as the parser reads it, given its arguments so written.
func (e *Expr) written(args []string) string {
	switch {
	case e.kind == name && !e.isConstant():
		return "`" + e.text + "`"
	case e.kind == quoted && strings.Contains(e.text, `"`):
		return "'" + e.text + "'"
	case e.kind == call:
		return e.text + "(" + strings.Join(args, ",") + ")"
	case e.is("("), e.is(Again):
		return "(" + args[0] + ")"
	case e.is("?"):
		return "(" + args[0] + "?" + args[1] + ":" + args[2] + ")"
	case len(args) == 1:
		return e.text + args[0]
	case len(args) == 2 && strings.ContainsAny(e.text, "+-*/^") && len(e.text) == 1:
		return args[0] + e.text + args[1]
	case len(args) == 2: // the parser makes some of these, with no brackets
		return "((" + args[0] + ")" + e.text + "(" + args[1] + "))"
	}
	return e.String()
}

// ParseLearnt reads an expression that [Frame.Learn] returned.
func ParseLearnt(text string) (*Expr, error) {
	p := &parser{text: text, arithmetic: true, learnt: true}
	p.advance()
	e := p.expression(0)
	if p.finish(); p.fault == nil {
		p.fault = e.check()
	}
	if p.fault != nil {
		return nil, Source{"the schema", text}.refusal(p.fault)
	}
	return e, nil
}

// Solve returns the values of a column at which an expression has some values, or NaN where it cannot.
// The expression must name that column once.
func (f Frame) Solve(e *Expr, column string, values []float64) ([]float64, error) {
	if e.kind == name {
		return values, nil
	}
	op, operands := e.Operation()
	uses := func(e *Expr) bool { return slices.Contains(e.Columns(), column) }
	side, undo := slices.IndexFunc(operands, uses), undoing[op]
	if inverse, ok := functions[functions[op].Inverse]; ok {
		undo[0] = func(y, _ float64) float64 { return inverse.At(y) }
	}
	if side > 1 || undo[side] == nil || slices.ContainsFunc(operands[side+1:], uses) {
		return nil, core.Refuse("%s cannot be solved for %s; make it a column of its own", e, column)
	}
	other := core.Column{Numbers: values}
	if len(operands) == 2 {
		var err error
		if other, err = f.Evaluate(operands[1-side]); err != nil || other.Numbers == nil {
			return nil, cmp.Or(err, core.Refuse("%s needs numbers; check its columns", e))
		}
	}
	return f.Solve(operands[side], column, f.each(func(i int) float64 { return undo[side](values[i], other.Numbers[i]) }).Numbers)
}

// undoing gives an operation's first or second operand, from its result y and the other operand.
var undoing = map[string][2]func(y, other float64) float64{
	"+":     {func(y, b float64) float64 { return y - b }, func(y, a float64) float64 { return y - a }},
	"-":     {func(y, b float64) float64 { return y + b }, func(y, a float64) float64 { return a - y }},
	"*":     {func(y, b float64) float64 { return y / b }, func(y, a float64) float64 { return y / a }},
	"/":     {func(y, b float64) float64 { return y * b }, func(y, a float64) float64 { return a / y }},
	"^":     {func(y, b float64) float64 { return math.Pow(y, 1/b) }, func(y, a float64) float64 { return math.Log(y) / math.Log(a) }},
	"I":     {func(y, _ float64) float64 { return y }},
	"sqrt":  {func(y, _ float64) float64 { return math.Pow(math.Sqrt(y), 4) }}, // which is NaN below 0
	"log2":  {func(y, _ float64) float64 { return math.Exp2(y) }},
	"log10": {func(y, _ float64) float64 { return math.Pow(10, y) }},
}
