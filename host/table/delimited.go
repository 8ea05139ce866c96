package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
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
	delimiter := sniff(sample, skip)
	first, _ := firstRecords(sample, splitter{delimiter: delimiter}, skip)
	form := formOf(first, delimiter, sample)
	t.semicolon = delimiter == ';'
	if delimiter == ',' && t.decimal == Comma && form.unnamed && form.width == 2 {
		delimiter, form.width = noDelimiter, 1
	}
	return t.loading(func() error { return t.fill(form, t.records(text, splitter{delimiter: delimiter}, form.start-1)) })
}

// sniff returns the first delimiter that cuts most lines into several cells. A comma comes
// late, since it may also be within numbers. A line counts only if its quotes suit the delimiter.
func sniff(sample []byte, skip int) byte {
	for _, delimiter := range []byte("\t;|, ") {
		if bytes.IndexByte(sample, delimiter) < 0 && delimiter != ' ' { // which also stands for a tab
			continue
		}
		first, faulty := firstRecords(sample, splitter{delimiter: delimiter, strict: true}, skip)
		if faulty <= len(first) && formOf(first, delimiter, sample).width > 1 {
			return delimiter
		}
	}
	return noDelimiter
}

// firstRecords also counts those whose quotes are misplaced.
func firstRecords(sample []byte, s splitter, skip int) (first []record, faulty int) {
	for r, err := range new(Table).records(bytes.NewReader(sample), s, skip) {
		if err == nil {
			first = append(first, r.clone())
		} else {
			faulty++
		}
		if len(first)+faulty == sampleRecords {
			break
		}
	}
	return first, faulty
}

// records returns the rows below some lines that are not empty. It goes on after a line
// with a misplaced quote.
func (t *Table) records(text io.Reader, s splitter, skip int) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		guard := &limited{text, maxLine, core.Refuse("%s has a row, or a run of empty lines, of over %d MiB; look for a quote that is not closed", t.Source, maxLine>>20)}
		s.lines = bufio.NewReaderSize(&unixText{Reader: guard, spaces: s.delimiter == ' '}, 1<<16)
		for s.line < skip {
			if _, err := s.readLine(); err != nil {
				break // the next read finds it again
			}
		}
		for {
			place := s.line + 1
			cells, err := s.next()
			switch {
			case err == nil:
			case errors.Is(err, errQuote):
				if !yield(record{}, core.Refuse("%s: %v; put quotes around the whole cell, and double any inside it", t.at(place), err)) {
					return
				}
				continue
			case errors.Is(err, io.EOF):
				return
			default:
				yield(record{}, err)
				return
			}
			r := record{cells: cells, place: place}
			if !s.isBare {
				r = t.newRecord(cells, place)
			}
			if s.delimiter == ' ' {
				r.cells = r.trimmed()
			}
			if len(r.trimmed()) > 0 {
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
