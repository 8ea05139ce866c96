package input

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// readColumn holds a column's cells to a kind. Messages call it by the label.
func readColumn(t *table.Table, j int, kind core.Kind, label string) (core.Column, error) {
	if kind == core.Text {
		return core.Column{Texts: t.Columns[j]}, checkLabels(t, j, label)
	}
	numbers := make([]float64, len(t.Lines))
	for i, cell := range t.Columns[j] {
		var err error
		if numbers[i], err = parse(cell, kind); err != nil {
			return core.Column{}, core.Refuse("%s line %d: %s (%.40q) %v; give %v, or remove the row", t.Source, t.Lines[i], label, cell, err, kind)
		}
	}
	return core.Column{Numbers: numbers}, nil
}

// checkLabels refuses a missing label, and two that were surely meant to be one.
func checkLabels(t *table.Table, j int, label string) error {
	seen, spellings := map[string]bool{}, map[string]string{}
	for i, cell := range t.Columns[j] {
		if seen[cell] {
			continue
		}
		if isMissing(cell) {
			return core.Refuse("%s line %d: %s (%q) is missing; give it, or remove the row", t.Source, t.Lines[i], label, cell)
		}
		folded := strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(cell))), " "), ".")
		if other, ok := spellings[folded]; ok {
			return core.Refuse("%s line %d: %s has both %+q and %+q; spell them alike, or tell them apart", t.Source, t.Lines[i], label, other, cell)
		}
		seen[cell], spellings[folded] = true, cell
	}
	return nil
}
