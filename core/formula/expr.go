package formula

import (
	"slices"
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

// Expr is a variable of a formula: a column, or a function of some.
type Expr struct {
	kind kind
	text string // of the name, the number, the operator or the function
	at   int
	args []*Expr
	keys []string // the names of a call's arguments, where they are given
}

// Column returns the variable that is a column as it stands.
func Column(header string) *Expr { return &Expr{kind: name, text: header} }

func (e *Expr) is(symbol string) bool { return e.kind == operator && e.text == symbol }

// IsColumn reports whether the variable is a column as it stands.
func (e *Expr) IsColumn() bool { return e.kind == name }

func (e *Expr) isFactor() bool {
	return e.kind == call && (e.text == "factor" || e.text == "as.factor" || e.text == "relevel")
}

func (e *Expr) walk(visit func(*Expr)) {
	if e != nil {
		visit(e)
		for _, arg := range e.args {
			arg.walk(visit)
		}
	}
}

// Columns returns those that it uses, in order.
func (e *Expr) Columns() (columns []string) {
	e.walk(func(e *Expr) {
		if e.kind == name && !slices.Contains(columns, e.text) {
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
	case len(args) == 1:
		return e.text + args[0]
	case len(args) == 2:
		return args[0] + e.text + args[1]
	}
	return e.text
}
