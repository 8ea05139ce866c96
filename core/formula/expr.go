package formula

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

type kind int

// The kinds of a token, and of a node.
const (
	end kind = iota
	name
	number
	quoted
	dot
	operator // as a node, one of one or two arguments, or "(" for brackets
	call
)

// Expr is an expression. In a formula it is a variable: a column, or a function of some.
type Expr struct {
	kind kind
	text string // of the name, the number, the operator or the function
	at   int
	args []*Expr
	keys []string // the names of a call's arguments, where they are given

	marked bool // it was in quotes or backquotes, and so is no word of the language
}

// Again is the operation that stands for the middle of a < x < b in the second comparison. Its
// operand is that x, which must not be drawn twice if it is random.
const Again = "again"

var constants = map[string]float64{"pi": math.Pi, "Inf": math.Inf(1), "true": 1, "false": 0, "TRUE": 1, "FALSE": 0}

func (e *Expr) isConstant() bool {
	_, is := constants[e.text]
	return is && e.kind == name && !e.marked
}

// Name returns the one that an expression is.
func (e *Expr) Name() (string, bool) { return e.text, e.kind == name }

// Text returns what an expression has in quotes.
func (e *Expr) Text() (string, bool) { return e.text, e.kind == quoted }

// Number returns the one that an expression is, or that it names as pi does.
func (e *Expr) Number() (float64, bool) {
	if e.kind != number {
		return constants[e.text], e.isConstant()
	}
	x, _ := strconv.ParseFloat(strings.ReplaceAll(e.text, "_", ""), 64) // Inf if it is too large
	return x, true
}

// Operation returns the operator or the function that any other expression applies, and its operands.
// Brackets and signs come as products, and a choice as "?" of three.
func (e *Expr) Operation() (string, []*Expr) {
	if e.kind != operator || len(e.args) != 1 || e.is(Again) {
		return e.text, e.args
	}
	return "*", []*Expr{{kind: number, text: strings.Trim(e.text, "(") + "1", at: e.at}, e.args[0]}
}

// ArgumentNames returns those of a function's operands, as in rnorm(0, sd=2). One that has none is empty.
func (e *Expr) ArgumentNames() []string { return e.keys }

// Column returns the variable that is a column as it stands.
func Column(header string) *Expr { return &Expr{kind: name, text: header} }

func (e *Expr) is(symbol string) bool { return e.kind == operator && e.text == symbol }

// IsColumn reports whether the variable is a column as it stands.
func (e *Expr) IsColumn() bool { return e.kind == name }

func (e *Expr) isFactor() bool {
	return e.kind == call && (e.text == "factor" || e.text == "as.factor" || e.text == "relevel")
}

// IsCondition reports whether an expression is true or false, as a comparison is.
func (e *Expr) IsCondition() bool {
	if e.is("(") || e.kind == call && e.text == "I" {
		return e.args[0].IsCondition()
	}
	return e.kind == operator && strings.ContainsAny(e.text, "<>=&|")
}

// Key tells variables apart. It is the name, but for a factor of something that may also stand as numbers.
func (e *Expr) Key() string {
	if e.isFactor() {
		return "factor(" + e.String() + ")"
	}
	return e.String()
}

// constants returns the names in it that are taken for constants.
func (e *Expr) constants() (found []*Expr) {
	e.walk(func(e *Expr) {
		if e.isConstant() {
			found = append(found, e)
		}
	})
	return found
}

func (e *Expr) walk(visit func(*Expr)) {
	if e != nil {
		visit(e)
		for _, arg := range e.args {
			if arg.is(Again) { // which has been seen
				continue
			}
			arg.walk(visit)
		}
	}
}

// size returns the number of its parts, with each counted as often as it is used.
func (e *Expr) size() int {
	size := 1
	for _, arg := range e.args {
		size += arg.size()
	}
	return size
}

// Columns returns those that it uses, in order.
func (e *Expr) Columns() (columns []string) {
	e.walk(func(e *Expr) {
		if e.kind == name && !e.isConstant() && !slices.Contains(columns, e.text) {
			columns = append(columns, e.text)
		}
	})
	return columns
}

// String returns the variable's name, which has no spaces or backquotes of the formula's. A
// factor has that of its column.
func (e *Expr) String() string {
	var args []string
	for _, arg := range e.args {
		args = append(args, arg.String())
	}
	switch {
	case e.isFactor() && args != nil:
		return args[0]
	case e.kind == call:
		return e.text + "(" + strings.Join(args, ",") + ")"
	case e.kind == quoted:
		return `"` + e.text + `"`
	case e.is("("):
		return "(" + args[0] + ")"
	case e.is(Again):
		return args[0]
	case e.is("?"):
		return args[0] + "?" + args[1] + ":" + args[2]
	case len(args) == 1:
		return e.text + args[0]
	case len(args) == 2:
		return args[0] + e.text + args[1]
	}
	return e.text
}
