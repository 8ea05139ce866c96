package table

import (
	"encoding/json"
	"errors"
	"io"
	"regexp"

	"github.com/fidhost/fidhost/core"
)

var isJSON = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null)\s*(,|\]\s*$)))`).Match

// readJSON reads a list of records or of numbers, records one after another, or one object
// that holds a table.
func (t *Table) readJSON(r io.Reader, isList bool) error {
	t.unit = "record"
	in := &jsonRows{Table: t, index: map[string]int{}}
	in.guard = limited{r, maxWhole, core.Refuse("%s has a JSON object of over %d MiB; save the rows as a list of records, or as CSV or Parquet", t.Source, maxWhole>>20)}
	err := in.read(json.NewDecoder(&in.guard), isList)
	if _, syntax := errors.AsType[*json.SyntaxError](err); syntax || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return core.Refuse(`%s: the JSON is broken or cut short (%v); write a missing value as null, and infinity as "Inf"`, t.at(in.records+1), err)
	}
	return err
}

type jsonRows struct {
	*Table
	guard   limited        // of what is read for one record
	index   map[string]int // of each key's column
	records int

	// These are kept from one record to the next, to save making them.
	fields []field
	row    record
	seen   []bool
}

// read takes the items of a list one at a time, so that the list may be of any length.
func (in *jsonRows) read(decoder *json.Decoder, isList bool) (err error) {
	if isList {
		_, err = decoder.Token()
	}
	var value json.RawMessage
	for err == nil && decoder.More() {
		switch err = decoder.Decode(&value); {
		case err != nil:
		case !isList && in.records == 0 && !decoder.More():
			err = in.object(value)
		case !isList && value[0] != '{':
			err = in.misshapen()
		default:
			err = in.item(value)
		}
	}
	if err == nil && isList {
		if _, err = decoder.Token(); err == nil {
			return in.read(decoder, false)
		}
	}
	if err != nil {
		return err
	}
	if _, err = decoder.Token(); errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (in *jsonRows) misshapen() error {
	return core.Refuse(`%s is not an object; write the rows as in [{"x": 1.5}, {"x": 2}]`, in.at(in.records+1))
}

// item adds an item of a list: a record, or a bare value.
func (in *jsonRows) item(value json.RawMessage) (err error) {
	switch {
	case value[0] == '{' && !in.Unnamed:
		if in.fields, err = in.fieldsOf(value, in.fields[:0]); err != nil {
			return err
		}
	case value[0] != '{' && value[0] != '[' && (in.Unnamed || in.records == 0):
		in.Unnamed, in.fields = true, append(in.fields[:0], field{"1", value})
	default:
		return in.misshapen()
	}
	return in.add(in.fields)
}

// fieldsOf appends the items of an object or a list. A map would lose the order of the keys.
func (in *jsonRows) fieldsOf(value json.RawMessage, fields []field) ([]field, error) {
	const most = 10 * maxColumns // they may be rows
	for it := itemsOf(value); it.more(); {
		if fields = append(fields, it.next()); len(fields) > most {
			return nil, core.Refuse("%s has a JSON object or row of over %d values; save the rows as a list of records", in.Source, most)
		}
	}
	return fields, nil
}

// add adds a record. A key that it lacks is an empty cell, and null is a missing value.
func (in *jsonRows) add(fields []field) error {
	in.records, in.guard.left = in.records+1, maxWhole
	for _, f := range fields {
		if _, known := in.index[f.key]; !known {
			in.index[f.key] = len(in.Header)
			if err := in.addColumn(f.key); err != nil {
				return err
			}
		}
	}
	if width := len(in.Header); width > len(in.seen) {
		in.row, in.seen = record{cells: make([]string, width), stored: make([]bool, width)}, make([]bool, width)
	}
	clear(in.row.cells)
	clear(in.seen)
	for _, f := range fields {
		j := in.index[f.key]
		if in.seen[j] {
			return core.Refuse("%s has the key %.60q twice; remove one", in.at(in.records), f.key)
		}
		in.seen[j], in.row.stored[j], in.row.cells[j] = true, f.value[0] != '"', in.clean(unquote(f.value))
	}
	if in.row.place = in.records; len(in.row.trimmed()) > 0 {
		return in.addRow(in.row)
	}
	return nil
}
