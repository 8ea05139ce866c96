package table

import (
	"strconv"

	"github.com/fidhost/fidhost/core"
)

// FromColumns makes a table of columns that have one length. Numbers keep all their digits.
func FromColumns(source string, columns []core.Column) (*Table, error) {
	t := &Table{Source: source, unit: "row", decimal: Point, Made: true}
	for _, column := range columns {
		if err := t.addColumn(column.Name); err != nil {
			return nil, err
		}
		if column.Len() != columns[0].Len() {
			return nil, core.Refuse("%s: column %s has %d values, and the first has %d", source, column.Name, column.Len(), columns[0].Len())
		}
	}
	cells := make([]string, len(columns))
	for row := 0; len(columns) > 0 && row < columns[0].Len(); row++ {
		for j, column := range columns {
			if column.Texts != nil {
				cells[j] = t.clean(column.Texts[row])
			} else {
				cells[j] = strconv.FormatFloat(column.Numbers[row], 'g', -1, 64)
			}
		}
		if err := t.addRow(record{cells: cells, place: row + 1}); err != nil {
			return nil, err
		}
	}
	return t, t.finish()
}
