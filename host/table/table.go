// Package table reads a data file into columns of text. What the cells mean is
// for a model to say.
package table

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fidhost/fidhost/core"
)

// Table is the content of a data file.
type Table struct {
	Source  string     // what messages call the file
	Header  []string   // the columns' names
	Columns [][]string // Columns[j][i] is row i of column j
	Lines   []int      // the line of the file on which each row starts
}

// Read reads comma-separated values with one header line. It honours a
// byte-order mark, trims the space around cells, and skips empty rows. A fault
// in the file is a [core.InputError].
func Read(r io.Reader, source string) (*Table, error) {
	reader := csv.NewReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	reader.FieldsPerRecord, reader.TrimLeadingSpace, reader.ReuseRecord = -1, true, true

	t := &Table{Source: source}
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, core.Refuse("%s line %d, character %d: %v; save the file as CSV with commas between its columns",
				source, parse.Line, parse.Column, parse.Err)
		}
		if err != nil {
			return nil, core.Refuse("cannot read %s: %v", source, err)
		}
		line, _ := reader.FieldPos(0)
		if err := t.add(record, line); err != nil {
			return nil, err
		}
	}
	switch {
	case t.Header == nil:
		return nil, core.Refuse("%s is empty; it needs a header line that names the columns, and a line for each row", source)
	case len(t.Lines) == 0:
		return nil, core.Refuse("%s has a header (%q) but no rows; add the data below it", source, strings.Join(t.Header, ","))
	}
	return t, nil
}

func (t *Table) add(record []string, line int) error {
	for j := range record {
		record[j] = strings.TrimSpace(record[j])
	}
	switch {
	case !slices.ContainsFunc(record, func(cell string) bool { return cell != "" }):
		return nil
	case t.Header == nil:
		t.Header, t.Columns = slices.Clone(record), make([][]string, len(record))
		return t.checkHeader(line)
	case len(record) != len(t.Header):
		return core.Refuse("%s line %d: the row has %d cells and the header %d; the header must be the first line, "+
			"and numbers need a decimal point and no thousands separator", t.Source, line, len(record), len(t.Header))
	}
	for j, cell := range record {
		t.Columns[j] = append(t.Columns[j], cell)
	}
	t.Lines = append(t.Lines, line)
	return nil
}

// checkHeader names the cause when the file is not CSV at all.
func (t *Table) checkHeader(line int) error {
	header, cause := strings.Join(t.Header, ","), ""
	switch {
	case strings.HasPrefix(header, "PK\x03\x04"):
		cause = "it is a spreadsheet or a zip archive"
	case strings.HasPrefix(header, "\x1f\x8b"):
		cause = "it is compressed"
	case strings.Contains(header, "\x00"):
		cause = "it is binary, or UTF-16 with no byte-order mark"
	case strings.Contains(header, "\r"):
		cause = "its lines end in carriage returns alone"
	case len(t.Header) == 1 && strings.Contains(header, ";"):
		cause = "its columns are separated by semicolons"
	case len(t.Header) == 1 && strings.Contains(header, "\t"):
		cause = "its columns are separated by tabs"
	default:
		return nil
	}
	return core.Refuse("%s line %d: cannot read the file, since %s; save it as UTF-8 CSV with commas between its columns", t.Source, line, cause)
}
