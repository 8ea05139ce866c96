package formula

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

var functions = map[string]func(float64) float64{
	"I": func(x float64) float64 { return x }, "scale": nil,
	"log": math.Log, "log2": math.Log2, "log10": math.Log10, "log1p": math.Log1p, "exp": math.Exp, "sqrt": math.Sqrt,
	"abs": math.Abs, "floor": math.Floor, "sin": math.Sin, "cos": math.Cos, "atan": math.Atan, "asin": math.Asin,
}

func truth(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

var operators = map[string]func(a, b float64) float64{
	"+": func(a, b float64) float64 { return a + b }, "-": func(a, b float64) float64 { return a - b },
	"*": func(a, b float64) float64 { return a * b }, "/": func(a, b float64) float64 { return a / b }, "^": math.Pow,
	"<": func(a, b float64) float64 { return truth(a < b) }, "<=": func(a, b float64) float64 { return truth(a <= b) },
	">": func(a, b float64) float64 { return truth(a > b) }, ">=": func(a, b float64) float64 { return truth(a >= b) },
	"==": func(a, b float64) float64 { return truth(a == b) }, "!=": func(a, b float64) float64 { return truth(a != b) },
	"&": func(a, b float64) float64 { return truth(a != 0 && b != 0) },
}

// check finds what could not be evaluated as a number.
func (e *Expr) check() (found *fault) {
	e.walk(func(e *Expr) {
		_, known := functions[e.text]
		switch {
		case found != nil:
		case e.kind == call && e.text == "poly":
			found = &fault{e.at, "write a polynomial's terms out, as in x + I(x^2)"}
		case e.kind == call && !known:
			found = &fault{e.at, "there is no function " + e.text + " for this place; use " + strings.Join(slices.Sorted(maps.Keys(functions)), ", ") + ", or as a term factor or offset"}
		case e.kind == call && (len(e.args) != 1 || e.keys[0] != ""):
			found = &fault{e.at, e.text + " takes one argument"}
		case e.kind == dot, e.kind == operator && !e.is("(") && operators[e.text] == nil:
			found = &fault{e.at, e.text + " has no meaning within a function"}
		}
	})
	return found
}

// checkVariable also allows a factor.
func (e *Expr) checkVariable() *fault {
	if !e.isFactor() {
		return e.check()
	}
	if _, ok := e.Order(); !ok {
		return &fault{e.at, `write it as in factor(x), factor(x, ref="b") or factor(x, levels=c("b", "a"))`}
	}
	return e.args[0].checkVariable()
}

// Order returns the levels that a factor puts first. It reports false for any other variable.
func (e *Expr) Order() (levels []string, isFactor bool) {
	switch {
	case !e.isFactor() || len(e.args) > 2 || e.keys[0] != "":
		return nil, false
	case len(e.args) == 1:
		return nil, true
	}
	items := e.args[1:]
	if items[0].kind == call && items[0].text == "c" {
		items = items[0].args
	}
	for _, item := range items {
		level := item.text
		if item.kind != quoted {
			level = item.String()
			if _, err := strconv.ParseFloat(level, 64); err != nil {
				return nil, false
			}
		}
		levels = append(levels, level)
	}
	return levels, slices.Contains([]string{"", "ref", "levels"}, e.keys[1])
}

// Frame is the rows in which variables are evaluated: those of the data, and then any new ones.
type Frame struct {
	Rows   int
	Freq   []float64 // of the data's rows, which alone say how scale centres a column
	Column func(name string) (core.Column, error)
}

// Evaluate returns a variable's values, which are text for a column of text. They may be the
// frame's own, and are not to be changed.
func (f Frame) Evaluate(e *Expr) (core.Column, error) {
	switch {
	case e.kind == name:
		return f.Column(e.text)
	case e.kind == number:
		x, _ := strconv.ParseFloat(e.text, 64) // Inf if it is too large
		return core.Column{Numbers: slices.Repeat([]float64{x}, f.Rows)}, nil
	case e.kind == quoted:
		return core.Column{Texts: slices.Repeat([]string{e.text}, f.Rows)}, nil
	case e.isFactor(), e.is("("):
		return f.Evaluate(e.args[0])
	}
	a, err := core.Column{Numbers: make([]float64, f.Rows)}, error(nil) // what a sign is applied to
	if len(e.args) == 2 {
		a, err = f.Evaluate(e.args[0])
	}
	b, otherErr := f.Evaluate(e.args[len(e.args)-1])
	switch {
	case err != nil || otherErr != nil:
		return a, cmp.Or(err, otherErr)
	case a.Texts != nil && b.Texts != nil && (e.is("==") || e.is("!=")):
		return f.each(func(i int) float64 { return truth((a.Texts[i] == b.Texts[i]) == e.is("==")) }), nil
	case a.Texts != nil || b.Texts != nil:
		return a, core.Refuse("%s needs numbers, and has text such as %q; check that column", e, slices.Concat(a.Texts, b.Texts)[0])
	case e.text == "scale":
		mean, sd := stat.MeanStdDev(b.Numbers[:len(f.Freq)], f.Freq)
		return f.each(func(i int) float64 { return (b.Numbers[i] - mean) / sd }), nil
	case e.kind == call:
		return f.each(func(i int) float64 { return functions[e.text](b.Numbers[i]) }), nil
	}
	return f.each(func(i int) float64 {
		if math.IsNaN(a.Numbers[i]) || math.IsNaN(b.Numbers[i]) { // which a comparison would hide
			return math.NaN()
		}
		return operators[e.text](a.Numbers[i], b.Numbers[i])
	}), nil
}

func (f Frame) each(value func(row int) float64) core.Column {
	numbers := make([]float64, f.Rows)
	for i := range numbers {
		numbers[i] = value(i)
	}
	return core.Column{Numbers: numbers}
}
