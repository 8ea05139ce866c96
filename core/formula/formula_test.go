package formula

import (
	"fmt"
	"strings"
	"testing"
)

func (l Linear) written() string {
	parts := []string{map[bool]string{true: "1", false: "0"}[l.Intercept]}
	for _, t := range l.Terms {
		parts = append(parts, t.String())
	}
	return strings.Join(parts, " ")
}

func TestTheTermsAreMultipliedOut(t *testing.T) {
	for text, want := range map[string]string{
		"y ~ a*b":                          "1 a b a:b",
		"y ~ b:a + a + b + a:b":            "1 a b b:a",
		"y ~ a/b/c":                        "1 a a:b a:b:c",
		"y ~ (a + b + c)^2 - a:c":          "1 a b c a:b b:c",
		"y ~ 0 + log( x ) + I(x**2)":       "0 log(x) I(x^2)",
		"y ~ -1 + `dose (mg)`":             "0 dose (mg)",
		"y ~ . - v":                        "1 u",
		"y ~ factor(a, ref='z'):größe":     "1 a:größe",
		"~ x + offset(log(n))":             "1 x + log(n)",
		"y ~ (1|a/b)":                      "1 (1|a false) (1|a:b false)",
		"y ~ x + (0 + x | g) + (x || g:h)": "1 x (0 x|g false) (1 x|g:h true)",
	} {
		f, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		m, err := f.Expand([]string{"u", "v"})
		got := m.written()
		for _, offset := range m.Offsets {
			got += " + " + offset.String()
		}
		for _, r := range m.Random {
			got += fmt.Sprintf(" (%s|%s %v)", r.written(), r.Group, r.Independent)
		}
		if got != want || err != nil {
			t.Errorf("%s: got %s, want %s (%v)", text, got, want, err)
		}
	}
}

// Each key has a ¦ before the place.
func TestAFaultIsPointedAt(t *testing.T) {
	for marked, want := range map[string]string{
		"y ¦a":               "a ~ is missing",
		"é ~ a + ¦":          "a name or a number is missing",
		"y ~ a ¦b":           "backquotes",
		"y ~ (a + b¦":        "a ) is missing",
		"y ~ ¦`a":            "not closed",
		"y ~ a ¦%in% b":      "no meaning",
		"y ~ ¦lg(x)":         "no function lg",
		"y ~ ¦poly(x, z, 2)": "one column",
		"y ~ x + x¦^2":       "inside I()",
		"y ~ ¦2*x":           "use I()",
		"y ~ x + 1 ¦| g":     "goes in brackets",
		"y ~ (0 ¦| g)":       "nothing is left",
		"y ~ ¦factor(a, b)":  `ref="b"`,
		"y ~ ¦log(x, 2)":     "one argument",
		"¦3 ~ x":             "must use a column",
		"y ~ x:¦offset(log)": "no function offset",
	} {
		before, after, _ := strings.Cut(marked, "¦")
		_, err := Parse(before + after)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "\n  "+strings.Repeat(" ", len([]rune(before)))+"^") {
			t.Errorf("%s: got %v", marked, err)
		}
	}
}

// nestedChain has a chain of comparisons in the middle of another, to some depth.
func nestedChain(depth int) string {
	return strings.Repeat("0 < (", depth) + "x" + strings.Repeat(") < 2", depth)
}

func names(count int, between string) string {
	all := make([]string, count)
	for i := range all {
		all[i] = fmt.Sprint("x", i)
	}
	return strings.Join(all, between)
}

func TestWhatWouldGrowWithoutBoundIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"y ~ I(" + nestedChain(40) + ")":                            "nested too deeply",
		"y ~ (" + nestedChain(40) + ")":                             "nested too deeply",
		"y ~ " + names(40, "*"):                                     "over 100000 terms",
		"y ~ (" + names(300, "+") + ")^300":                         "over 100000 terms",
		"y ~ " + names(3000, "/"):                                   "too large to multiply out",
		"y ~ x" + strings.Repeat(" + ("+names(300, "+")+")^2", 100): "too large to multiply out",
		"y ~ " + strings.Repeat("(", 200) + "x":                     "nested over 100 deep",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %.200v, want %s", text, err, want)
		}
	}
	if _, _, err := ParseList("the list", nestedChain(40)); err == nil {
		t.Error("a list may nest its chains without end")
	}
	if _, err := ParseEquation("y = a*(" + nestedChain(40) + ") + normal"); err == nil {
		t.Error("an equation may nest its chains without end")
	}
}
