// Package formula compiles the expressions that users write.
package formula

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/vm"
)

// call ends the key of a function. The other two are functions that no formula can name.
const call, operand, sameOperand = "()", " operand", " same operand"

// Program is a compiled formula.
type Program struct {
	// Names are the values that it names, and Numbers those that it writes out.
	Names   []string
	Numbers []float64

	code *vm.Program
}

// Compile checks a formula against a scope. With number, its value must be one. Any name may
// be written in backquotes.
func Compile(source string, scope Scope, number bool) (*Program, error) {
	r := &rewriter{Program: new(Program), scope: scope, quoted: map[string]string{}, guarded: map[ast.Node]bool{}, operands: map[ast.Node]bool{}}
	source = marked.ReplaceAllStringFunc(source, r.unquote)
	if r.fault != nil {
		return nil, r.fault
	}
	options := []expr.Option{expr.Env(map[string]any(scope)), expr.DisableAllBuiltins(), expr.Patch(r), expr.Patch(census{r})}
	if number {
		options = append(options, expr.AsFloat64())
	}
	var err error
	r.code, err = expr.Compile(source, options...)
	return r.Program, cmp.Or(r.fault, brief(err))
}

// marked matches text in quotes, and what package expr would take for the start of a comment.
var marked = regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|` + "`[^`]*`" + `|//|/\*`)

// rewriter brings package expr's language to ours.
type rewriter struct {
	*Program
	scope  Scope
	quoted map[string]string // the names in backquotes, by the words that stand for them
	fault  error

	guarded, operands map[ast.Node]bool // the comparisons and powers so far, and their operands
}

func (r *rewriter) unquote(text string) string {
	name := text[1 : len(text)-1]
	if text[0] == '/' {
		r.fault = fmt.Errorf("%s is no operator; write / to divide, or floor(a/b) for the whole part", text)
	} else if _, known := r.scope[name]; known && text[0] == '`' {
		text = fmt.Sprintf("$quoted%d", len(r.quoted))
		r.quoted[text] = name
	}
	return text
}

// Visit sees a node after its children, and may see it twice.
func (r *rewriter) Visit(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.IntegerNode: // so that any number may be passed to a function
		ast.Patch(node, &ast.FloatNode{Value: float64(n.Value)})
	case *ast.IdentifierNode:
		n.Value = cmp.Or(r.quoted[n.Value], n.Value)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok && !strings.HasSuffix(callee.Value, call) {
			callee.Value += call
		}
	case *ast.BinaryNode:
		// These would turn NaN into an answer.
		if slices.Contains([]string{"<", "<=", ">", ">=", "==", "!=", "^", "**"}, n.Operator) && !r.guarded[n] {
			r.guarded[n] = true
			n.Left, n.Right = r.guard(n.Left), r.guard(n.Right)
		}
	}
}

// guard refuses an operand that is NaN. The middle of a < x < b is one node in two comparisons, and
// is evaluated only for the first, since it may be random.
func (r *rewriter) guard(node ast.Node) ast.Node {
	if r.operands[node] {
		return &ast.CallNode{Callee: &ast.IdentifierNode{Value: sameOperand + call}}
	}
	r.operands[node] = true
	return &ast.CallNode{Callee: &ast.IdentifierNode{Value: operand + call}, Arguments: []ast.Node{node}}
}

// census lists what a formula uses. It also looks for unknown names, which package expr lets
// pass in a formula that is patched.
type census struct{ *rewriter }

func (c census) Visit(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.FloatNode:
		c.Numbers = append(c.Numbers, n.Value)
	case *ast.IdentifierNode:
		_, known := c.scope[n.Value]
		switch name, isFunction := strings.CutSuffix(n.Value, call); {
		case !known && isFunction:
			c.fault = errors.New("unknown function " + name)
		case !known:
			c.fault = errors.New("unknown name " + name)
		case !isFunction:
			c.Names = append(c.Names, name)
		}
	}
}

// Machine evaluates formulas, one at a time. The zero value is ready.
type Machine struct{ vm vm.VM }

// Run returns the value of a formula.
func (m *Machine) Run(p *Program, scope Scope) (any, error) {
	value, err := m.vm.Run(p.code, map[string]any(scope))
	return value, brief(err)
}

// brief leaves out the drawing of where a fault is, which takes several lines.
func brief(err error) error {
	if fault, ok := errors.AsType[*file.Error](err); ok {
		return errors.New(fault.Message)
	}
	return err
}
