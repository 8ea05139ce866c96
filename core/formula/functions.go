package formula

import (
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Function is one of a single number. It gives NaN outside its domain.
type Function struct {
	At    func(x float64) float64
	Slope func(x, y float64) float64 // its derivative, where y is At(x)

	// Inverse names the function that undoes it, on its range from Least to Greatest.
	Inverse         string
	Least, Greatest float64
}

var inf = math.Inf(1)

var functions = map[string]Function{
	"exp":    {math.Exp, func(_, y float64) float64 { return y }, "log", 0, inf},
	"expm1":  {math.Expm1, func(x, _ float64) float64 { return math.Exp(x) }, "log1p", -1, inf},
	"log":    {math.Log, func(x, _ float64) float64 { return 1 / x }, "exp", -inf, inf},
	"log1p":  {math.Log1p, func(x, _ float64) float64 { return 1 / (1 + x) }, "expm1", -inf, inf},
	"log2":   {At: math.Log2, Slope: func(x, _ float64) float64 { return 1 / (x * math.Ln2) }},
	"log10":  {At: math.Log10, Slope: func(x, _ float64) float64 { return 1 / (x * math.Ln10) }},
	"sqrt":   {At: math.Sqrt, Slope: func(_, y float64) float64 { return 0.5 / y }},
	"abs":    {At: math.Abs, Slope: func(x, _ float64) float64 { return math.Copysign(1, x) }},
	"floor":  {At: math.Floor, Slope: func(_, _ float64) float64 { return 0 }},
	"sin":    {At: math.Sin, Slope: func(x, _ float64) float64 { return math.Cos(x) }},
	"cos":    {At: math.Cos, Slope: func(x, _ float64) float64 { return -math.Sin(x) }},
	"tan":    {At: math.Tan, Slope: func(_, y float64) float64 { return 1 + y*y }},
	"asin":   {math.Asin, func(x, _ float64) float64 { return 1 / math.Sqrt(1-x*x) }, "sin", -math.Pi / 2, math.Pi / 2},
	"acos":   {math.Acos, func(x, _ float64) float64 { return -1 / math.Sqrt(1-x*x) }, "cos", 0, math.Pi},
	"atan":   {math.Atan, func(x, _ float64) float64 { return 1 / (1 + x*x) }, "tan", -math.Pi / 2, math.Pi / 2},
	"sinh":   {math.Sinh, func(x, _ float64) float64 { return math.Cosh(x) }, "asinh", -inf, inf},
	"cosh":   {At: math.Cosh, Slope: func(x, _ float64) float64 { return math.Sinh(x) }},
	"tanh":   {math.Tanh, func(_, y float64) float64 { return 1 - y*y }, "atanh", -1, 1},
	"asinh":  {math.Asinh, func(x, _ float64) float64 { return 1 / math.Hypot(x, 1) }, "sinh", -inf, inf},
	"atanh":  {math.Atanh, func(x, _ float64) float64 { return 1 / (1 - x*x) }, "tanh", -inf, inf},
	"gamma":  {At: math.Gamma, Slope: func(x, y float64) float64 { return y * digamma(x) }},
	"pnorm":  {distuv.UnitNormal.CDF, func(x, _ float64) float64 { return distuv.UnitNormal.Prob(x) }, "qnorm", 0, 1},
	"qnorm":  {qnorm, func(_, y float64) float64 { return 1 / distuv.UnitNormal.Prob(y) }, "pnorm", -inf, inf},
	"plogis": {func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }, func(_, y float64) float64 { return y * (1 - y) }, "qlogis", 0, 1},
	"qlogis": {func(p float64) float64 { return math.Log(p) - math.Log1p(-p) }, func(p, _ float64) float64 { return 1 / (p * (1 - p)) }, "plogis", -inf, inf},
}

func qnorm(p float64) float64 {
	if !(0 <= p && p <= 1) {
		return math.NaN()
	}
	return distuv.UnitNormal.Quantile(p)
}

func digamma(x float64) float64 {
	if !(x > -200) { // where the library would count its way up, and gamma is 0 anyway
		return math.NaN()
	}
	return mathext.Digamma(x)
}

// Unary returns the function with a name.
func Unary(name string) (Function, bool) {
	f, ok := functions[name]
	return f, ok
}

// FunctionNames lists those that every expression has.
func FunctionNames() string {
	return strings.Join(slices.Sorted(maps.Keys(functions)), ", ") + ", min, max"
}

func truth(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// sound keeps an operator from turning NaN into an answer.
func sound(f func(a, b float64) float64) func(a, b float64) float64 {
	return func(a, b float64) float64 {
		if math.IsNaN(a) || math.IsNaN(b) {
			return math.NaN()
		}
		return f(a, b)
	}
}

var operators = map[string]func(a, b float64) float64{
	"+": func(a, b float64) float64 { return a + b }, "-": func(a, b float64) float64 { return a - b },
	"*": func(a, b float64) float64 { return a * b }, "/": func(a, b float64) float64 { return a / b },
	"^": sound(math.Pow), "min": sound(math.Min), "max": sound(math.Max),
	"<": sound(func(a, b float64) float64 { return truth(a < b) }), "<=": sound(func(a, b float64) float64 { return truth(a <= b) }),
	">": sound(func(a, b float64) float64 { return truth(a > b) }), ">=": sound(func(a, b float64) float64 { return truth(a >= b) }),
	"==": sound(func(a, b float64) float64 { return truth(a == b) }), "!=": sound(func(a, b float64) float64 { return truth(a != b) }),
	"&": sound(func(a, b float64) float64 { return truth(a != 0 && b != 0) }), "|": sound(func(a, b float64) float64 { return truth(a != 0 || b != 0) }),
}

// Binary returns an operator, or min or max. A comparison gives 1 or 0.
func Binary(symbol string) (func(a, b float64) float64, bool) {
	f, ok := operators[symbol]
	return f, ok
}
