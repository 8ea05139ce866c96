package input

import (
	"cmp"
	"maps"
	"slices"
	"strings"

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
	members := map[string][]int{} // rows of the file
	for row, label := range c.table.Columns[c.by] {
		if isMissing(label) {
			return nil, core.Refuse("%s line %d: the group in column %q (%q) is missing; give one, or remove the row",
				c.table.Source, c.table.Lines[row], c.table.Header[c.by], label)
		}
		if members[label] = append(members[label], row); len(members) > maxGroups {
			return nil, core.Refuse("--by %s: the column has over %d different values; name a column of group labels", c.table.Header[c.by], maxGroups)
		}
	}

	var groups []Group
	folded := map[string]string{}
	for _, label := range sortLabels(slices.Collect(maps.Keys(members))) {
		if other, ok := folded[strings.ToLower(label)]; ok {
			return nil, core.Refuse("%s line %d: the groups %q and %q differ only in case; spell them alike, or tell them apart",
				c.table.Source, c.table.Lines[members[label][0]], other, label)
		}
		folded[strings.ToLower(label)] = label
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
