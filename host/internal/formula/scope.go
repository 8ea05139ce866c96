package formula

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// Scope holds the values that a formula may name. It also holds the functions, under keys that
// end in "()", so that a value may have the name of one.
type Scope map[string]any

func (s Scope) define(functions map[string]any) {
	for name, f := range functions {
		s[name+call] = f
	}
}

// Plain returns a new scope of what every formula has.
func Plain() Scope {
	scope := Scope{"pi": math.Pi, "Inf": math.Inf(1)}
	var last any // of the operands
	scope.define(map[string]any{
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10, "gamma": math.Gamma,
		"sin": math.Sin, "cos": math.Cos, "atan": math.Atan, "floor": math.Floor, "abs": math.Abs,
		"pnorm": distuv.UnitNormal.CDF, "qnorm": qnorm,
		"min": func(x float64, more ...float64) float64 { return slices.Min(append(more, x)) }, // NaN if any is
		"max": func(x float64, more ...float64) float64 { return slices.Max(append(more, x)) },

		operand: func(value any) (any, error) {
			if x, isNumber := value.(float64); isNumber && math.IsNaN(x) {
				return nil, errors.New("a part of it gives no number; check the arguments of its functions")
			}
			last = value
			return value, nil
		},
		sameOperand: func() any { return last },
	})
	return scope
}

func qnorm(p float64) float64 {
	if !(0 <= p && p <= 1) {
		return math.NaN()
	}
	return distuv.UnitNormal.Quantile(p)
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
	scope.define(map[string]any{
		"pgamma": pair(func(x, shape, rate float64) float64 { p, _ := special.GammaTails(shape, max(x, 0)*rate); return p }),
		"pbeta":  pair(func(x, a, b float64) float64 { p, _ := special.BetaTails(a, b, min(max(x, 0), 1)); return p }),
		"qgamma": qgamma, "qbeta": qbeta,

		"runif":  func(from, to float64) float64 { return from + (to-from)*variate.Uniform(rng) },
		"rnorm":  func(mean, sd float64) float64 { return mean + sd*rng.NormFloat64() },
		"rexp":   func(rate float64) float64 { return qgamma(variate.Uniform(rng), 1, rate) },
		"rgamma": func(shape, rate float64) float64 { return qgamma(variate.Uniform(rng), shape, rate) },
		"rbeta":  func(a, b float64) float64 { return qbeta(variate.Uniform(rng), a, b) },
	})
	return scope
}
