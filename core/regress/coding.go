package regress

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// maxLevels is the most that a factor may have. Each is a column of a dense design, whose cost grows with their square.
const maxLevels = 1000

// coding is the columns that one variable of a formula can bring to a term. Those of a factor start with its reference.
type coding struct {
	columns     []core.Product
	isFactor    bool
	isCondition bool // a factor whose levels are false and true
}

// schema codes each term as R does. A factor has no column for its reference where the rest of its term is within
// an earlier one. With no intercept, the first factor has one all the same.
func (l *learner) schema(sum formula.Linear) (s core.Schema, err error) {
	s.Intercept = sum.Intercept
	codings, spanned, lacksIntercept := map[string]*coding{}, map[string]bool{"": sum.Intercept}, !sum.Intercept
	within := map[*coding][][]*coding{} // the earlier terms that have each variable
	for _, term := range sum.Terms {
		variables, err := l.codings(&s, term, codings)
		if err != nil {
			return s, err
		}
		columns := []core.Product{{}}
		for i, v := range variables {
			contrast := v.isFactor && isWithin(slices.Concat(variables[:i], variables[i+1:]), within)
			if v.isFactor && lacksIntercept {
				contrast, lacksIntercept = false, false
			}
			if columns, err = l.cross(s, columns, v, contrast); err != nil {
				return s, err
			}
		}
		for _, v := range variables {
			within[v] = append(within[v], variables)
		}
		s.Terms = append(s.Terms, core.Term{Name: term.String(), Columns: l.withoutImplied(s, columns, spanned)})
	}
	return s, nil
}

// isWithin reports whether some term has all of some variables. It is true of none.
func isWithin(variables []*coding, terms map[*coding][][]*coding) bool {
	return len(variables) == 0 || slices.ContainsFunc(terms[variables[0]], func(term []*coding) bool {
		return !slices.ContainsFunc(variables, func(v *coding) bool { return !slices.Contains(term, v) })
	})
}

// withoutImplied leaves out the columns that the others imply whatever the data, as the intercept does one cell of a:b.
//
// A reference level's indicator is 1 less those of the other levels. So a column that has one adds to the span
// of its term's other columns just what it would add without that part.
func (l *learner) withoutImplied(s core.Schema, columns []core.Product, spanned map[string]bool) []core.Product {
	return slices.DeleteFunc(columns, func(c core.Product) bool {
		var parts []string
		for _, part := range c.Parts {
			if part.Level > 0 || s.Variables[part.Variable].Levels == nil {
				parts = append(parts, fmt.Sprint(part))
			}
		}
		slices.Sort(parts)
		key := strings.Join(parts, "")
		isImplied := spanned[key]
		if spanned[key] = true; isImplied && key == "" && s.Intercept && len(c.Parts) > 1 {
			l.notes = append(l.notes, fmt.Sprintf("the intercept is that of %s, and the other combinations are differences from it", c.Name))
		}
		return isImplied
	})
}

// cross multiplies some columns by each of a variable's. With contrast, a factor has none for its reference.
func (l *learner) cross(s core.Schema, columns []core.Product, v *coding, contrast bool) (crossed []core.Product, err error) {
	own, variable := v.columns, s.Variables[v.columns[0].Parts[0].Variable]
	switch {
	case contrast && v.isCondition:
		own = []core.Product{{Name: variable.Name, Parts: own[1].Parts}}
	case contrast:
		own = own[1:]
	}
	if v.isFactor && !v.isCondition {
		l.noteFactor(variable, contrast)
	}
	if isCovariate := !v.isFactor && len(columns) == 1 && columns[0].Parts == nil; !isCovariate {
		if l.room -= len(own) * len(columns); l.room < 0 {
			return nil, core.Refuse("the factors and interactions would take over %d values; use fewer, or make a factor of many levels a random effect in mixed", maxValues)
		}
	}
	for _, factor := range own {
		for _, c := range columns {
			if c.Parts != nil {
				c.Name += ":"
			}
			crossed = append(crossed, core.Product{Name: c.Name + factor.Name, Parts: slices.Concat(c.Parts, factor.Parts)})
		}
	}
	return crossed, nil
}

func (l *learner) noteFactor(v core.Variable, contrast bool) {
	note := fmt.Sprintf("%s is a factor with %d levels", v.Name, len(v.Levels))
	if !slices.ContainsFunc(l.notes, func(other string) bool { return strings.HasPrefix(other, note) }) {
		if contrast {
			note += ", and its terms are differences from " + v.Levels[0]
		}
		l.notes = append(l.notes, note)
	}
}

