package input

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// maxGroups catches a --by that names a measurement, and not a label.
const maxGroups = 1000

// Group is the rows that share a label.
type Group struct {
	Label string
	Rows
}

// split divides rows by their labels. The groups are in order of those: by value if all are numbers.
func split(all Rows, labels []string, header string) ([]Group, error) {
	members := map[string][]int32{}
	for row, label := range labels {
		if members[label] = append(members[label], int32(row)); len(members) > maxGroups {
			return nil, core.Refuse("--by %s: the column has over %d different values; name a column of group labels", header, maxGroups)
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
		if values[label], err = parse(label, core.Real, table.Point); err != nil {
			return labels
		}
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(values[a], values[b]) })
	return labels
}
