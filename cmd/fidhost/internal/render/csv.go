package render

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// CSV writes one table at full precision. An undefined value is an empty cell.
func CSV(w io.Writer, t host.Table) error { return writeColumns(w, t.Columns) }

// DrawsTable lays out draws as R's posterior package reads them.
func DrawsTable(d *host.Draws) host.Table {
	chain, iteration, draw := core.Column{Name: ".chain"}, core.Column{Name: ".iteration"}, core.Column{Name: ".draw"}
	total := d.Columns[0].Len()
	length := total / d.Chains
	for i := range total {
		chain.Numbers = append(chain.Numbers, float64(i/length+1))
		iteration.Numbers = append(iteration.Numbers, float64(i%length+1))
		draw.Numbers = append(draw.Numbers, float64(i+1))
	}
	return host.Table{Name: "draws", Columns: append([]core.Column{chain, iteration, draw}, d.Columns...)}
}

func writeColumns(w io.Writer, columns []core.Column) error {
	out, record := csv.NewWriter(w), make([]string, len(columns))
	for i := -1; i < columns[0].Len(); i++ {
		for j, column := range columns {
			switch {
			case i < 0:
				record[j] = inert(column.Name)
			case column.Texts != nil:
				record[j] = inert(column.Texts[i])
			default:
				record[j] = exact(column.Numbers[i])
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(text string) string {
	if text = Printable(text); text != "" && strings.ContainsAny(text[:1], "=+-@\t\n") {
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			return "'" + text
		}
	}
	return text
}
