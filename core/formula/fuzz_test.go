package formula

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/fidhost/fidhost/core"
)

// someRows has text in the columns whose names start with g, and numbers in any other.
var someRows = Frame{Rows: 4, Freq: []float64{1, 2, 1, 1}, Column: func(name string) (core.Column, error) {
	if strings.HasPrefix(name, "g") {
		return core.Column{Texts: []string{"a", "b", "a", "true"}}, nil
	}
	return core.Column{Numbers: []float64{0.5, -2, 3, float64(len(name) + 3)}}, nil
}}

// isRefused fails a test on any error that is not a refusal.
func isRefused(t *testing.T, err error) bool {
	t.Helper()
	if _, refused := errors.AsType[*core.InputError](err); err != nil && !refused {
		t.Fatalf("got %v, which is no refusal", err)
	}
	return err != nil
}

// checkLearnt checks that a variable has the same values after it is written out and read again.
func checkLearnt(t *testing.T, e *Expr) {
	t.Helper()
	texts, err := someRows.LearnPolynomial(e)
	if isRefused(t, err) {
		return
	}
	for _, text := range texts {
		if _, err := ParseLearnt(text); err != nil {
			t.Fatalf("%s was written as %s, which gives %v", e, text, err)
		}
	}
	if e.isPolynomial() {
		return
	}
	want, err := someRows.Evaluate(e)
	if isRefused(t, err) {
		return
	} else if want.Len() != someRows.Rows {
		t.Fatalf("%s has %d rows", e, want.Len())
	}
	text, err := someRows.Learn(e)
	if err != nil {
		t.Fatalf("%s has values, and learning it gives %v", e, err)
	}
	again, err := ParseLearnt(text)
	if err != nil {
		t.Fatalf("%s was written as %s, which gives %v", e, text, err)
	}
	got, err := someRows.Evaluate(again)
	if sum := floats.Sum(want.Numbers); math.IsNaN(sum - sum) { // a fit refuses such a variable
		return
	}
	if err != nil || !slices.Equal(got.Texts, want.Texts) || !floats.EqualFunc(got.Numbers, want.Numbers, scalar.Same) {
		t.Fatalf("%s is %v, and written as %s it is %v (%v)", e, want, text, got, err)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{
		"y ~ a*b + log(x) + (1 + x | g)", "log(y) ~ (a + `b c`)^2 - 1", "y ~ factor(a, levels=c('u', -2)) + offset(-x)",
		"Surv(entry, time, status == 2) ~ . - u + (x || g/h)", "sqrt(y - 2)/3 ~ poly(x, 2, raw=T):scale(z) + (x > median(x, na.rm=TRUE))",
		`y ~ I(0 < x <= 3 ? -x^2 : !z) + I(g in ["a", 'b'] and not x) + relevel(factor(g), ref="b")`,
		"y ~ I(" + names(70, " < ") + ")", "y ~ I(x in [" + names(70, ", ") + "])", "y ~ I(" + nestedChain(5) + ")", strings.Repeat("(", 200),
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := Parse(text)
		if isRefused(t, err) {
			return
		}
		parsed.Shadow([]string{"pi"})
		if named := parsed.Columns(); slices.ContainsFunc(parsed.Labels(), func(label string) bool { return !slices.Contains(named, label) }) {
			t.Fatalf("the labels %q are not among the columns %q", parsed.Labels(), named)
		}
		m, err := parsed.Expand([]string{"u", "v"})
		if isRefused(t, err) {
			return
		}
		terms := append([]Term{m.Offsets}, m.Terms...)
		for _, random := range m.Random {
			terms = append(append(terms, random.Terms...), random.Group)
		}
		if response := parsed.Response; response != nil {
			terms = append(terms, Term{response})
			_, err := someRows.Solve(response, response.Columns()[0], make([]float64, someRows.Rows))
			isRefused(t, err)
		}
		seen := map[*Expr]bool{}
		for _, e := range slices.Concat(terms...) {
			if !seen[e] {
				seen[e] = true
				checkLearnt(t, e)
			}
		}
	})
}

// A schema comes from a plugin or from a saved fit, so its expressions may be anything.
func FuzzParseLearnt(f *testing.F) {
	for _, text := range []string{
		"(((`x`)-(0.5))/(2))", "-x^-2*3/+z", "min(x, 2, z) - max(x)", `g == "a" || !(x >= 1) ? sd(x) : mean(1/z)`, "2^!x - 1_000e-3", "scale(x)^2", "x*not z + 1",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if e, err := ParseLearnt(text); !isRefused(t, err) {
			checkLearnt(t, e)
		}
	})
}

func FuzzParseEquation(f *testing.F) {
	for _, text := range []string{
		"rate = Vm*conc/(K + conc) + sd*normal", "log(y) = m - s*gumbel; m = a + b*(0 < x < pi ? x : 2)", "e = exponential; y = e/(k + e)^-2",
		"`a b` = min(a, t(3), 2)*!b", "y = y; = normal", "a = b; a = a + normal", "a = b; b = a; y = a + normal", "y = a*(" + nestedChain(5) + ") + cauchy;",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		q, err := ParseEquation(text)
		if isRefused(t, err) || isRefused(t, q.CheckConstants([]string{"pi"})) {
			return
		}
		if !q.Noise.isNoise() || !slices.Equal(q.Left.Columns(), []string{q.Response.text}) {
			t.Fatalf("the noise is %s, and the response %s of %s", q.Noise, q.Response, q.Left)
		}
		for _, e := range q.Names {
			if q.Value(e.text) != nil || e.text == q.Response.text || !strings.Contains(text[e.at:], e.text) {
				t.Fatalf("%s, at byte %d, is taken for a column or a parameter", e, e.at)
			}
		}
	})
}
