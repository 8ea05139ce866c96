package engine

import (
	"cmp"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// tables returns those of a parametric model that a request asks for.
func (p parametric) tables(request core.Request) ([]core.Table, error) {
	switch {
	case (request.At != nil || request.Quantiles != nil) && !p.Identical && (p.New == 0 || request.Edition < core.GuardedEdition):
		return nil, core.Refuse("--at and --quantile describe one distribution, and here each row has its own; give the rows to describe with --new FILE")
	case request.At != nil && p.CDF == nil, (request.Quantiles != nil || request.Predict) && p.Quantile == nil:
		return nil, core.Refuse("this model does not give the distribution of its values, which --at, --quantile and --predict need; leave that flag out")
	case request.Predict && !p.Identical && p.New == 0:
		return nil, core.Refuse("--predict needs the covariates of the new rows; give them with --new FILE")
	}
	tables := []core.Table{{Name: "parameters", Title: cmp.Or(p.Title, "Parameters"), Key: core.Column{Name: "name", Texts: p.Names}, Shape: core.Point, Paper: p.Paper}}
	if request.At != nil {
		tables = append(tables, p.forEachRow(core.Table{
			Name: "cdf", Title: "Share of values that are at most the given one", Axes: [2]string{"value", "share"},
			Key: core.Column{Name: "at", Numbers: request.At}, Shape: core.Point, Curve: p.Identical, Probability: true, Paper: p.Paper,
		}))
	}
	if request.Quantiles != nil {
		tables = append(tables, p.forEachRow(core.Table{
			Name: "quantiles", Title: "Quantiles: the value that the given share lie below, with tolerance limits",
			Key: core.Column{Name: "p", Numbers: request.Quantiles}, Shape: core.Point,
		}))
	}
	if request.Predict {
		rows := core.Column{Name: "row"}
		for i := range max(p.New, 1) {
			rows.Numbers = append(rows.Numbers, float64(i+1))
		}
		tables = append(tables, core.Table{Name: "prediction", Title: "Prediction of one new observation", Key: rows, Shape: core.Point})
	}
	return tables, nil
}

// forEachRow repeats a table's quantities for each new row, if the rows differ.
func (p parametric) forEachRow(t core.Table) core.Table {
	if !p.Identical {
		for i := range p.New * t.Key.Len() {
			t.Row = append(t.Row, float64(1+i/t.Key.Len()))
		}
		t.Key.Numbers = slices.Repeat(t.Key.Numbers, p.New)
	}
	return t
}

// described returns how many distributions the tables describe, and the row of the first.
func (p parametric) described() (count, first int) {
	if p.Identical {
		return 1, 0
	}
	return p.New, len(p.Y)
}
