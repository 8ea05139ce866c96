package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"

	"github.com/fidhost/fidhost/core"
)

var isJSON = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null)\s*(,|\]\s*$)))`).Match

// readJSON reads a list of records or of numbers, records one after another, or one object
// that holds a table.
func (t *Table) readJSON(r io.Reader) error {
	t.unit = "record"
	in := &jsonRows{Table: t, index: map[string]int{}}
	in.guard = limited{r, maxWhole, core.Refuse("%s has a JSON object of over %d MiB; save the rows as a list of records, or as CSV or Parquet", t.Source, maxWhole>>20)}
	decoder := json.NewDecoder(&in.guard)
	err := in.value(decoder, true)
	for err == nil && decoder.More() {
		err = in.value(decoder, false)
	}
	if err == nil {
		if _, err = decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		}
	}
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
}

type field struct {
	key   string
	value json.RawMessage
}

func decoderOf(value json.RawMessage) *json.Decoder { return json.NewDecoder(bytes.NewReader(value)) }

// value reads a list or an object at the top of the file.
func (in *jsonRows) value(decoder *json.Decoder, first bool) error {
	token, err := decoder.Token()
	switch {
	case err != nil:
		return err
	case token == json.Delim('[') && first:
		return in.list(decoder)
	case token != json.Delim('{'):
		return in.misshapen()
	}
	fields, err := in.fieldsOf(decoder)
	switch {
	case err != nil:
		return err
	case first && !decoder.More():
		return in.object(fields)
	}
	return in.add(fields)
}

func (in *jsonRows) misshapen() error {
	return core.Refuse(`%s is not an object; write the rows as in [{"x": 1.5}, {"x": 2}]`, in.at(in.records+1))
}

// list reads the items of a list that has been opened.
func (in *jsonRows) list(decoder *json.Decoder) error {
	decoder.UseNumber()
	for decoder.More() {
		token, err := decoder.Token()
		var fields []field
		switch _, nested := token.(json.Delim); {
		case err != nil:
		case token == json.Delim('{') && !in.Unnamed:
			fields, err = in.fieldsOf(decoder)
		case !nested && (in.Unnamed || in.records == 0):
			in.Unnamed, fields = true, []field{{key: "1"}}
			fields[0].value, err = json.Marshal(token)
		default:
			err = in.misshapen()
		}
		if err == nil {
			err = in.add(fields)
		}
		if err != nil {
			return err
		}
	}
	_, err := decoder.Token()
	return err
}

// fieldsOf reads an object that has been opened. A map would lose the order of its keys.
func (in *jsonRows) fieldsOf(decoder *json.Decoder) (fields []field, err error) {
	const most = 10 * maxColumns // they may be rows
	for decoder.More() {
		f, err := nextField(decoder, true)
		if err != nil {
			return nil, err
		}
		if fields = append(fields, f); len(fields) > most {
			return nil, core.Refuse("%s has a JSON object of over %d keys; save the rows as a list of records", in.Source, most)
		}
	}
	_, err = decoder.Token()
	return fields, err
}

// nextField reads the next item of an object, or of a list if it is not keyed.
func nextField(decoder *json.Decoder, keyed bool) (f field, err error) {
	if keyed {
		token, err := decoder.Token()
		if err != nil {
			return f, err
		}
		f.key, _ = token.(string) // the decoder allows no other key
	}
	return f, decoder.Decode(&f.value)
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
	width := len(in.Header)
	r, seen := record{make([]string, width), make([]bool, width), in.records}, make([]bool, width)
	for _, f := range fields {
		j := in.index[f.key]
		if seen[j] {
			return core.Refuse("%s has the key %.60q twice; remove one", in.at(in.records), f.key)
		}
		if seen[j], r.stored[j], r.cells[j] = true, f.value[0] != '"', in.clean(string(f.value)); !r.stored[j] {
			if err := json.Unmarshal([]byte(r.cells[j]), &r.cells[j]); err != nil {
				return err
			}
			r.cells[j] = in.clean(r.cells[j])
		}
	}
	if r.filled() > 0 {
		return in.addRow(r)
	}
	return nil
}
