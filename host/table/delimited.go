package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// sampleBytes is how much of a file is looked at to find its form.
const sampleBytes = 4 << 20

// noDelimiter reads each line as one cell.
const noDelimiter = '\x1f'

// readDelimited reads text with a row on each line.
func (t *Table) readDelimited(text *bufio.Reader, skip int) error {
	sample, _ := text.Peek(sampleBytes) // the caller has seen any error
	delimiter, form := sniff(sample, skip)
	t.semicolon = delimiter == ';'
	if delimiter == ',' && t.decimal == Comma && form.unnamed && form.width == 2 {
		delimiter, form.width = noDelimiter, 1
	}
	return t.fill(form, t.records(text, delimiter, form.start-1))
}

// sniff returns the first delimiter that cuts most lines into several cells. A comma comes
// late, since it may also be within numbers.
func sniff(sample []byte, skip int) (rune, form) {
	formBy := func(delimiter rune) form {
		var first []record
		for r, err := range new(Table).records(bytes.NewReader(sample), delimiter, skip) {
			if err == nil {
				first = append(first, record{slices.Clone(r.cells), r.place})
			}
			if len(first) == sampleRecords {
				break
			}
		}
		return formOf(first, delimiter, sample)
	}
	for _, delimiter := range "\t;|, " {
		if !bytes.ContainsRune(sample, delimiter) && delimiter != ' ' { // which also stands for a tab
			continue
		}
		if f := formBy(delimiter); f.width > 1 {
			return delimiter, f
		}
	}
	return noDelimiter, formBy(noDelimiter)
}

// records returns the rows below some lines that are not empty. It goes on after a line
// with a misplaced quote.
func (t *Table) records(text io.Reader, delimiter rune, skip int) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		guard := &limited{text, maxLine, core.Refuse("%s has a row, or a run of empty lines, of over %d MiB; look for a quote that is not closed", t.Source, maxLine>>20)}
		lines := bufio.NewReader(&unixText{Reader: guard, spaces: delimiter == ' '})
		for range skip {
			if _, err := lines.ReadString('\n'); err != nil {
				break // the next read finds it again
			}
		}
		reader := csv.NewReader(lines)
		reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
		for {
			cells, err := reader.Read()
			if parse, ok := errors.AsType[*csv.ParseError](err); ok {
				if !yield(record{}, core.Refuse("%s: %v; put quotes around the whole cell, and double any inside it", t.at(skip+parse.StartLine), parse.Err)) {
					return
				}
				continue
			}
			if err != nil {
				if err != io.EOF {
					yield(record{}, err)
				}
				return
			}
			line, _ := reader.FieldPos(0)
			r := t.newRecord(cells, skip+line)
			if delimiter == ' ' {
				r.cells = r.trimmed()
			}
			if r.filled() > 0 {
				if guard.left = maxLine; !yield(r, nil) {
					return
				}
			}
		}
	}
}

// unixText makes every line end a line feed, and if asked makes tabs spaces.
type unixText struct {
	io.Reader
	spaces  bool
	afterCR bool
}

func (u *unixText) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if !u.spaces && !u.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := p[:0]
	for _, b := range p[:n] {
		switch {
		case b == '\r':
			kept = append(kept, '\n')
		case b == '\t' && u.spaces:
			kept = append(kept, ' ')
		case b != '\n' || !u.afterCR:
			kept = append(kept, b)
		}
		u.afterCR = b == '\r'
	}
	return len(kept), err
}

// quotesFirstCell reports whether a sample has a line that starts with a cell in quotes.
func quotesFirstCell(sample []byte, r record) bool {
	return strings.Contains(string(sample[:min(len(sample), 1<<16)]), "\n\""+r.cells[0]+`"`)
}
