package tape

import (
	"math"
	"slices"
)

// Derive returns the derivative of an expression of the language in a variable.
func (t *Tape) Derive(root Node, number int) Node {
	zero := t.Constant(0)
	return t.transform(root, number, func(Node) Node { return zero }, func(n Node, d func(Node) Node) Node {
		p := t.nodes[n].part
		switch p.op {
		case variable:
			return t.Constant(1)
		case "+", "-":
			return t.Apply(p.op, d(p.a), d(p.b))
		case "*", times:
			return t.Apply("+", t.Apply(times, d(p.a), p.b), t.Apply(times, p.a, d(p.b)))
		case "/":
			return t.Apply(times, t.Apply("-", d(p.a), t.Apply(times, n, d(p.b))), t.Apply("/", t.Constant(1), p.b))
		case "^":
			exponent, _ := t.Value(p.b)
			return t.Apply(times, t.Apply("*", p.b, t.Apply("^", p.a, t.Constant(exponent-1))), d(p.a))
		case "?":
			return t.Choose(p.a, d(p.b), d(p.c))
		case "min":
			return t.Choose(t.Apply("<", p.a, p.b), d(p.a), d(p.b))
		case "max":
			return t.Choose(t.Apply(">", p.a, p.b), d(p.a), d(p.b))
		case "exp":
			return t.Apply(times, n, d(p.a))
		case "floor":
			return zero
		}
		if p.b != None { // a comparison
			return zero
		}
		return t.Apply(times, t.add(part{op: slope, function: p.op, a: p.a, b: n, c: None}), d(p.a))
	})
}

// path returns the nodes from a root down to a variable, each with its other operand. It reports
// false if there are several ways.
func (t *Tape) path(root Node, number int) (steps [][2]Node, ok bool) {
	for n := root; t.nodes[n].op != variable; {
		p := t.nodes[n].part
		inA, inB := t.Uses(p.a).Has(number), p.b != None && t.Uses(p.b).Has(number)
		switch {
		case inA == inB || p.op == "?":
			return nil, false
		case inA:
			steps, n = append(steps, [2]Node{n, p.b}), p.a
		default:
			steps, n = append(steps, [2]Node{n, p.a}), p.b
		}
	}
	return steps, true
}

// Invert returns the value of a variable at which an expression equals a target. That is NaN where there
// is none. It returns [None] if it cannot undo each step.
func (t *Tape) Invert(root Node, number int, target Node) Node {
	steps, ok := t.path(root, number)
	if !ok {
		return None
	}
	bounded := func(least, greatest float64) Node {
		return t.add(part{op: within, a: target, b: t.Constant(least), c: t.Constant(greatest)})
	}
	for _, step := range steps {
		n, other := t.nodes[step[0]], step[1]
		switch first := n.b == other; {
		case n.op == "+":
			target = t.Apply("-", target, other)
		case n.op == "*", n.op == times:
			target = t.Apply("/", target, other)
		case n.op == "-" && first:
			target = t.Apply("+", target, other)
		case n.op == "/" && first:
			target = t.Apply("*", target, other)
		case n.op == "-", n.op == "/":
			target = t.Apply(n.op, other, target)
		case n.op == "sqrt":
			target = t.Apply("^", bounded(0, math.Inf(1)), t.Constant(2))
		case n.op == "^":
			if target = t.root(target, other); target == None {
				return None
			}
		case n.unary.Inverse == "":
			return None
		case n.op == "exp" || math.IsInf(n.unary.Least, -1):
			target = t.Call(n.unary.Inverse, target)
		default:
			target = t.Call(n.unary.Inverse, bounded(n.unary.Least, n.unary.Greatest))
		}
	}
	return target
}

// root undoes a whole power, if it is odd.
func (t *Tape) root(target, power Node) Node {
	exponent, _ := t.Value(power)
	of := func(n Node) Node { return t.Apply("^", n, t.Constant(1/exponent)) }
	if math.Mod(exponent, 2) == 0 {
		return None
	}
	zero := t.Constant(0)
	return t.Choose(t.Apply("<", target, zero), t.Apply("-", zero, of(t.Apply("-", zero, target))), of(target))
}

// Scale returns the innermost variable that only multiplies or divides what holds another, or -1.
func (t *Tape) Scale(root Node, number int) int {
	steps, _ := t.path(root, number)
	for _, step := range slices.Backward(steps) {
		if op := t.nodes[step[0]].op; op == "*" || op == "/" {
			for _, factor := range t.factors(step[1]) {
				if _, once := t.path(root, factor); once {
					return factor
				}
			}
		}
	}
	return -1
}

func (t *Tape) factors(n Node) []int {
	switch p := t.nodes[n].part; p.op {
	case variable:
		return []int{int(p.bits)}
	case "*", "/":
		return append(t.factors(p.b), t.factors(p.a)...)
	}
	return nil
}

// Arguments returns those of some functions, wherever an expression calls them on a variable.
func (t *Tape) Arguments(root Node, functions ...string) (arguments []Node) {
	needed := make([]bool, root+1)
	needed[root] = true
	for n := root; n >= 0; n-- { // operands are earlier than their node
		p := t.nodes[n].part
		for _, operand := range []Node{p.a, p.b, p.c} {
			if needed[n] && operand != None {
				needed[operand] = true
			}
		}
		if needed[n] && t.Uses(n) != 0 && slices.Contains(functions, p.op) {
			arguments = append(arguments, p.a)
		}
	}
	slices.Reverse(arguments)
	return arguments
}
