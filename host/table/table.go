// Package table reads a data file into columns of text, from whatever form it was saved
// in. What the cells mean is for a model to say.
package table

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/fidhost/fidhost/core"
)

// The limits of a file, far above real use.
const (
	maxBytes   = 1 << 30 // after decompression
	maxRows    = 20_000_000
	maxColumns = 200_000
	maxCells   = 200_000_000
	maxCell    = 1 << 16 // bytes
	maxLine    = 1 << 24
)

// Table is the content of a data file. Its cells have no space around them, and no row
// is wholly empty.
type Table struct {
	Source string   // what messages call the file
	Header []string // the columns' names; that of R's row names is empty
	Notes  []string // how the file was understood, where that is not plain

	// Unnamed says that the file has no header. Its columns are then called 1, 2 and so on.
	Unnamed bool

	unit      string // what places count: lines, rows or records
	places    []int32
	columns   []*column
	decimal   Decimal // as the user said
	semicolon bool    // which makes a decimal comma as likely as a point
}

// column holds its cells end to end, so that one costs four bytes beyond its text.
type column struct {
	text strings.Builder
	ends []uint32
}

func (c *column) add(cell string) {
	c.text.WriteString(cell)
	c.ends = append(c.ends, uint32(c.text.Len()))
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.places) }

// Cell returns the text in a row and a column, counted from 0.
func (t *Table) Cell(row, col int) string {
	c, start := t.columns[col], uint32(0)
	if row > 0 {
		start = c.ends[row-1]
	}
	return c.text.String()[start:c.ends[row]]
}

// Column returns a column's cells, with their rows.
func (t *Table) Column(col int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for row := range t.Len() {
			if !yield(row, t.Cell(row, col)) {
				return
			}
		}
	}
}

// Place says where a row is, as in "claims.csv line 7".
func (t *Table) Place(row int) string { return t.at(int(t.places[row])) }

func (t *Table) at(place int) string { return fmt.Sprintf("%s %s %d", t.Source, t.unit, place) }

func (t *Table) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}

// addColumn adds a column that is empty in the rows so far.
func (t *Table) addColumn(name string) error {
	switch {
	case len(t.Header) == maxColumns:
		return core.Refuse("%s has more than %d columns, the most that can be read; if each is an observation, put them in rows", t.Source, maxColumns)
	case len(name) > maxCell:
		return core.Refuse("%s: a column's name is over %d bytes long; check that this is a data file", t.Source, maxCell)
	case (len(t.Header)+1)*t.Len() > maxCells:
		return t.tooLarge()
	}
	t.Header, t.columns = append(t.Header, t.clean(name)), append(t.columns, &column{ends: make([]uint32, t.Len())})
	return nil
}

// addRow adds a row of cleaned cells, one for each column.
func (t *Table) addRow(cells []string, place int) error {
	if t.Len() == maxRows || (t.Len()+1)*len(cells) > maxCells {
		return t.tooLarge()
	}
	for j, cell := range cells {
		if len(cell) > maxCell {
			return core.Refuse("%s: a cell is over %d bytes long; look for a quote that is not closed", t.at(place), maxCell)
		}
		t.columns[j].add(cell)
	}
	t.places = append(t.places, int32(place))
	return nil
}

func (t *Table) tooLarge() error {
	return core.Refuse("%s has more than %d rows or %d cells, the most that can be read; count equal rows in a column freq, or keep only the columns needed", t.Source, maxRows, maxCells)
}

// clean decodes and trims a cell.
func (t *Table) clean(cell string) string {
	if !utf8.ValidString(cell) {
		t.note("%s is not UTF-8, so its text was read as Windows-1252", t.Source)
		cell, _ = charmap.Windows1252.NewDecoder().String(cell) // every byte has a meaning
	}
	return trim(cell)
}

// trim also removes invisible marks, and the Ctrl-Z with which DOS ends a file.
func trim(cell string) string {
	if n := len(cell); n > 0 && isVisible(cell[0]) && isVisible(cell[n-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == 0x1a || r > 0xa0 && unicode.Is(unicode.Cf, r) })
}

func isVisible(b byte) bool { return ' ' < b && b < utf8.RuneSelf }

// finish applies the rules that need the whole table.
func (t *Table) finish() error {
	switch {
	case t.Header == nil:
		return core.Refuse("%s is empty; it needs a header that names the columns, and a row for each unit", t.Source)
	case t.Len() == 0:
		return core.Refuse("%s has a header (%.200q) but no rows; add the data below it", t.Source, strings.Join(t.Header, ","))
	}
	// Row names get these headers when a program reads them as data and saves them again.
	if first := t.Header[0]; len(t.Header) > 1 && (first == "Unnamed: 0" || first == "...1" || first == "X" && slices.Contains(t.Header, "x") && t.IsSerial(0)) {
		t.Header[0] = ""
	}
	for j := range t.columns {
		switch cell := t.Cell(t.Len()-1, j); strings.TrimRight(strings.ToLower(cell), ":") {
		case "total", "totals", "grand total", "sum", "average", "mean":
			if t.Len() > 2 && t.count(j, cell) == 1 {
				return core.Refuse("%s: the last row is labelled %q, so it looks like a summary of the others; remove it, or rename it if it is data", t.Place(t.Len()-1), cell)
			}
		}
	}
	return nil
}

func (t *Table) count(col int, text string) (n int) {
	for _, cell := range t.Column(col) {
		if cell == text {
			n++
		}
	}
	return n
}

// IsSerial reports whether a column only numbers the rows, from 0 or from 1.
func (t *Table) IsSerial(col int) bool {
	first := 1
	if t.Cell(0, col) == "0" {
		first = 0
	}
	for row, cell := range t.Column(col) {
		if cell != strconv.Itoa(first+row) {
			return false
		}
	}
	return true
}
