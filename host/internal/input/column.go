package input

import (
	"errors"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// wanted is a column of a table, and how to read it.
type wanted struct {
	column int
	kind   core.Kind
	label  string // what messages call it
	advice string // what else a message should suggest
}

// reader holds cells to their kinds.
type reader struct {
	*table.Table
	decimal table.Decimal
	rows    []int32 // those to read
	remedy  string  // for a missing value
}

// newReader is for all the rows, or with drop for those in which no wanted value is missing.
func newReader(t *table.Table, columns []wanted, drop bool) (r reader, err error) {
	var numeric []table.Numeric
	for _, w := range columns {
		if w.kind != core.Text {
			numeric = append(numeric, table.Numeric{Column: w.column, Whole: w.kind == core.Count})
		}
	}
	r = reader{Table: t, rows: make([]int32, 0, t.Len()), remedy: "give it, or remove the row"}
	for row := range t.Len() {
		if !drop || !isIncomplete(t, row, columns) {
			r.rows = append(r.rows, int32(row))
		}
	}
	r.decimal, err = t.Decimal(numeric...)
	return r, err
}

func isIncomplete(t *table.Table, row int, columns []wanted) bool {
	for _, w := range columns {
		if w.kind != core.LeftEnd && w.kind != core.RightEnd && table.IsMissing(t.Cell(row, w.column)) {
			return true
		}
	}
	return false
}

func (r reader) read(w wanted) (core.Column, error) {
	if w.kind == core.Text {
		texts, err := r.labels(w)
		return core.Column{Texts: texts}, err
	}
	numbers := make([]float64, len(r.rows))
	for i, row := range r.rows {
		var err error
		if numbers[i], err = parse(r.Cell(int(row), w.column), w.kind, r.decimal); err != nil {
			return core.Column{}, r.refuse(int(row), w, err)
		}
	}
	return core.Column{Numbers: numbers}, nil
}

func (r reader) refuse(row int, w wanted, cause error) error {
	remedy := "give " + w.kind.String() + ", or remove the row"
	if errors.Is(cause, errMissing) {
		remedy = r.remedy
	}
	return core.Refuse("%s: %s (%.40q) %v; %s%s", r.Place(row), w.label, r.Cell(row, w.column), cause, remedy, w.advice)
}

// labels refuses a missing label, and two that were surely meant to be one.
func (r reader) labels(w wanted) ([]string, error) {
	texts, seen, spellings := make([]string, len(r.rows)), map[string]bool{}, map[string]string{}
	for i, row := range r.rows {
		cell := r.Cell(int(row), w.column)
		if texts[i] = cell; seen[cell] {
			continue
		}
		if table.IsMissing(cell) {
			return nil, r.refuse(int(row), w, errMissing)
		}
		folded := strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(cell))), " "), ".")
		if other, ok := spellings[folded]; ok {
			return nil, core.Refuse("%s: %s has both %+.60q and %+.60q; spell them alike, or tell them apart", r.Place(int(row)), w.label, other, cell)
		}
		seen[cell], spellings[folded] = true, cell
	}
	return texts, nil
}
