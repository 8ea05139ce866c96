package regress

import (
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/formula"
)

// Terms are the columns of a design matrix, after the intercept.
type Terms struct {
	Names   []string
	Columns [][]float64 // each over the data's rows, and then the new ones; not to be changed
}

// Linear is a design matrix, which may start with a column of ones.
type Linear struct {
	Intercept bool
	Terms
}

// Coefficients returns the names of all its columns.
func (l Linear) Coefficients() []string {
	if l.Intercept {
		return slices.Concat([]string{"intercept"}, l.Names)
	}
	return slices.Clone(l.Names)
}

// Design is what a regression's options make of its data.
type Design struct {
	Linear
	Y        []float64
	Response string    // the function of the columns that Y is, or empty if it is one as it stands
	Offset   []float64 // over all rows, the new ones too; nil if there is none
	Effects  []Effect
	Notes    []string
}

// NewDesign follows the option formula. Without one, the terms are those that the option named
// after a role lists, or else all the role's covariates. The option random adds random intercepts.
//
// A text column, or one that the option factors lists, is a factor. It has a term NAME_LEVEL for each
// level but the first, against which the others are measured, or for every level where R's would.
func NewDesign(data core.Data, role string, options core.Options) (*Design, error) {
	c, err := newCoder(data, options)
	if err != nil {
		return nil, err
	}
	d := &Design{Y: data.Numbers("y")}
	model, err := c.model(d, role, options)
	if err != nil {
		return nil, err
	}
	for text := range strings.FieldsFuncSeq(options.Texts["random"], isComma) {
		model.Random = append(model.Random, formula.Random{Linear: formula.Sum(nil), Group: termOf(text, strings.TrimSpace)})
	}
	if d.Linear, err = c.code(model.Linear); err != nil {
		return nil, err
	}
	for _, offset := range model.Offsets {
		values, err := c.numbers(c.frame, offset)
		if err != nil {
			return nil, err
		}
		if d.Offset == nil {
			d.Offset = make([]float64, len(values))
		}
		floats.Add(d.Offset, values)
	}
	d.Effects, err = c.effects(model.Random)
	d.Notes = c.notes
	return d, err
}

func isComma(r rune) bool { return r == ',' }

// termOf reads headers with colons between.
func termOf(text string, header func(string) string) (term formula.Term) {
	for name := range strings.SplitSeq(text, ":") {
		term = append(term, formula.Column(header(name)))
	}
	return term
}

// model returns the terms that the options ask for, and sets the response.
func (c *coder) model(d *Design, role string, options core.Options) (formula.Model, error) {
	text, hasFormula := options.Texts["formula"]
	listed, isListed := options.Texts[role]
	var terms []formula.Term
	switch {
	case hasFormula && isListed:
		return formula.Model{}, core.Refuse("--set formula and %s both give the terms; leave out one", role)
	case hasFormula:
		return c.expand(d, text, role)
	case isListed:
		for text := range strings.FieldsFuncSeq(listed, isComma) {
			terms = append(terms, termOf(text, c.header))
		}
	default:
		for _, column := range c.data.Covariates(role) {
			terms = append(terms, formula.Term{formula.Column(column.Name)})
		}
	}
	return formula.Model{Linear: formula.Sum(terms)}, nil
}

// expand reads a formula. The first column that its response names is the one that plays y.
func (c *coder) expand(d *Design, text, role string) (formula.Model, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return formula.Model{}, err
	}
	taken := append(f.Labels(), f.Response.Columns()...)
	if f.Response != nil && !f.Response.IsColumn() && d.Y != nil {
		frame := c.frame
		frame.Rows, frame.Column = len(d.Y), func(name string) (core.Column, error) {
			if name == f.Response.Columns()[0] {
				return core.Column{Numbers: c.data.Numbers("y")}, nil
			}
			return c.known(name)
		}
		if d.Y, err = c.numbers(frame, f.Response); err != nil {
			return formula.Model{}, err
		}
		d.Response = f.Response.String()
		c.notes = append(c.notes, "the response is "+d.Response+", so every result, and any prediction, is on that scale")
	}
	var others []string
	for _, column := range c.data.Covariates(role) {
		if !slices.ContainsFunc(taken, func(name string) bool { return c.header(name) == column.Name }) {
			others = append(others, column.Name)
		}
	}
	return f.Expand(others)
}

// Code is [NewDesign] for a model that always has an intercept, takes y as it stands, and has no
// offset. It refuses a formula that says otherwise.
func Code(data core.Data, role string, options core.Options) (terms Terms, notes []string, err error) {
	options.Texts = maps.Clone(options.Texts)
	delete(options.Texts, "random") // such a model reads that itself
	d, err := NewDesign(data, role, options)
	switch {
	case err != nil:
		return terms, nil, err
	case !d.Intercept || d.Response != "" || d.Offset != nil || d.Effects != nil:
		return terms, nil, core.Refuse("--set formula: this model takes only fixed terms beside an intercept, and the response as it stands; leave out the rest, or use linreg or mixed")
	}
	return d.Terms, d.Notes, nil
}

// CheckNames refuses parameters of which two have one name.
func CheckNames(names []string) error {
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name] {
			return core.Refuse("two parameters would be called %q; rename that column, or give its term once", name)
		}
		seen[name] = true
	}
	return nil
}
