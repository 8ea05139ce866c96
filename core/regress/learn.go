package regress

import (
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// maxValues is the most in the columns that a design makes.
const maxValues = 1 << 27

// leastColumn is how many values a column counts for however few the rows are, since its name and parts take room too.
const leastColumn = 64

// learner makes schemas from the data's rows.
type learner struct {
	*Rows
	factors []string // the headers that the option lists
	room    int      // for how many more columns
	notes   []string
}

func newLearner(data core.Data, options core.Options) (*learner, error) {
	l := &learner{Rows: NewRows(data), room: maxValues / max(len(data.Freq)+data.NewRows(), leastColumn)}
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
	f.Shadow(l.headers)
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
