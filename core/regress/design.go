package regress

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Terms are the columns of a design matrix, after the intercept.
type Terms struct {
	Names   []string
	Columns [][]float64 // each over the data's rows, and then the new ones; not to be changed
}

// maxLevels catches a column of names or notes.
const maxLevels = 200

// Code turns the covariates that play a role into terms. A text column, or one that
// the option factors lists, is a factor: it has a term NAME_LEVEL for each level but
// the first, against which the others are measured.
func Code(data core.Data, role string, options core.Options) (terms Terms, notes []string, err error) {
	covariates, factors := data.Covariates(role), strings.FieldsFunc(options.Texts["factors"], func(r rune) bool { return r == ',' })
	for _, name := range factors {
		if !slices.ContainsFunc(covariates, func(c core.Column) bool { return c.Name == name }) {
			return terms, nil, core.Refuse("--set factors: %q is not one of the covariates; list their headers, with commas between", name)
		}
	}
	news := map[string]core.Column{}
	for _, c := range data.New {
		news[c.Name] = c
	}
	for _, c := range covariates {
		fresh := news[c.Name]
		if c.Texts == nil && !slices.Contains(factors, c.Name) {
			terms.Names, terms.Columns = append(terms.Names, c.Name), append(terms.Columns, append(slices.Clip(c.Numbers), fresh.Numbers...))
			continue
		}
		levels, all := levelsOf(c), slices.Concat(Labels(c), Labels(fresh))
		switch unknown := slices.IndexFunc(all, func(label string) bool { return !slices.Contains(levels, label) }); {
		case len(levels) < 2:
			return terms, nil, core.Refuse("covariate %s is %q in every row, so its effect cannot be estimated; leave it out with --set %s=...", c.Name, levels[0], role)
		case len(levels) > maxLevels:
			return terms, nil, core.Refuse("covariate %s is text with %d different values; if it names the rows, leave it out with --set %s=...", c.Name, len(levels), role)
		case unknown >= 0:
			return terms, nil, core.Refuse("new row %d has %s %q, which the data do not; use one of: %s", unknown-c.Len()+1, c.Name, all[unknown], strings.Join(levels, ", "))
		}
		notes = append(notes, fmt.Sprintf("%s is a factor with %d levels, and its terms are differences from %s", c.Name, len(levels), levels[0]))
		for _, level := range levels[1:] {
			column := make([]float64, len(all))
			for i, label := range all {
				if label == level {
					column[i] = 1
				}
			}
			terms.Names, terms.Columns = append(terms.Names, c.Name+"_"+level), append(terms.Columns, column)
		}
	}
	return terms, notes, nil
}

// Labels returns a column's values as text.
func Labels(c core.Column) []string {
	labels := slices.Clone(c.Texts)
	for _, x := range c.Numbers {
		labels = append(labels, strconv.FormatFloat(x, 'f', -1, 64))
	}
	return labels
}

// levelsOf returns a column's different values, in order.
func levelsOf(c core.Column) []string {
	sorted := core.Column{Numbers: slices.Sorted(slices.Values(c.Numbers)), Texts: slices.Sorted(slices.Values(c.Texts))}
	return slices.Compact(Labels(sorted))
}
