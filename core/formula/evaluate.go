package formula

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// check finds what could not be evaluated as a number.
func (e *Expr) check() (found *fault) {
	e.walk(func(e *Expr) {
		_, isUnary := functions[e.text]
		_, isBinary := operators[e.text]
		isUnary = isUnary || e.text == "I" || e.text == "scale" || summaries[e.text] != nil && !isBinary
		switch {
		case found != nil:
		case e.kind == call && e.text == "poly":
			found = &fault{e.at, "poly is a term of its own, and cannot be within a function"}
		case e.kind == call && !isUnary && !isBinary:
			found = &fault{e.at, "there is no function " + e.text + " for this place; use I, scale, mean, median, sd, " + FunctionNames() + ", or as a term factor, poly or offset"}
		case e.kind == call && (isUnary && len(e.args) != 1 || slices.Max(e.keys) != ""):
			found = &fault{e.at, e.text + " takes one argument"}
		case e.kind == dot, e.is(":"), e.is("||"):
			found = &fault{e.at, e.text + " has no meaning within a function"}
		}
	})
	return found
}

// checkVariable also allows a factor and a polynomial.
func (e *Expr) checkVariable() *fault {
	if e.isPolynomial() {
		return e.checkPolynomial()
	}
	if !e.isFactor() {
		return e.check()
	}
	if _, ok := e.Order(); !ok {
		return &fault{e.at, `write it as in factor(x), factor(x, ref="b") or factor(x, levels=c("b", "a"))`}
	}
	if e.args[0].isFactor() {
		return e.args[0].checkVariable()
	}
	return e.args[0].check()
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
	Freq   []float64 // of the data's rows, which alone give the mean of a column and the like
	Column func(name string) (core.Column, error)
}

// Evaluate returns a variable's values, which are text for a column of text. They may be the
// frame's own, and are not to be changed.
func (f Frame) Evaluate(e *Expr) (core.Column, error) {
	if x, is := e.Number(); is {
		return core.Column{Numbers: slices.Repeat([]float64{x}, f.Rows)}, nil
	}
	switch {
	case e.kind == name:
		return f.Column(e.text)
	case e.kind == quoted:
		return core.Column{Texts: slices.Repeat([]string{e.text}, f.Rows)}, nil
	case e.isFactor(), e.is("("), e.is(Again), e.kind == call && e.text == "I":
		return f.Evaluate(e.args[0])
	}
	op, operands := e.Operation()
	var args [][]float64
	var texts [][]string
	for _, operand := range operands {
		column, err := f.Evaluate(operand)
		if args = append(args, numbersOf(column)); err != nil {
			return column, err
		} else if column.Texts != nil {
			texts = append(texts, column.Texts)
		}
	}
	unary, isUnary := functions[op]
	switch {
	case len(texts) == 2 && (op == "==" || op == "!="):
		return f.each(func(i int) float64 { return truth((texts[0][i] == texts[1][i]) == (op == "==")) }), nil
	case slices.ContainsFunc(args, func(numbers []float64) bool { return numbers == nil }) && texts != nil:
		return core.Column{}, core.Refuse("%s needs numbers, and has text such as %q; check that column", e, texts[0][0])
	case summaries[op] != nil && len(args) == 1:
		return f.summary(op, args[0]), nil
	case op == "scale":
		mean, sd := stat.MeanStdDev(args[0][:len(f.Freq)], f.Freq)
		return f.each(func(i int) float64 { return (args[0][i] - mean) / sd }), nil
	case op == "?":
		return f.each(func(i int) float64 { return args[2-int(truth(args[0][i] != 0))][i] + 0*args[0][i] }), nil
	case isUnary:
		return f.each(func(i int) float64 { return unary.At(args[0][i]) }), nil
	}
	return f.each(func(i int) float64 {
		x := args[0][i]
		for _, arg := range args[1:] {
			x = operators[op](x, arg[i])
		}
		return x
	}), nil
}

func (f Frame) each(value func(row int) float64) core.Column {
	numbers := make([]float64, f.Rows)
	for i := range numbers {
		numbers[i] = value(i)
	}
	return core.Column{Numbers: numbers}
}

// numbersOf returns an operand's, or nil. As in R, true and false are 1 and 0, and a date is its days since 1970.
func numbersOf(column core.Column) []float64 {
	numbers := column.Numbers
	for _, text := range column.Texts {
		if isTrue := strings.EqualFold(text, "true"); isTrue || strings.EqualFold(text, "false") {
			numbers = append(numbers, truth(isTrue))
		} else if day, err := time.Parse(time.DateOnly, text); err == nil {
			numbers = append(numbers, float64(day.Unix()/(24*60*60)))
		} else {
			return nil
		}
	}
	return numbers
}
