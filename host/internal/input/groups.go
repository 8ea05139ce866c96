package input

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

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

// groupColumns returns the columns that some headers name, with commas between. A header may
// itself have commas.
func groupColumns(t *table.Table, by string) (columns []int, err error) {
	for parts := strings.Split(by, ","); by != "" && len(parts) > 0; {
		var header string
		var found []int
		n := len(parts) + 1
		for found == nil && n > 1 {
			n--
			header = strings.TrimSpace(strings.Join(parts[:n], ","))
			found = find(t.Header, header, true)
		}
		if len(found) != 1 {
			return nil, core.Refuse("--by %s: %s has %d columns of that name; its columns are %s", header, t.Source, len(found), quoted(t.Header))
		}
		if parts = parts[n:]; !slices.Contains(columns, found[0]) {
			columns = append(columns, found[0])
		}
	}
	return columns, nil
}

// split makes a group of each combination of some columns' labels, as in "p, u". The groups are
// in order of the first column's, then of the next's. It records each one's cells by its label.
func (c Casting) split(all Rows, columns [][]string, cells map[string][]string) ([]Group, error) {
	by := c.choices.By
	const between = "\x00"
	members := map[string][]int32{}
	for row, key := range columns[0] {
		for _, labels := range columns[1:] {
			key += between + labels[row]
		}
		if members[key] = append(members[key], int32(row)); len(members) > maxGroups {
			return nil, core.Refuse("--by %s: that makes over %d different groups; name a column of group labels", by, maxGroups)
		}
	}
	keys := slices.Collect(maps.Keys(members))
	for k, labels := range slices.Backward(columns) {
		order, _ := c.table.Levels(c.by[k])
		sortBy(keys, func(key string) string {
			if order != nil {
				return strconv.Itoa(slices.Index(order, labels[members[key][0]]))
			}
			return labels[members[key][0]]
		})
	}
	var groups []Group
	for _, key := range keys {
		group := Group{strings.ReplaceAll(key, between, ", "), all.subset(members[key])}
		if slices.ContainsFunc(groups, func(other Group) bool { return other.Label == group.Label }) {
			return nil, core.Refuse("--by %s: two groups would both be called %q; take the commas out of their labels", by, group.Label)
		}
		if group.Units > 0 {
			groups, cells[group.Label] = append(groups, group), strings.Split(key, between)
		}
	}
	return groups, nil
}

// sortBy is a stable sort by labels: by their values if all are numbers.
func sortBy(keys []string, label func(key string) string) {
	values := map[string]float64{}
	for _, key := range keys {
		var err error
		if values[key], err = parse(label(key), core.Real, table.Point); err != nil {
			clear(values)
			break
		}
	}
	slices.SortStableFunc(keys, func(a, b string) int {
		return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(label(a), label(b)))
	})
}
