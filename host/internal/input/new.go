package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/host/table"
)

// ReadNew reads the same covariates as the data have from a table of rows to predict. A cell means
// what it would in the data: it has their decimal mark, order of dates, units and labels.
func (d *Dataset) ReadNew(t *table.Table) ([]core.Column, error) {
	covariates := slices.DeleteFunc(slices.Clone(d.Groups[0].Columns), func(c core.Column) bool { return c.Role == "" })
	if len(covariates) == 0 {
		return nil, core.Refuse("--new gives covariates, and this fit has none; use --predict alone")
	}
	exact := map[string][]int{} // there may be too many columns to search for each
	for j, header := range t.Header {
		exact[header] = append(exact[header], j)
	}
	r, columns := newReader(t, d.Form.Missing), []wanted(nil)
	r.parsers = map[int]parser{}
	for k, like := range covariates {
		source := d.Form.Covariates[k]
		found := exact[source.Header]
		for _, name := range []string{source.Header, like.Name} {
			if found == nil {
				found = find(t.Header, name, true)
			}
		}
		if len(found) != 1 {
			return nil, core.Refuse("--new %s has %d columns named %q, and needs one for each covariate; its columns are %s", t.Source, len(found), source.Header, quoted(t.Header))
		}
		w := wanted{column: found[0], kind: core.Real, label: like.Name}
		switch {
		case source.IsDates:
			order, err := dateOrder(t, d.Form.Dates, []int{w.column}, false)
			if err != nil {
				return nil, fmt.Errorf("%w, or write it as in 2024-05-31", err)
			}
			r.parsers[w.column] = dateParser(order)
		case source.Unit != "":
			r.Table = withoutUnit(r.Table, w.column, source.Unit)
		case like.Texts != nil, source.IsLabels && r.labelKind(w.column) == core.Text: // a new level may have any name
			w.kind = core.Text
		}
		columns = append(columns, w)
	}
	err := r.settleDecimal(columns, d.Form.Decimal)
	for k := 0; k < len(columns) && err == nil; k++ {
		var column core.Column
		if column, err = r.read(columns[k], r.numbers(columns[k])); err == nil && column.Texts != nil {
			err = r.respell(column.Texts, d.labelsOf(covariates[k].Name), covariates[k].Texts == nil, columns[k])
		}
		covariates[k].Numbers, covariates[k].Texts = column.Numbers, column.Texts
	}
	return covariates, err
}

// labelsOf returns a covariate's in all groups.
func (d *Dataset) labelsOf(name string) (labels []string) {
	for _, g := range d.Groups {
		labels = append(labels, regress.Labels(g.Columns[slices.IndexFunc(g.Columns, func(c core.Column) bool { return c.Role != "" && c.Name == name })])...)
	}
	return labels
}

// respell writes new labels as the known ones are, if those were read as numbers. It refuses one that is nearly known,
// since a random effect would take it for a new level.
func (r reader) respell(labels, known []string, areNumbers bool, w wanted) error {
	key := func(label string) string {
		if isWhole(label) {
			return "0" + strings.TrimLeft(label, "0")
		}
		return foldLabel(label)
	}
	isKnown, spellings := map[string]bool{}, map[string]string{}
	for _, label := range known {
		if !isKnown[label] {
			isKnown[label], spellings[key(label)] = true, label
		}
	}
	for row, label := range labels {
		x, err := r.parse(row, w.column, core.Real)
		if other, isNear := spellings[key(label)]; areNumbers && err == nil && len(label) <= mostDigits {
			labels[row] = regress.Labels(core.Column{Numbers: []float64{x}})[0]
		} else if isNear && !isKnown[label] {
			return core.Refuse("%s: %s is %q, and the data have %q; spell them alike, or tell them apart", r.Place(row), w.label, label, other)
		}
	}
	return nil
}
