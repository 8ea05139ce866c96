package formula

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Term is a product of variables.
type Term []*Expr

func (t Term) each(text func(*Expr) string) []string {
	names := make([]string, len(t))
	for i, variable := range t {
		names[i] = text(variable)
	}
	return names
}

// String returns the term's name, as in a:b.
func (t Term) String() string { return strings.Join(t.each((*Expr).String), ":") }

// Key is the same for terms that have the same variables.
func (t Term) Key() string {
	return strings.Join(slices.Sorted(slices.Values(t.each((*Expr).Key))), "\x00")
}

// Linear is a sum of terms.
type Linear struct {
	Intercept bool
	Terms     []Term // those of fewer variables first
}

// Random is a sum of terms whose coefficients vary from one level of a group to the next.
type Random struct {
	Linear
	Group       Term
	Independent bool // its coefficients are not correlated
}

// Model is the right side of a formula, multiplied out.
type Model struct {
	Linear
	Offsets []*Expr
	Random  []Random
}

// Sum returns a sum of terms with an intercept, each once, and in R's order.
func Sum(terms []Term) Linear {
	terms = distinct(terms)
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(len(a), len(b)) })
	return Linear{true, terms}
}

func distinct(terms []Term) (kept []Term) {
	seen := map[string]bool{}
	for _, t := range terms {
		if key := t.Key(); !seen[key] {
			seen[key], kept = true, append(kept, t)
		}
	}
	return kept
}

// Expand multiplies the formula out. A dot stands for the other columns.
func (f *Formula) Expand(others []string) (Model, error) {
	x := &expansion{others: others, order: map[string]int{}}
	x.Linear = x.linear(f.right, true)
	if x.fault != nil {
		return Model{}, f.refusal(x.fault)
	}
	return x.Model, nil
}

type expansion struct {
	Model
	others []string
	order  map[string]int // in which the variables are first named, which they keep in a product
	made   int            // variables, over all the terms made so far
	fault  *fault
}

// mostTerms bounds those of one product. mostVariables bounds the work of a whole formula, which may have many such.
const mostTerms, mostVariables = 100_000, 4_000_000

// allows counts the variables of some terms, each of which is about to be copied so many times. It reports false after any fault.
func (x *expansion) allows(e *Expr, terms []Term, copies int) bool {
	for _, t := range terms {
		x.made += copies * len(t)
	}
	if x.made > mostVariables {
		x.fail(e, "the formula is too large to multiply out; leave out some interactions")
	}
	return x.fault == nil
}

func (x *expansion) fail(e *Expr, message string) {
	x.fault = cmp.Or(x.fault, &fault{e.at, message})
}

// linear reads a sum. Offsets and random effects may be only in the outermost.
func (x *expansion) linear(e *Expr, outermost bool) Linear {
	var terms []Term
	intercept := true
	var add func(e *Expr, minus bool)
	add = func(e *Expr, minus bool) {
		switch {
		case e.is("+"), e.is("-"):
			if len(e.args) == 2 {
				add(e.args[0], minus)
			}
			add(e.args[len(e.args)-1], minus != e.is("-"))
		case e.kind == number && (e.text == "0" || e.text == "1"):
			intercept = (e.text == "1") != minus
		case e.is("(") && (e.args[0].is("|") || e.args[0].is("||")) && outermost && !minus:
			x.addRandom(e.args[0])
		case e.kind == call && e.text == "offset" && len(e.args) == 1 && outermost && !minus:
			x.Offsets, x.fault = append(x.Offsets, e.args[0]), cmp.Or(x.fault, e.args[0].check())
		case minus:
			terms = without(terms, x.terms(e))
		default:
			terms = append(terms, x.terms(e)...)
		}
	}
	add(e, false)
	if x.fault != nil {
		return Linear{}
	}
	for _, t := range terms {
		slices.SortFunc(t, func(a, b *Expr) int { return cmp.Compare(x.order[a.Key()], x.order[b.Key()]) })
	}
	sum := Sum(terms)
	sum.Intercept = intercept
	return sum
}

