package formula

import (
	"slices"
)

// noises are the names of the random terms of an equation. That of t takes its degrees of freedom, as in t(4).
var noises = []string{"normal", "uniform", "exponential", "logistic", "gumbel", "laplace", "cauchy"}

// Equation is a data-generating equation, such as
//
//	rate = mean + sd*normal; mean = Vm*conc/(K + conc)
//
// One line gives the response, and has the noise. The others, in any order, name intermediate values.
type Equation struct {
	Source
	Left, Right *Expr // of the response's line
	Response    *Expr // the one name on the left
	Noise       *Expr
	Lines       []Line  // the others
	Names       []*Expr // the first mention of each name that is a column or a parameter
}

// Line names a value.
type Line struct{ Name, Value *Expr }

// Value returns that of a name, or nil if no line defines it.
func (q *Equation) Value(name string) *Expr {
	if i := slices.IndexFunc(q.Lines, func(l Line) bool { return l.Name.IsColumn() && l.Name.text == name }); i >= 0 {
		return q.Lines[i].Value
	}
	return nil
}

func (e *Expr) isNoise() bool {
	return e.kind == name && !e.marked && slices.Contains(noises, e.text) || e.kind == call && e.text == "t"
}

// ParseEquation reads an equation. A fault is a [core.InputError] that points at the place.
func ParseEquation(text string) (*Equation, error) {
	q, p := &Equation{Source: Source{"the equation", text}}, newArithmetic(text)
	for p.token.kind != end || q.Lines == nil {
		left := p.expression(0)
		p.expect("=", "write the response, then =, then how it comes about, as in y = a + b*x + sd*normal")
		q.Lines = append(q.Lines, Line{left, p.expression(0)})
		if !p.token.is(";") {
			p.finish()
		}
		p.advance()
	}
	for _, step := range []func() *fault{q.findNoise, q.findResponse, q.findNames} {
		if p.fault == nil {
			p.fault = step()
		}
	}
	if p.fault != nil {
		return nil, q.refusal(p.fault)
	}
	return q, nil
}

func (q *Equation) findNoise() (found *fault) {
	for _, line := range q.Lines {
		line.Value.walk(func(e *Expr) {
			if e.isNoise() && q.Noise != nil && e != q.Noise && found == nil {
				found = &fault{e.at, "this is a second noise term, and an equation has one; for random effects use --model mixed"}
			} else if e.isNoise() && q.Noise == nil {
				q.Noise = e
			}
		})
	}
	if q.Noise == nil {
		return &fault{len(q.text), "it has no noise; add a term such as + sd*normal. The others are uniform, exponential, logistic, gumbel, laplace, cauchy and t(df)"}
	}
	return found
}

// findResponse takes out the last of the lines that depend on the noise and that no other uses.
func (q *Equation) findResponse() (found *fault) {
	const open, plain, noisy = 1, 2, 3
	states, used := map[string]int{}, map[string]bool{}
	var isNoisy func(e *Expr) bool
	isNoisy = func(value *Expr) (is bool) {
		value.walk(func(e *Expr) {
			if own := q.Value(e.text); e.kind == name && own != nil {
				if used[e.text] = true; states[e.text] == open && found == nil {
					found = &fault{e.at, e.text + " is defined by itself; give the right side another name"}
				} else if states[e.text] == 0 {
					if states[e.text] = open; isNoisy(own) {
						states[e.text] = noisy
					} else {
						states[e.text] = plain
					}
				}
			}
			is = is || e.isNoise() || e.kind == name && states[e.text] == noisy
		})
		return is
	}
	var candidates []int
	for i, line := range q.Lines {
		if isNoisy(line.Value) {
			candidates = append(candidates, i)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(i int) bool { return q.Lines[i].Name.IsColumn() && used[q.Lines[i].Name.text] })
	switch {
	case found != nil:
		return found
	case len(candidates) == 0: // the name that has the noise is used, and stands for an earlier line
		return &fault{q.Noise.at, "the line with this noise defines a name a second time; give it another"}
	case len(candidates) > 1:
		return &fault{q.Lines[candidates[1]].Name.at, "two lines could give the response; keep one"}
	}
	q.Left, q.Right = q.Lines[candidates[0]].Name, q.Lines[candidates[0]].Value
	q.Lines = slices.Delete(q.Lines, candidates[0], candidates[0]+1)
	for i, line := range q.Lines {
		if !line.Name.IsColumn() || line.Name.isNoise() || q.Value(line.Name.text) != q.Lines[i].Value {
			return &fault{line.Name.at, "a line without the noise names one value, as in mean = a + b*x, and each name comes once"}
		}
	}
	return nil
}

func (q *Equation) findNames() (found *fault) {
	q.Left.walk(func(e *Expr) {
		if e.kind == name && !e.isConstant() && (q.Response != nil || q.Value(e.text) != nil || e.isNoise()) {
			found = &fault{e.at, "the left side is one column, or a function of it alone; move the rest to the right"}
		} else if e.kind == name && !e.isConstant() {
			q.Response = e
		}
	})
	if q.Response == nil && found == nil {
		return &fault{q.Left.at, "the left side must name the column of the response"}
	}
	for _, line := range append([]Line{{Value: q.Right}}, q.Lines...) {
		line.Value.walk(func(e *Expr) {
			switch {
			case e.kind != name || e.isNoise() || e.isConstant() || q.Value(e.text) != nil || found != nil:
			case e.text == q.Response.text:
				found = &fault{e.at, e.text + " is the response, so it cannot also be on the right; solve the equation for it"}
			case !slices.ContainsFunc(q.Names, func(other *Expr) bool { return other.text == e.text }):
				q.Names = append(q.Names, e)
			}
		})
	}
	return found
}

// CheckConstants refuses a name such as pi that some headers have, since either could be meant.
func (q *Equation) CheckConstants(headers []string) error {
	for _, line := range append([]Line{{q.Left, q.Right}}, q.Lines...) {
		for _, e := range append(line.Name.constants(), line.Value.constants()...) {
			if slices.Contains(headers, e.text) {
				return q.RefuseAt(e, "%s is both a constant and a column; for the column write `%[1]s`, and for the constant its number", e.text)
			}
		}
	}
	return nil
}
