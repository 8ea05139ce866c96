// Package tape holds expressions as a graph in which each distinct part comes once. It differentiates
// and inverts them exactly, and a [Machine] evaluates them on whole columns.
package tape

import (
	"math"

	"github.com/fidhost/fidhost/core/formula"
)

// Node is an expression on a tape. Its operands are earlier ones.
type Node int

// None stands for no node.
const None Node = -1

// Set is some of a tape's variables, of which there may be 64.
type Set uint64

// Has reports whether a variable is in the set.
func (s Set) Has(variable int) bool { return s>>variable&1 == 1 }

// The operations that the language lacks.
const (
	constant = "constant"
	variable = "variable"
	column   = "column"
	times    = "times"  // a product in which 0 wins over an infinity, as it must in the chain rule
	slope    = "slope"  // of a function, from its argument and its value
	within   = "within" // a value, or NaN if it is not between two others
)

// part is what tells nodes apart.
type part struct {
	op, function string
	a, b, c      Node
	bits         uint64 // of a constant, or the number of a variable or column
}

type node struct {
	part
	uses  Set
	byRow bool // it has a value for each row

	unary  formula.Function
	binary func(a, b float64) float64
}

// Tape is a list of nodes. The zero value is empty. It must not grow once a machine reads it.
type Tape struct {
	nodes []node
	index map[part]Node
}

func (t *Tape) add(p part) Node {
	if n, seen := t.index[p]; seen {
		return n
	}
	n := node{part: p}
	for _, operand := range []Node{p.a, p.b, p.c} {
		if operand != None {
			n.uses, n.byRow = n.uses|t.nodes[operand].uses, n.byRow || t.nodes[operand].byRow
		}
	}
	if n.binary, _ = formula.Binary(p.op); p.op == slope {
		n.unary, _ = formula.Unary(p.function)
	} else {
		n.unary, _ = formula.Unary(p.op)
	}
	if t.index == nil {
		t.index = map[part]Node{}
	}
	t.nodes, t.index[p] = append(t.nodes, n), Node(len(t.nodes))
	return t.index[p]
}

// Constant returns a number.
func (t *Tape) Constant(x float64) Node {
	return t.add(part{op: constant, a: None, b: None, c: None, bits: math.Float64bits(x + 0)})
}

// Variable returns one that a machine can set, to one value or to one for each row.
func (t *Tape) Variable(number int, byRow bool) Node {
	n := t.add(part{op: variable, a: None, b: None, c: None, bits: uint64(number)})
	t.nodes[n].uses, t.nodes[n].byRow = 1<<number, byRow
	return n
}

// Column returns one of a machine's columns of data.
func (t *Tape) Column(number int) Node {
	n := t.add(part{op: column, a: None, b: None, c: None, bits: uint64(number)})
	t.nodes[n].byRow = true
	return n
}

// Uses returns the variables on which a node depends.
func (t *Tape) Uses(n Node) Set { return t.nodes[n].uses }

// ByRow reports whether a node may differ among the rows.
func (t *Tape) ByRow(n Node) bool { return t.nodes[n].byRow }

// Value returns that of a node, if it is a constant.
func (t *Tape) Value(n Node) (float64, bool) {
	return math.Float64frombits(t.nodes[n].bits), t.nodes[n].op == constant
}

// Is reports whether a node is a certain constant.
func (t *Tape) Is(n Node, x float64) bool {
	own, is := t.Value(n)
	return is && own == x
}

// Call applies a function of the language.
func (t *Tape) Call(function string, a Node) Node {
	f, _ := formula.Unary(function)
	if x, is := t.Value(a); is {
		return t.Constant(f.At(x))
	}
	if sum := t.nodes[a]; function == "log" && sum.op == "+" && t.Is(sum.a, 1) {
		return t.Call("log1p", sum.b)
	}
	switch function { // so that every one that rises has an inverse
	case "log2":
		return t.Apply("/", t.Call("log", a), t.Constant(math.Ln2))
	case "log10":
		return t.Apply("/", t.Call("log", a), t.Constant(math.Ln10))
	}
	return t.add(part{op: function, a: a, b: None, c: None})
}

// Choose returns a where a condition holds, and otherwise b.
func (t *Tape) Choose(condition, a, b Node) Node {
	if x, is := t.Value(condition); a == b || is && x != 0 {
		return a
	} else if is {
		return b
	}
	return t.add(part{op: "?", a: condition, b: a, c: b})
}

// Apply applies an operator of the language, and simplifies what is plain.
func (t *Tape) Apply(op string, a, b Node) Node {
	x, first := t.Value(a)
	y, second := t.Value(b)
	isProduct := op == "*" || op == times
	switch {
	case isProduct && (t.Is(a, 0) || t.Is(b, 0)), op == "/" && t.Is(a, 0):
		return t.Constant(0)
	case first && second && op == times:
		return t.Constant(x * y)
	case first && second:
		f, _ := formula.Binary(op)
		return t.Constant(f(x, y))
	case isProduct && t.Is(a, 1), op == "+" && t.Is(a, 0):
		return b
	case (isProduct || op == "/" || op == "^") && t.Is(b, 1), (op == "+" || op == "-") && t.Is(b, 0):
		return a
	case op == "-" && t.Is(b, 1) && t.nodes[a].op == "exp": // which would cancel near 0
		return t.Call("expm1", t.nodes[a].a)
	case op == "-" && t.Is(a, 1) && t.nodes[b].op == "exp":
		return t.Apply("*", t.Constant(-1), t.Call("expm1", t.nodes[b].a))
	case op == "^" && second:
		return t.power(a, y)
	case op == "^":
		return t.Call("exp", t.Apply(times, b, t.Call("log", a)))
	}
	return t.add(part{op: op, a: a, b: b, c: None})
}

// power keeps a whole exponent, under which the base may be negative.
func (t *Tape) power(base Node, exponent float64) Node {
	switch {
	case exponent == 0:
		return t.Constant(1)
	case exponent == 0.5:
		return t.Call("sqrt", base)
	case exponent == math.Floor(exponent):
		return t.add(part{op: "^", a: base, b: t.Constant(exponent), c: None})
	}
	return t.Call("exp", t.Apply("*", t.Constant(exponent), t.Call("log", base)))
}

// Substitute returns an expression with another in place of a variable.
func (t *Tape) Substitute(n Node, number int, with Node) Node {
	return t.transform(n, number, func(n Node) Node { return n }, func(n Node, of func(Node) Node) Node {
		p := t.nodes[n].part
		switch {
		case p.op == variable:
			return with
		case p.op == "?":
			return t.Choose(of(p.a), of(p.b), of(p.c))
		case p.op == slope:
			return t.add(part{op: slope, function: p.function, a: of(p.a), b: of(p.b), c: None})
		case p.b == None:
			return t.Call(p.op, of(p.a))
		}
		return t.Apply(p.op, of(p.a), of(p.b))
	})
}

// transform applies a rule once to each node that uses a variable, and another to those that do not.
func (t *Tape) transform(root Node, number int, free func(Node) Node, rule func(n Node, of func(Node) Node) Node) Node {
	done := map[Node]Node{}
	var of func(Node) Node
	of = func(n Node) Node {
		if !t.Uses(n).Has(number) {
			return free(n)
		}
		if _, seen := done[n]; !seen {
			done[n] = rule(n, of)
		}
		return done[n]
	}
	return of(root)
}
