package input

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// maxGroups catches a --by that names a measurement, and not a label.
const maxGroups = 1000

// Group is the rows that share a label.
type Group struct {
	Label string
	Rows
}

// Split divides the rows that Read gave by the column of --by. The groups are in
// order of their labels: by value if all are numbers.
func (c Casting) Split(all Rows) ([]Group, error) {
	if err := checkLabels(c.table, c.by, "the group"); err != nil {
		return nil, err
	}
	members := map[string][]int{} // rows of the file
	for row, label := range c.table.Columns[c.by] {
		if members[label] = append(members[label], row); len(members) > maxGroups {
			return nil, core.Refuse("--by %s: the column has over %d different values; name a column of group labels", c.table.Header[c.by], maxGroups)
		}
	}

	var groups []Group
	for _, label := range sortLabels(slices.Collect(maps.Keys(members))) {
		if rows := all.subset(members[label]); rows.Units > 0 {
			groups = append(groups, Group{label, rows})
		}
	}
	return groups, nil
}

func sortLabels(labels []string) []string {
	slices.Sort(labels)
	values := map[string]float64{}
	for _, label := range labels {
		var err error
		if values[label], err = parse(label, core.Real); err != nil {
			return labels
		}
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(values[a], values[b]) })
	return labels
}

// subset returns the data of some rows of the file.
func (r Rows) subset(fileRows []int) Rows {
	out := Rows{Source: r.Source, FileRows: fileRows}
	var kept []int
	for _, row := range fileRows {
		if r.Index[row] < 0 {
			out.Index = append(out.Index, -1)
			continue
		}
		out.Index, kept = append(out.Index, len(kept)), append(kept, r.Index[row])
		out.Units += r.Freq[r.Index[row]]
	}
	out.Freq, out.Lines = pick(r.Freq, kept, 0), pick(r.Lines, kept, 0)
	for _, column := range r.Columns {
		out.Columns = append(out.Columns, Pick(column, kept))
	}
	return out
}
