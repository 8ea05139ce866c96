package table

import (
	"slices"
	"strconv"
	"strings"
)

const (
	sampleRecords = 200
	mostTitles    = 40
)

// form is how a table lies among a file's records.
type form struct {
	start    int  // the place of the header, or else of the first row
	titles   int  // how many records are above that
	width    int  // of most rows
	unnamed  bool // there is no header
	list     bool // and all the cells are one column
	rowNames bool // each row starts with a name that the header lacks, as R writes them

	subheader subheader
}

// formOf finds the form from a file's first records. A workbook has no delimiter or sample.
func formOf(records []record, delimiter byte, sample []byte) form {
	if len(records) == 0 {
		return form{start: 1 << 30}
	}
	records = withoutNotes(records)
	f := form{width: usualWidth(records)}
	if f.titles = headerOf(records, f.width); titlesGroups(records[f.titles:], f.width) {
		f.titles++
	}
	header, rows := records[f.titles], records[f.titles+1:]
	f.start, f.unnamed = header.place, header.isValues() && (header.cells[0] != "" || !areNamed(rows))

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
	if s := subheaderOf(rows, f.width); !f.list && (s.isNames || !f.unnamed) {
		f.subheader = s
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
	for i := max(first-1, 0); i < min(len(records)-1, first+mostTitles); i++ {
		r, next := records[i], records[i+1]
		switch {
		case r.isComment() && width > 1 && r.numbers() == 0 && len(r.names(width)) == width && len(next.cells) == width && next.numbers() > 0:
			return i // with no other header, a comment that has a name for each column is one
		case i < first:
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

// areNamed reports whether rows start with their names or numbers, so that a header over them may be of years.
func areNamed(rows []record) bool {
	return len(rows) > 1 && (areNumbered(rows) || !slices.ContainsFunc(rows, func(r record) bool { return IsMissing(r.cells[0]) || IsNumber(r.cells[0]) }))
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
