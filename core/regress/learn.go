package regress

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

const (
	maxLevels = 200     // of a factor, which catches a column of names or notes
	maxValues = 1 << 27 // of the columns that a design makes
)

// learner makes schemas from the data's rows.
type learner struct {
	*Rows
	factors []string // the headers that the option lists
	room    int      // for how many more columns
	notes   []string
}

func newLearner(data core.Data, options core.Options) (*learner, error) {
	l := &learner{Rows: NewRows(data), room: maxValues / max(len(data.Freq)+data.NewRows(), 1)}
	for name := range strings.FieldsFuncSeq(options.Texts["factors"], isComma) {
		if _, err := l.column(name); err != nil {
			return nil, core.Refuse("--set factors: %q is not one of the covariates; list their headers, with commas between", name)
		}
		l.factors = append(l.factors, l.header(name))
	}
	return l, nil
}

// learn returns the schema of the terms that the options ask for, and their random effects.
func (l *learner) learn(data core.Data, role string, options core.Options) (s core.Schema, random []formula.Random, err error) {
	model, response, err := l.model(data, role, options)
	if err != nil {
		return s, nil, err
	}
	if s, err = l.schema(model.Linear); err != nil {
		return s, nil, err
	}
	for _, offset := range model.Offsets {
		expression, err := l.Learn(offset)
		if err != nil {
			return s, nil, err
		}
		s.Offsets = append(s.Offsets, core.Variable{Name: offset.String(), Expression: expression})
	}
	if response != nil {
		s.Of = response.Columns()[0]
	}
	if response != nil && !response.IsColumn() {
		s.Response.Name = response.String()
		s.Response.Expression, err = l.with(s.Of, data.Numbers("y")).Learn(response)
		l.notes = slices.Insert(l.notes, 0, "the response is "+s.Response.Name+", so every result, and any prediction, is on that scale")
	}
	return s, model.Random, err
}

// model returns the terms that the options ask for, and the response if a formula names it.
func (l *learner) model(data core.Data, role string, options core.Options) (_ formula.Model, response *formula.Expr, _ error) {
	text, hasFormula := options.Texts["formula"]
	listed, isListed := options.Texts[role]
	var terms []formula.Term
	switch {
	case hasFormula && isListed:
		return formula.Model{}, nil, core.Refuse("--set formula and %s both give the terms; leave out one", role)
	case hasFormula:
		return l.expand(text, data.Covariates(role))
	case isListed:
		for text := range strings.FieldsFuncSeq(listed, isComma) {
			terms = append(terms, termOf(text, l.header))
		}
	default:
		for _, column := range data.Covariates(role) {
			terms = append(terms, formula.Term{formula.Column(column.Name)})
		}
	}
	return formula.Model{Linear: formula.Sum(terms)}, nil, nil
}

// expand reads a formula, in which a dot stands for those of some covariates that have no other part.
func (l *learner) expand(text string, covariates []core.Column) (formula.Model, *formula.Expr, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return formula.Model{}, nil, err
	}
	var others []string
	taken := append(f.Labels(), f.Response.Columns()...)
	for _, column := range covariates {
		if !slices.ContainsFunc(taken, func(name string) bool { return l.header(name) == column.Name }) {
			others = append(others, column.Name)
		}
	}
	model, err := f.Expand(others)
	return model, f.Response, err
}

func isComma(r rune) bool { return r == ',' }

// termOf reads headers with colons between.
func termOf(text string, header func(string) string) (term formula.Term) {
	for name := range strings.SplitSeq(text, ":") {
		term = append(term, formula.Column(header(name)))
	}
	return term
}

// schema gives a factor a column for every level where the rest of its term is not in the model, as R does.
func (l *learner) schema(sum formula.Linear) (s core.Schema, err error) {
	s.Intercept = sum.Intercept
	present, places := map[string]bool{"": sum.Intercept}, map[string]int{}
	for _, term := range sum.Terms {
		columns := []core.Product{{}}
		for i, e := range term {
			place, known := places[e.String()]
			if !known {
				v, err := l.variable(e)
				if err != nil {
					return s, err
				}
				place, places[e.String()], s.Variables = len(s.Variables), len(s.Variables), append(s.Variables, v)
			}
			v, rest := s.Variables[place], slices.Concat(term[:i], term[i+1:]).Key()
			if columns, err = l.cross(columns, v, place, present[rest]); err != nil {
				return s, err
			}
			if v.Levels != nil && rest == "" {
				present[""] = true // its levels now stand for the intercept
			}
		}
		present[term.Key()], s.Terms = true, append(s.Terms, core.Term{Name: term.String(), Columns: columns})
	}
	return s, nil
}

// cross multiplies some columns by each of a variable's. With contrast, a factor has none for its first level.
func (l *learner) cross(columns []core.Product, v core.Variable, place int, contrast bool) (crossed []core.Product, err error) {
	names, first := []string{v.Name}, 0
	if v.Levels != nil {
		l.noteFactor(v, contrast)
		if names = nil; contrast {
			first = 1
		}
		for _, level := range v.Levels[first:] {
			names = append(names, v.Name+"_"+level)
		}
	}
	if isOwn := v.Levels == nil && len(columns) == 1 && columns[0].Parts == nil; !isOwn {
		if l.room -= len(names) * len(columns); l.room < 0 {
			return nil, core.Refuse("the factors and interactions would take over %d values; use fewer, or make a factor of many levels a random effect in mixed", maxValues)
		}
	}
	for k, name := range names {
		for _, c := range columns {
			if c.Parts != nil {
				c.Name += ":"
			}
			crossed = append(crossed, core.Product{Name: c.Name + name, Parts: append(slices.Clip(c.Parts), core.Part{Variable: place, Level: first + k})})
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

// variable learns one, and its levels if it is a factor.
func (l *learner) variable(e *formula.Expr) (v core.Variable, err error) {
	v.Name = e.String()
	first, isFactor := e.Order()
	if e.IsColumn() {
		header := l.header(v.Name)
		isFactor = l.columns[header].Texts != nil || slices.Contains(l.factors, header)
	} else if v.Expression, err = l.Learn(e); err != nil {
		return v, err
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

// checkLevels refuses a factor whose effects no fit could estimate.
func checkLevels(s core.Schema) error {
	for _, v := range s.Variables {
		switch {
		case len(v.Levels) == 1:
			return core.Refuse("covariate %s is %q in every row, so its effect cannot be estimated; leave it out with --set predictors=... or formula=...", v.Name, v.Levels[0])
		case len(v.Levels) > maxLevels:
			return core.Refuse("covariate %s is text with %d different values; if it names the rows, leave it out with --set predictors=...", v.Name, len(v.Levels))
		}
	}
	return nil
}