// codings returns those of a term's variables. It learns any that are not yet known, and adds them to the schema.
func (l *learner) codings(s *core.Schema, term formula.Term, known map[string]*coding) (codings []*coding, err error) {
	for _, e := range term {
		key := e.Key()
		if l.isFactor(e.String()) { // so factor() of it is the same variable
			key = e.String()
		}
		if known[key] == nil {
			if known[key], err = l.coding(s, e); err != nil {
				return nil, err
			}
		}
		if !slices.Contains(codings, known[key]) {
			codings = append(codings, known[key])
		}
	}
	return codings, nil
}

// isFactor reports whether a covariate is one as it stands.
func (l *learner) isFactor(name string) bool {
	header := l.header(name)
	return l.columns[header].Texts != nil || slices.Contains(l.factors, header)
}

func (l *learner) coding(s *core.Schema, e *formula.Expr) (*coding, error) {
	c := &coding{isCondition: e.IsCondition()}
	add := func(name string, level int) {
		c.columns = append(c.columns, core.Product{Name: name, Parts: []core.Part{{Variable: len(s.Variables) - 1, Level: level}}})
	}
	powers, err := l.LearnPolynomial(e)
	for k, expression := range powers {
		v := core.Variable{Name: fmt.Sprintf("%s_%d", e, k+1), Expression: expression}
		s.Variables = append(s.Variables, v)
		add(v.Name, 0)
	}
	if powers != nil || err != nil {
		return c, err
	}
	v, err := l.variable(e)
	if s.Variables, c.isFactor = append(s.Variables, v), v.Levels != nil; !c.isFactor {
		add(v.Name, 0)
	}
	for k, level := range v.Levels {
		if c.isCondition {
			level = strconv.FormatBool(k == 1)
		}
		add(v.Name+"_"+level, k)
	}
	return c, err
}

// variable learns one, and its levels if it is a factor.
func (l *learner) variable(e *formula.Expr) (v core.Variable, err error) {
	v.Name = e.String()
	first, isFactor := e.Order()
	if e.IsColumn() {
		isFactor = l.isFactor(v.Name)
	} else if v.Expression, err = l.Learn(e); err != nil {
		return v, err
	}
	if e.IsCondition() {
		v.Levels = []string{"0", "1"}
	}
	if !isFactor {
		return v, nil
	}
	column, err := l.evaluate(v)
	if err == nil {
		v.Levels, err = l.levels(v.Name, Labels(column), first)
	}
	return v, err
}

// levels returns those of some labels, in order but for some that go first.
func (l *learner) levels(name string, labels, first []string) ([]string, error) {
	levels := SortLabels(slices.Compact(slices.Sorted(slices.Values(labels))))
	if order := l.columns[l.header(name)].Levels; order != nil {
		slices.SortStableFunc(levels, func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) })
	}
	for _, level := range slices.Backward(first) {
		i := slices.Index(levels, level)
		if x, err := strconv.ParseFloat(level, 64); i < 0 && err == nil {
			i = slices.Index(levels, Labels(core.Column{Numbers: []float64{x}})[0])
		}
		if i < 0 {
			return nil, core.Refuse("factor %s has no level %q; use one of: %s", name, level, strings.Join(levels, ", "))
		}
		levels = slices.Concat(levels[i:i+1], levels[:i], levels[i+1:])
	}
	return levels, nil
}

// checkLevels refuses a factor whose effects no fit to so many rows could estimate.
func checkLevels(s core.Schema, rows int) error {
	const fewRows = 20 // which are likelier to be too few than to be named
	for _, v := range s.Variables {
		switch {
		case len(v.Levels) == 1:
			return core.Refuse("covariate %s is %q in every row, so its effect cannot be estimated; leave it out with --set predictors=... or formula=...", v.Name, v.Levels[0])
		case len(v.Levels) == rows && rows > fewRows:
			return core.Refuse("covariate %s is text with %d different values; if it names the rows, leave it out with --set predictors=...", v.Name, len(v.Levels))
		case len(v.Levels) > maxLevels:
			return core.Refuse("factor %s has %d levels, and may have %d; make it a random effect with --model mixed, or leave it out with --set predictors=...", v.Name, len(v.Levels), maxLevels)
		}
	}
	return nil
}
