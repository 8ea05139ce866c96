package table

import (
	"slices"
	"strings"
)

// record is a row of cells, before the header is known.
type record struct {
	cells  []string
	stored []bool // whether the file stores each as a number; nil for text
	place  int
}

func (r record) clone() record { return record{slices.Clone(r.cells), slices.Clone(r.stored), r.place} }

func (t *Table) newRecord(cells []string, place int) record {
	for j, cell := range cells {
		cells[j] = t.clean(cell)
	}
	return record{cells: cells, place: place}
}

func (r record) count(test func(string) bool) (n int) {
	for _, cell := range r.cells {
		if test(cell) {
			n++
		}
	}
	return n
}

func (r record) filled() int  { return r.count(func(cell string) bool { return cell != "" }) }
func (r record) numbers() int { return r.count(IsNumber) }

// isValues reports whether a record has no cell that could be a name.
func (r record) isValues() bool {
	return r.count(func(cell string) bool { return IsNumber(cell) || IsMissing(cell) }) == len(r.cells)
}

func (r record) isComment() bool { return r.cells[0] == "#" || strings.HasPrefix(r.cells[0], "# ") }

// trimmed returns the cells up to the last that is not empty.
func (r record) trimmed() []string {
	end := len(r.cells)
	for end > 0 && r.cells[end-1] == "" {
		end--
	}
	return r.cells[:end]
}

// names returns a header's cells, less the # that NumPy and gnuplot put before them.
func (r record) names(width int) []string {
	if r.cells[0] == "#" && len(r.cells) == width+1 {
		return r.cells[1:]
	}
	return r.cells
}
