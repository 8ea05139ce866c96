package regress

import (
	"maps"
	"slices"
	"strings"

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
	Schema core.Schema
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
	l, err := newLearner(data, options)
	if err != nil {
		return nil, err
	}
	schema, random, err := l.learn(data, role, options)
	if err != nil {
		return nil, err
	}
	for text := range strings.FieldsFuncSeq(options.Texts["random"], isComma) {
		random = append(random, formula.Random{Linear: formula.Sum(nil), Group: termOf(text, strings.TrimSpace)})
	}
	d, rows := &Design{Schema: schema, Response: schema.Response.Name}, allRows{l.Rows}
	if data.NewRows() > 0 {
		rows = append(rows, rowsToPredict(data))
	}
	if d.Y, err = l.Response(schema, data.Numbers("y")); err != nil {
		return nil, err
	}
	if d.Linear, d.Offset, err = rows.code(schema); err != nil {
		return nil, err
	}
	d.Effects, err = l.effects(random, rows)
	d.Notes = l.notes
	return d, err
}

// Regression declares the design, for a model whose parameters have the names of its columns.
func (d *Design) Regression(link string) *core.Regression {
	return &core.Regression{Schema: d.Schema, Coefficients: d.Coefficients(), Link: link}
}

// allRows are those of the data, and then any to predict.
type allRows []*Rows

// code returns their design, one below another.
func (all allRows) code(s core.Schema) (l Linear, offset []float64, err error) {
	if err := checkLevels(s, all[0].Rows); err != nil {
		return l, nil, err
	}
	if l, offset, err = all[0].Code(s); err != nil || len(all) == 1 {
		return l, offset, err
	}
	fresh, freshOffset, err := all[1].Code(s)
	for j, column := range fresh.Columns {
		l.Columns[j] = slices.Concat(l.Columns[j], column)
	}
	return l, append(offset, freshOffset...), err
}

// Code is [NewDesign] for a model that always has an intercept, takes y as it stands, and has no
// offset. It refuses a formula that says otherwise.
func Code(data core.Data, role string, options core.Options) (terms Terms, notes []string, err error) {
	options.Texts = maps.Clone(options.Texts)
	delete(options.Texts, "random") // such a model reads that itself
	d, err := NewDesign(data, role, options)
	if err != nil {
		return terms, nil, err
	}
	return d.Terms, d.Notes, d.CheckPlain()
}

// CheckPlain refuses a design that [Code] would.
func (d *Design) CheckPlain() error {
	if !d.Intercept || d.Response != "" || d.Offset != nil || d.Effects != nil {
		return core.Refuse("--set formula: this model takes only fixed terms beside an intercept, and the response as it stands; leave out the rest, or use linreg or mixed")
	}
	return nil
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
