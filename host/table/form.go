package table

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

const (
	sampleRecords = 200
	mostTitles    = 40
)

// record is a row of cells, before the header is known.
type record struct {
	cells []string
	place int
}

func (t *Table) newRecord(cells []string, place int) record {
	for j, cell := range cells {
		cells[j] = t.clean(cell)
	}
	return record{cells, place}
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

// form is how a table lies among a file's records.
type form struct {
	start    int  // the place of the header, or else of the first row
	titles   int  // how many records are above that
	width    int  // of most rows
	unnamed  bool // there is no header
	list     bool // and all the cells are one column
	rowNames bool // each row starts with a name that the header lacks, as R writes them
}

// formOf finds the form from a file's first records. A workbook has no delimiter or sample.
func formOf(records []record, delimiter rune, sample []byte) form {
	if len(records) == 0 {
		return form{start: 1 << 30}
	}
	f := form{width: usualWidth(records)}
	f.titles = headerOf(records, f.width)
	header, rows := records[f.titles], records[f.titles+1:]
	f.start, f.unnamed = header.place, header.isValues()

	// Commas and spaces also come within numbers, so they need more evidence.
	inNumbers := delimiter == ',' || delimiter == ' '
	switch {
	case f.unnamed:
		ragged := slices.ContainsFunc(rows, func(r record) bool { return len(r.cells) != len(header.cells) })
		oneLine := len(rows) == 0 && (len(header.cells) > 2 || delimiter != ',')
		f.list = oneLine || ragged && delimiter == ' '
		if delimiter == ',' && ragged && f.width <= 2 || delimiter == ' ' && spacesGroupDigits(records[f.titles:]) {
			f.width, f.list = 1, false
		}
	case len(header.cells) == f.width-1 && sample != nil && len(rows) > 0 && header.numbers() == 0:
		// After a comma the extra cell may be the end of a number.
		f.rowNames = quotesFirstCell(sample, rows[0]) || delimiter != ',' && areNumbered(rows) && !spacesGroupDigits(rows)
	}
	if !f.unnamed && !f.rowNames && len(header.cells) == 1 && inNumbers {
		f.width = 1
	}
	return f
}

// usualWidth returns the commonest number of cells. In a tie the later rows count, since
// titles come first. But a header of several cells is not taken for one column.
func usualWidth(records []record) int {
	counts, usual := map[int]int{}, len(records[0].cells)
	for _, r := range records {
		if width := len(r.cells); !r.isComment() {
			if counts[width]++; counts[width] >= counts[usual] {
				usual = width
			}
		}
	}
	if first := records[0]; len(first.cells) > 1 && counts[len(first.cells)] == counts[usual] && usual == 1 {
		return len(first.cells)
	}
	return usual
}

// headerOf returns the index of the header, or of the first row if there is none. A record
// above it must be plainly unlike a row, or a bad first row could be lost as a title.
func headerOf(records []record, width int) int {
	first := max(0, slices.IndexFunc(records, func(r record) bool { return !r.isComment() }))
	for i := first; i < min(len(records)-1, mostTitles); i++ {
		r, next := records[i], records[i+1]
		switch {
		case width == 1 && !r.isValues() && (r.isComment() || next.place > r.place+1 || strings.HasPrefix(r.cells[0], "sep=")) && !next.isValues():
			first = i + 1
		case width == 1 || r.isValues():
			return first
		case len(r.cells) == width && r.numbers() == 0 && (r.filled() > 1 || r.cells[0] == "" && next.numbers() > 0) && !r.isComment():
			return i
		case len(r.cells) == width && r.filled() > 1 && !r.isComment():
			return first
		case len(r.cells) == width-1 && len(r.cells) > 1 && r.numbers() == 0 && len(next.cells) == width && next.numbers() > 0:
			return i
		}
	}
	return first
}

func areNumbered(rows []record) bool {
	for i, r := range rows {
		if r.cells[0] != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// spacesGroupDigits reports whether each record would also read as one number, as in 12 345.
func spacesGroupDigits(records []record) bool {
	return !slices.ContainsFunc(records, func(r record) bool { return !IsNumber(strings.Join(r.cells, " ")) })
}

// fill reads the records from the form's start.
func (t *Table) fill(f form, records iter.Seq2[record, error]) error {
	if f.titles > 0 {
		t.note("%s: what is above %s %d was taken for a title", t.Source, t.unit, f.start)
	}
	for r, err := range records {
		switch {
		case err != nil:
			return err
		case r.place < f.start:
			continue
		case t.Header == nil:
			if err := t.name(f, r); err != nil {
				return err
			} else if !f.unnamed {
				continue
			}
		}
		if err := t.addRecord(f, r); err != nil {
			return err
		}
	}
	return nil
}

// name makes the columns from the first record.
func (t *Table) name(f form, r record) error {
	names := r.cells
	switch t.Unnamed = f.unnamed; {
	case f.list:
		names = []string{"1"}
	case f.unnamed:
		names = nil
		for j := range max(f.width, len(r.cells)) {
			names = append(names, strconv.Itoa(j+1))
		}
	case f.rowNames:
		names = append([]string{""}, names...)
	}
	for _, name := range names {
		if err := t.addColumn(name); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) addRecord(f form, r record) error {
	width := len(t.Header)
	switch {
	case f.list:
		for _, cell := range r.trimmed() {
			if err := t.addRow([]string{cell}, r.place); err != nil {
				return err
			}
		}
		return nil
	case r.isComment() && r.numbers() == 0:
		return nil
	case len(r.cells) < width && (t.unit == "row" || strings.Join(t.Header[len(r.cells):], "") == ""):
		r.cells = append(r.cells, make([]string, width-len(r.cells))...)
	case len(r.cells) < width, len(r.trimmed()) > width && t.unit != "row":
		return core.Refuse("%s: the row has %d cells and the header %d. If a cell holds the delimiter, as in 1,5 or 1,000, put it in quotes; "+
			"if the header is not on %s %d, give the lines above it with --skip", t.at(r.place), len(r.cells), width, t.unit, f.start)
	}
	return t.addRow(r.cells[:width], r.place)
}
