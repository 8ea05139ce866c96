package input

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// ReadNew reads the same covariates as the data have from a table of rows to predict.
func (d *Dataset) ReadNew(t *table.Table) ([]core.Column, error) {
	covariates := slices.DeleteFunc(slices.Clone(d.Groups[0].Columns), func(c core.Column) bool { return c.Role == "" })
	if len(covariates) == 0 {
		return nil, core.Refuse("--new gives covariates, and this fit has none; use --predict alone")
	}
	var columns []wanted
	exact := map[string][]int{} // there may be too many columns to search for each
	for j, header := range t.Header {
		exact[header] = append(exact[header], j)
	}
	r := newReader(t, d.Form.Missing)
	for k, like := range covariates {
		header := d.Form.Covariates[k].Header
		found, kind := exact[header], core.Real
		for _, name := range []string{header, like.Name} {
			if found == nil {
				found = find(t.Header, name, true)
			}
		}
		if len(found) != 1 {
			return nil, core.Refuse("--new %s has %d columns named %q, and needs one for each covariate; its columns are %s", t.Source, len(found), header, quoted(t.Header))
		}
		if like.Texts != nil || d.Form.Covariates[k].IsLabels && r.labelKind(found[0]) == core.Text { // a new level may have any name
			kind = core.Text
		}
		columns = append(columns, wanted{column: found[0], kind: kind, label: like.Name})
	}
	err := r.settleDecimal(columns)
	for j := 0; j < len(columns) && err == nil; j++ {
		var column core.Column
		column, err = r.read(columns[j], r.numbers(columns[j]))
		covariates[j].Numbers, covariates[j].Texts = column.Numbers, column.Texts
	}
	return covariates, err
}