func (x *expansion) addRandom(bar *Expr) {
	sum := x.linear(bar.args[0], false)
	if !sum.Intercept && sum.Terms == nil {
		x.fail(bar, "nothing is left to vary here; write 1 for a random intercept")
	}
	for _, group := range distinct(x.terms(bar.args[1])) {
		x.Random = append(x.Random, Random{sum, group, bar.is("||")})
	}
}

// terms reads a part that has no intercept of its own.
func (x *expansion) terms(e *Expr) (terms []Term) {
	switch {
	case x.fault != nil:
	case e.is("(") && e.IsCondition() && !strings.Contains(e.args[0].text, "|"):
		return x.variable(e.args[0])
	case e.is("("):
		return x.terms(e.args[0])
	case e.kind == dot:
		for _, header := range x.others {
			terms = append(terms, x.terms(Column(header))...)
		}
		x.allows(e, terms, 1)
		return terms
	case e.is("|"), e.is("||"):
		x.fail(e, "a random effect goes in brackets, and is added to the other terms, as in y ~ x + (1 | g)")
	case e.is("^"):
		return x.power(e)
	case e.kind == operator && len(e.args) == 2 && strings.ContainsAny(e.text, "+-*/:"):
		return x.combine(e, x.terms(e.args[0]), x.terms(e.args[1]))
	case e.kind == name || e.kind == call:
		return x.variable(e)
	default:
		x.fail(e, "this is no term. For arithmetic use I(), as in I(2*x), and for a column's name, backquotes")
	}
	return nil
}

func (x *expansion) variable(e *Expr) []Term {
	if _, seen := x.order[e.Key()]; !seen {
		x.order[e.Key()] = len(x.order)
	}
	x.fault = cmp.Or(x.fault, e.checkVariable())
	return []Term{{e}}
}

func (x *expansion) combine(e *Expr, a, b []Term) []Term {
	switch e.text {
	case "+":
		return append(a, b...)
	case "-":
		return without(a, b)
	case ":":
		return x.product(e, a, b)
	case "*":
		return slices.Concat(a, b, x.product(e, a, b))
	}
	return slices.Concat(a, x.product(e, []Term{slices.Concat(a...)}, b)) // b within a
}

// power crosses a sum with itself. R would take x^2 for x, which is never what is meant.
func (x *expansion) power(e *Expr) []Term {
	base := x.terms(e.args[0])
	degree, err := strconv.Atoi(e.args[1].text)
	if e.args[1].kind != number || err != nil || degree < 1 || len(base) == 1 {
		x.fail(e, "a power of a column goes inside I(), as in I(x^2); here ^ crosses terms, as in (a + b + c)^2")
	}
	terms := base
	for n := 1; n < min(degree, len(base)) && x.fault == nil; n++ {
		terms = distinct(slices.Concat(terms, x.product(e, terms, base)))
	}
	return terms
}

func (x *expansion) product(e *Expr, left, right []Term) (terms []Term) {
	if len(left)*len(right) > mostTerms {
		x.fail(e, "this makes over "+strconv.Itoa(mostTerms)+" terms; leave out some interactions")
	}
	if !x.allows(e, left, len(right)) || !x.allows(e, right, len(left)) {
		return nil
	}
	seen := map[string]bool{}
	for _, a := range left {
		for _, b := range right {
			clear(seen)
			var t Term
			for _, variable := range slices.Concat(a, b) {
				if key := variable.Key(); !seen[key] {
					seen[key], t = true, append(t, variable)
				}
			}
			terms = append(terms, t)
		}
	}
	return terms
}

func without(terms, unwanted []Term) []Term {
	isUnwanted := map[string]bool{}
	for _, t := range unwanted {
		isUnwanted[t.Key()] = true
	}
	return slices.DeleteFunc(terms, func(t Term) bool { return isUnwanted[t.Key()] })
}
