// Package formula compiles the expressions that users write.
package formula

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"math/rand/v2"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/vm"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// Scope holds the functions and the values that a formula may name.
type Scope map[string]any

// Plain returns a new scope of the functions that every formula has, beside abs, min and max.
func Plain() Scope {
	return Scope{
		"pi": math.Pi, "Inf": math.Inf(1),
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10, "gamma": math.Gamma,
		"sin": math.Sin, "cos": math.Cos, "atan": math.Atan, "floor": math.Floor, "pnorm": distuv.UnitNormal.CDF,
	}
}

// Statistical returns a new scope that also has distributions, under R's names and with rates
// for scales. A function gives NaN outside its domain.
func Statistical(rng *rand.Rand) Scope {
	pair := func(f func(x, a, b float64) float64) func(x, a, b float64) float64 {
		return func(x, a, b float64) float64 {
			if !(a > 0 && b > 0 && a+b < 1e15) || math.IsNaN(x) {
				return math.NaN()
			}
			return f(x, a, b)
		}
	}
	quantile := func(f func(p, a, b float64) float64) func(p, a, b float64) float64 {
		return pair(func(p, a, b float64) float64 {
			if p < 0 || p > 1 {
				return math.NaN()
			}
			return f(p, a, b)
		})
	}
	qgamma := quantile(func(p, shape, rate float64) float64 { return special.GammaQuantile(shape, p) / rate })
	qbeta := quantile(func(p, a, b float64) float64 { return special.BetaQuantile(a, b, p) })
	scope := Plain()
	maps.Copy(scope, Scope{
		"pgamma": pair(func(x, shape, rate float64) float64 { p, _ := special.GammaTails(shape, max(x, 0)*rate); return p }),
		"pbeta":  pair(func(x, a, b float64) float64 { p, _ := special.BetaTails(a, b, min(max(x, 0), 1)); return p }),
		"qgamma": qgamma, "qbeta": qbeta,
		"qnorm": func(p float64) float64 { return math.Sqrt2 * math.Erfinv(2*p-1) },

		"runif":  func(from, to float64) float64 { return from + (to-from)*variate.Uniform(rng) },
		"rnorm":  func(mean, sd float64) float64 { return mean + sd*rng.NormFloat64() },
		"rexp":   func(rate float64) float64 { return qgamma(variate.Uniform(rng), 1, rate) },
		"rgamma": func(shape, rate float64) float64 { return qgamma(variate.Uniform(rng), shape, rate) },
		"rbeta":  func(a, b float64) float64 { return qbeta(variate.Uniform(rng), a, b) },
	})
	return scope
}

// Compile checks a formula against a scope. With number, its value must be one.
func Compile(source string, scope Scope, number bool) (*vm.Program, error) {
	visitor := &floating{scope: scope}
	options := []expr.Option{
		expr.Env(map[string]any(scope)), expr.DisableAllBuiltins(),
		expr.EnableBuiltin("abs"), expr.EnableBuiltin("min"), expr.EnableBuiltin("max"), expr.Patch(visitor),
	}
	if number {
		options = append(options, expr.AsFloat64())
	}
	program, err := expr.Compile(source, options...)
	return program, cmp.Or(visitor.unknown, brief(err))
}

// floating makes every number a float, so that any may be passed to a function. It also looks
// for unknown names, which package expr lets pass in a formula that is patched.
type floating struct {
	scope   Scope
	unknown error
}

func (f *floating) Visit(node *ast.Node) {
	switch leaf := (*node).(type) {
	case *ast.IntegerNode:
		ast.Patch(node, &ast.FloatNode{Value: float64(leaf.Value)})
	case *ast.IdentifierNode:
		if _, known := f.scope[leaf.Value]; !known {
			f.unknown = errors.New("unknown name " + leaf.Value)
		}
	}
}

// Run evaluates a compiled formula.
func Run(machine *vm.VM, program *vm.Program, scope Scope) (any, error) {
	value, err := machine.Run(program, map[string]any(scope))
	return value, brief(err)
}

// brief leaves out the drawing of where a fault is, which takes several lines.
func brief(err error) error {
	if fault, ok := errors.AsType[*file.Error](err); ok {
		return errors.New(fault.Message)
	}
	return err
}
