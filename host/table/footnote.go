package table

import (
	"regexp"
	"slices"
	"strings"
)

// mostNotes is how many records may be passed over below a table.
const mostNotes = 200

var (
	// isNoteHeading matches a start that no label has.
	isNoteHeading = regexp.MustCompile(`(?i)^((data )?sources?|(foot)?notes?|n\.?b\.?|key|legend|abbreviations?|quellen?|anmerkung(en)?|hinweise?|fuentes?|font[ei]|notas?|bron|remarques?|источник|примечание|出典|注|资料来源)\s*[:：]`).MatchString

	// isNoteMark matches the ways in which other notes start.
	isNoteMark = regexp.MustCompile(`^([*†‡§¹²³⁴©※]+|[(\[]?[a-z\d][)\]] |\d\. |[\pL ]{2,}: ).*\pL\pL`).MatchString
)

// text returns a record's first cell that is not empty.
func (r record) text() string {
	return r.cells[max(0, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))]
}

// hasValue reports whether a record has a number, or says that one is missing.
func (r record) hasValue() bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool {
		return cell != "" && IsMissing(cell) || IsNumber(cell) || Unreadable(cell) != ""
	})
}

// startsNotes reports whether a record could be the first of some notes below a table. It must be
// plainly unlike a row, or a last value such as "not detected" could be lost.
func (r record) startsNotes(width int, apart, belowNumbers bool) bool {
	text := r.text()
	if len(text) < 4 || isDigit(text[0]) && IsNumber(text) {
		return text == "```" // which ends a table that was copied from Markdown
	}
	if r.hasValue() {
		return strings.ContainsAny(text, ":：") && isNoteHeading(text)
	}
	words, alone := len(strings.Fields(strings.Join(r.cells, " "))), width > 1 && r.filled() == 1
	switch {
	case !belowNumbers:
		return isNoteHeading(text) || alone && apart && words > 1
	case alone:
		return apart || words > 2 || isNoteMark(text) || isNoteHeading(text)
	}
	return apart && words > 2 || words > 1 && isNoteMark(text) || isNoteHeading(text)
}

// continuesNotes reports whether a record below a note is one too.
func (r record) continuesNotes(width int) bool {
	return !r.hasValue() && (width > 1 || len(strings.Fields(r.text())) > 1) || isNoteHeading(r.text()) ||
		len(r.cells) != width && !IsNumber(r.text()) && len(strings.Fields(r.text())) > 1
}

// withoutNotes returns a file's first records, less any at the end that would mislead on its form.
func withoutNotes(records []record) []record {
	for end := len(records); end > 1; end-- {
		if last := records[end-1]; last.hasValue() && !isNoteHeading(last.text()) {
			return records[:end]
		}
	}
	return records
}
