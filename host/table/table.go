// Package table reads a data file into columns of text, from whatever form it was saved
// in. What the cells mean is for a model to say.
package table

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// The limits of a file, far above real use.
const (
	maxBytes   = 1 << 30   // after decompression
	maxHeld    = 640 << 20 // in the columns that are kept
	maxWhole   = 200 << 20 // of what must be in memory before it can be read
	maxRows    = 20_000_000
	maxColumns = 200_000
	maxCells   = 200_000_000
	maxCell    = 1 << 16 // bytes
	maxLine    = 1 << 24

	// spare is the size past which a table keeps only the columns that are needed.
	spare = 64 << 20
)

// Table is the content of a data file. Its cells have no space around them, and no row
// is wholly empty.
type Table struct {
	Source string   // what messages call the file
	Header []string // the columns' names; that of R's row names is empty
	Notes  []string // how the file was understood, where that is not plain

	// Unnamed says that the file has no header. Its columns are then called 1, 2 and so on.
	Unnamed bool

	// Made says that a program made the table, so that it has no totals or codes among its rows.
	Made bool

	unit      string // what places count: lines, rows or records
	places    []int32
	columns   []*column
	decimal   Decimal // as the user said
	semicolon bool    // which makes a decimal comma as likely as a point

	levels map[int][]string // of the columns that the file says are text

	loader     *loader // only while text is being read
	needs      func(header string) bool
	held, seen int // the bytes that are kept, and the cells that were read
	once       bool
	lean       bool // it has shed the columns that are not needed
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.places) }

// Cell returns the text in a row and a column, counted from 0.
func (t *Table) Cell(row, col int) string { return t.columns[col].cell(row) }

// IsStored reports whether the file stores a cell as a number, and not as text. Its
// mark is then a [Point], whatever that of the text.
func (t *Table) IsStored(row, col int) bool { return t.columns[col].isStored(row) }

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

// Release empties a column whose cells have been read for the last time, if the table is large
// and for one fit, and reports whether it did. Different columns may be released at once.
func (t *Table) Release(col int) bool {
	if t.once && t.lean {
		t.columns[col] = nil
	}
	return t.columns[col] == nil
}

// Place says where a row is, as in "claims.csv line 7".
func (t *Table) Place(row int) string { return t.at(int(t.places[row])) }

// IsApart reports whether an empty line or row comes just before a row.
func (t *Table) IsApart(row int) bool { return row > 0 && t.places[row] > t.places[row-1]+1 }

func (t *Table) at(place int) string { return fmt.Sprintf("%s %s %d", t.Source, t.unit, place) }

func (t *Table) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}

// addColumn adds a column that is empty in the rows so far.
func (t *Table) addColumn(name string) error {
	switch t.seen += t.Len(); {
	case len(t.Header) == maxColumns:
		return core.Refuse("%s has more than %d columns, the most that can be read; if each is an observation, put them in rows", t.Source, maxColumns)
	case len(name) > maxCell:
		return core.Refuse("%s: a column's name is over %d bytes long; check that this is a data file", t.Source, maxCell)
	case t.seen > maxCells:
		return t.tooLarge()
	}
	c := new(column)
	t.Header, t.columns, t.held = append(t.Header, strings.Clone(t.clean(name))), append(t.columns, c), t.held+len(name)
	if t.lean && !t.isNeeded(len(t.Header)-1) {
		t.columns[len(t.Header)-1] = nil
		return t.checkHeld()
	}
	for range t.Len() {
		t.held += c.add("", false)
	}
	return t.checkHeld()
}

// addRow adds a row of cleaned cells, one for each column.
func (t *Table) addRow(r record) error {
	if t.seen += len(r.cells); t.Len() == maxRows || t.seen > maxCells {
		return t.tooLarge()
	}
	bytes := 0
	for j, cell := range r.cells {
		if bytes += len(cell); len(cell) > maxCell && j < len(t.columns) {
			return core.Refuse("%s: a cell is over %d bytes long; look for a quote that is not closed", t.at(r.place), maxCell)
		}
	}
	t.places, t.held = append(t.places, int32(r.place)), t.held+4
	if t.loader != nil {
		return t.queue(r.cells[:len(t.columns)], bytes+len(r.cells))
	}
	for j, c := range t.columns {
		t.held += c.add(r.cells[j], j < len(r.stored) && r.stored[j])
	}
	return t.checkHeld()
}

func (t *Table) checkHeld() error {
	if t.held > spare && !t.lean {
		t.shed()
	}
	if t.held > maxHeld && !t.Made {
		return core.Refuse("%s: the columns to be read hold more than %d MiB, the most that can be kept; count equal rows in a column freq, or name the predictors", t.Source, maxHeld>>20)
	}
	return nil
}

// shed forgets the columns that are not needed.
func (t *Table) shed() {
	t.lean = true
	for j, c := range t.columns {
		if !t.isNeeded(j) {
			t.columns[j], t.held = nil, t.held-c.size
		}
	}
}

// isNeeded is true of a column alone but for row names, which serves under any name.
func (t *Table) isNeeded(col int) bool {
	alone := len(t.Header) == 1 || len(t.Header) == 2 && col == 1 && (t.Header[0] == "" || savedRowNames(t.Header[0]))
	return t.needs == nil || t.Unnamed || alone || t.needs(t.Header[col])
}

func (t *Table) tooLarge() error {
	return core.Refuse("%s has more than %d rows or %d cells, the most that can be read; count equal rows in a column freq, or keep only the columns needed", t.Source, maxRows, maxCells)
}

// savedRowNames matches the headers that row names get when a program reads them as data and saves them again.
var savedRowNames = regexp.MustCompile(`^(Unnamed: 0(\.\d+)*|\.\.\.1|__index_level_\d+__|rownames|row\.names)$`).MatchString

// finish applies the rules that need the whole table.
func (t *Table) finish() error {
	switch {
	case t.Header == nil:
		return core.Refuse("%s is empty; it needs a header that names the columns, and a row for each unit", t.Source)
	case t.Len() == 0:
		return core.Refuse("%s has a header (%.200q) but no rows; add the data below it", t.Source, strings.Join(t.Header, ","))
	}
	for j, header := range t.Header {
		if len(t.Header) > 1 && (savedRowNames(header) || j == 0 && header == "X" && slices.Contains(t.Header, "x") && t.IsSerial(0)) {
			t.Header[j] = ""
		}
	}
	return nil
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
