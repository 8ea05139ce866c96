package calc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core/special"
	"github.com/fidhost/fidhost/core/variate"
)

// Scope holds the values that an expression may name: numbers and texts. It also holds any functions
// of its own, under keys that end in "()", so that a value may have the name of one.
type Scope map[string]any

const call = "()"

// function takes up to three numbers.
type function struct {
	arity int
	at    func(x, a, b float64) float64
}

// places says where an argument may have each name: as R or the docs call it. Arguments go by
// their order, so a name in another place would be misread.
var places = map[string][]string{
	"pgamma": {"q x", "shape", "rate"}, "pbeta": {"q x", "shape1 a", "shape2 b"},
	"qgamma": {"p", "shape", "rate"}, "qbeta": {"p", "shape1 a", "shape2 b"},
	"runif": {"min from", "max to"}, "rnorm": {"mean", "sd"}, "rexp": {"rate"}, "rgamma": {"shape", "rate"}, "rbeta": {"shape1 a", "shape2 b"},
}

// checkNames refuses a named argument of such a function that would be misread: one that belongs in another place, or a scale
// where there is a rate. Any other name is passed over.
func checkNames(function string, names []string) error {
	var usual []string
	for _, place := range places[function] {
		usual = append(usual, strings.Fields(place)[0])
	}
	for i, name := range names[:min(len(names), len(usual))] {
		own := slices.IndexFunc(places[function], func(place string) bool { return slices.Contains(strings.Fields(place), name) })
		if own >= 0 && own != i || name == "scale" && usual[i] == "rate" {
			return fmt.Errorf("%s is not argument %d of %s; write it as %[3]s(%s), in that order", name, i+1, function, strings.Join(usual, ", "))
		}
	}
	return nil
}

// Statistical returns a new scope that has distributions, under R's names and with rates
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
	scope := Scope{}
	for name, f := range map[string]function{
		"pgamma": {3, pair(func(x, shape, rate float64) float64 { p, _ := special.GammaTails(shape, max(x, 0)*rate); return p })},
		"pbeta":  {3, pair(func(x, a, b float64) float64 { p, _ := special.BetaTails(a, b, min(max(x, 0), 1)); return p })},
		"qgamma": {3, qgamma}, "qbeta": {3, qbeta},

		"runif":  {2, func(from, to, _ float64) float64 { return from + (to-from)*variate.Uniform(rng) }},
		"rnorm":  {2, func(mean, sd, _ float64) float64 { return mean + sd*rng.NormFloat64() }},
		"rexp":   {1, func(rate, _, _ float64) float64 { return qgamma(variate.Uniform(rng), 1, rate) }},
		"rgamma": {2, func(shape, rate, _ float64) float64 { return qgamma(variate.Uniform(rng), shape, rate) }},
		"rbeta":  {2, func(a, b, _ float64) float64 { return qbeta(variate.Uniform(rng), a, b) }},
	} {
		scope[name+call] = f
	}
	return scope
}
