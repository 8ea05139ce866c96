package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// The texts that stand for a cell which is neither empty nor readable.
const (
	unsolved = "<formula>"
	merged   = "<merged>"
	nested   = "<list>"
)

// Unreadable says why a cell cannot be used, and what to do. It returns "" for one that can.
func Unreadable(cell string) string {
	switch cell {
	case unsolved:
		return "is a formula with no stored value; open the workbook in a spreadsheet, recalculate it and save it"
	case merged:
		return "is covered by a merged cell; unmerge it, and give each cell its own value"
	case nested:
		return "is a list or a record; give each row one value"
	}
	return ""
}

// Normal returns text as a table holds it, in which an accent is always written one way.
func Normal(text string) string { return norm.NFC.String(text) }

// clean decodes and trims a cell.
func (t *Table) clean(cell string) string {
	for i := range len(cell) {
		if cell[i] < utf8.RuneSelf {
			continue
		}
		if !utf8.ValidString(cell) {
			t.note("%s is not UTF-8, so its text was read as Windows-1252", t.Source)
			cell, _ = charmap.Windows1252.NewDecoder().String(cell) // every byte has a meaning
		}
		return trim(Normal(cell))
	}
	return trim(cell)
}

// trim also removes invisible marks, and the Ctrl-Z with which DOS ends a file.
func trim(cell string) string {
	if n := len(cell); n == 0 || isVisible(cell[0]) && isVisible(cell[n-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == 0x1a || r > 0xa0 && unicode.Is(unicode.Cf, r) })
}

func isVisible(b byte) bool { return ' ' < b && b < utf8.RuneSelf }
