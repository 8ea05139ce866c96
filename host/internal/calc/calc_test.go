package calc

import (
	"math"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

func evaluate(source string, scope Scope) (any, error) {
	program, err := Compile(source, scope)
	if err != nil {
		return nil, err
	}
	return program.Run(scope)
}

func TestValues(t *testing.T) {
	scope := Scope{}
	scope["exp"], scope["A+"], scope["in"], scope["g"] = 2.0, 5.0, 7.0, "a//b"
	for source, want := range map[string]float64{
		"exp*exp(0)": 2, "`A+` - `in`": -2, "max(1, exp, -3) + min(4, abs(-6))": 6, "-2^2 + 2^-1 + 010": 6.5, `g == "a//b" ? 1 : 0`: 1,
		`g in ["x", "a//b"] and not (exp > 2) || false ? 1_000 : 0`: 1000, "!(1 > 2) && 2**3 == 8 ? 1 : 2 > 1 ? 2 : 3": 1,
		"1 < exp < 3 < 4 ? 1 : 0": 1, "1 < exp^2 < 3 ? 1 : 0": 0, "qnorm(1e-17)": -8.493793224109599, "qnorm(0)": math.Inf(-1),
	} {
		if got, err := evaluate(source, scope); err != nil || got != want && !(math.Abs(got.(float64)-want) < 1e-12) {
			t.Errorf("%s: got %v (%v), want %v", source, got, err, want)
		}
	}
}

func TestNothingHidesANaN(t *testing.T) {
	for _, source := range []string{"max(log(-1), 1)", "min(-Inf, log(-1))", "max(Inf, 0/0)", "log(-1) > 0 ? 1 : 0", "1^log(-1)", "qnorm(2)"} {
		if got, err := evaluate(source, Scope{}); err == nil && !math.IsNaN(got.(float64)) {
			t.Errorf("%s gives %v", source, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for source, want := range map[string]string{"4//2": "character 3: a name or a number is missing", "4 /* 2": "character 4", "a + 1": "unknown name a", "ln(2)": "unknown function ln", "exp + 1": "unknown name exp"} {
		if _, err := Compile(source, Scope{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", source, err, want)
		}
	}
}

func TestANamedArgumentMustBeInItsPlace(t *testing.T) {
	for source, isRead := range map[string]bool{
		"rnorm(mean=3, sd=0)": true, "rnorm(mu=3, sigma=0)": true, "runif(3, to=3)": true, "rnorm(sd=0, mean=3)": false, "rgamma(2, scale=3)": false,
	} {
		got, err := evaluate(source, Statistical(core.Seed{1}.Rand()))
		if isRead && got != 3.0 || !isRead && (err == nil || !strings.Contains(err.Error(), "in that order")) {
			t.Errorf("%s: got %v (%v)", source, got, err)
		}
	}
}

// Two draws would give 0.6 × 0.6.
func TestTheMiddleOfAChainIsDrawnOnce(t *testing.T) {
	const draws = 4000
	scope, share := Statistical(core.Seed{1}.Rand()), 0.0
	program, err := Compile("0.4 < runif(0, 1) < 0.6 ? 1 : 0", scope)
	if err != nil {
		t.Fatal(err)
	}
	for range draws {
		value, _ := program.Run(scope)
		share += value.(float64) / draws
	}
	if math.Abs(share-0.2) > 4*math.Sqrt(0.2*0.8/draws) {
		t.Errorf("the share is %.3f", share)
	}
}

// A formula evaluates the same language a column at a time. Where both give a number, it must be the same.
func FuzzCompile(f *testing.F) {
	for _, source := range []string{
		"-x^2 + 3*y/2", "0 < x <= y ? log(x) : min(x, y, 1)", `g in ["a", "b"] and not x > 1`, "x < (0 < y < 3) < 2 || !y", "`x` ** -pi", "qgamma(0.5, x, y)",
	} {
		f.Add(source)
	}
	scope := Statistical(core.Seed{1}.Rand())
	scope["x"], scope["y"], scope["g"] = 0.5, 2.0, "a"
	row := formula.Frame{Rows: 1, Freq: []float64{1}, Column: func(name string) (core.Column, error) {
		if x, isNumber := scope[name].(float64); isNumber {
			return core.Column{Numbers: []float64{x}}, nil
		}
		return core.Column{Texts: []string{"a"}}, nil
	}}
	f.Fuzz(func(t *testing.T, source string) {
		value, err := evaluate(source, scope)
		got, isNumber := value.(float64)
		e, parseErr := formula.ParseLearnt(source)
		if err != nil || !isNumber || parseErr != nil {
			return
		}
		if want, err := row.Evaluate(e); err == nil && want.Numbers != nil && !math.IsNaN(want.Numbers[0]) && got != want.Numbers[0] {
			t.Errorf("got %v, and a formula gives %v", got, want.Numbers[0])
		}
	})
}
