// Package formula reads the one language in which users write: arithmetic, as in --derive; a
// data-generating [Equation]; and a regression's [Formula] in R's notation, such as
//
//	y ~ a*b + log(x) + (1 + x | g)
//
// Of a formula it says what the terms are, and evaluates their variables. Package regress makes them a design.
package formula

import (
	"fmt"
	"slices"
)

// Formula is one that has been read.
type Formula struct {
	Response *Expr // nil if there is nothing before the ~

	// Lifetime is set if the response is written with Surv. Response is then its column of times.
	Lifetime *Lifetime

	Source
	right *Expr
}

// Parse reads a formula. A fault is a [core.InputError] that points at the place.
func Parse(text string) (*Formula, error) {
	f, p := &Formula{Source: Source{"the formula", text}}, &parser{text: text}
	if p.advance(); p.token.text != "~" {
		f.Response = p.expression(0)
	}
	p.expect("~", "write the response, then ~, then the terms, as in y ~ a + b")
	f.right = p.expression(0)
	p.finish()
	if f.Response.Columns() == nil { // then a name such as pi can only be a column
		for _, e := range f.Response.constants() {
			e.marked = true
		}
	}
	if p.fault == nil && f.Response != nil && f.Response.kind == call && f.Response.text == "Surv" {
		p.fault = f.readLifetime()
	}
	if p.fault == nil && f.Response != nil {
		if p.fault = f.Response.check(); f.Response.Columns() == nil {
			p.fail(f.Response.at, "the response must use a column")
		}
	}
	if p.fault != nil {
		return nil, f.refusal(p.fault)
	}
	_, err := f.Expand(nil)
	return f, err
}

// Shadow makes a column of any name such as pi or true that some headers have, as R does. It returns those names.
func (f *Formula) Shadow(headers []string) (names []string) {
	for _, e := range append(f.Response.constants(), f.right.constants()...) {
		if e.marked = slices.Contains(headers, e.text); e.marked && !slices.Contains(names, e.text) {
			names = append(names, e.text)
		}
	}
	return names
}

// Refuse returns an error that points at where a column is first named.
func (f *Formula) Refuse(column, format string, args ...any) error {
	at := len(f.text)
	for _, side := range []*Expr{f.Response, f.right} {
		side.walk(func(e *Expr) {
			if e.kind == name && e.text == column {
				at = min(at, e.at)
			}
		})
	}
	return f.refusal(&fault{at, fmt.Sprintf(format, args...)})
}

// Columns returns those that the right side names.
func (f *Formula) Columns() []string { return f.right.Columns() }

// TakesAll reports whether the right side has a dot, which stands for all other columns.
func (f *Formula) TakesAll() (found bool) {
	f.right.walk(func(e *Expr) { found = found || e.kind == dot })
	return found
}

// Labels returns the columns whose cells are labels: those of a factor, or of a random effect's levels.
func (f *Formula) Labels() (columns []string) {
	f.right.walk(func(e *Expr) {
		switch {
		case e.is("|"), e.is("||"):
			columns = append(columns, e.args[1].Columns()...)
		case e.isFactor() && len(e.args) > 0 && e.args[0].kind == name:
			columns = append(columns, e.args[0].text)
		}
	})
	return slices.Compact(slices.Sorted(slices.Values(columns)))
}
