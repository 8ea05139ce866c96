package regress

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fidhost/fidhost/core"
)

// Labels returns a column's values as text.
func Labels(c core.Column) []string {
	labels := slices.Clone(c.Texts)
	for _, x := range c.Numbers {
		labels = append(labels, strconv.FormatFloat(x, 'f', -1, 64))
	}
	return labels
}

// SortLabels sorts labels in place, by their values if all are numbers, and returns them.
func SortLabels(labels []string) []string {
	values := map[string]float64{}
	for _, label := range labels {
		var err error
		if values[label], err = strconv.ParseFloat(label, 64); err != nil {
			clear(values)
			break
		}
	}
	slices.SortFunc(labels, func(a, b string) int { return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(a, b)) })
	return labels
}
