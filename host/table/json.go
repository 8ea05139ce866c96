package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"

	"github.com/fidhost/fidhost/core"
)

var isJSON = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null)\s*(,|\]\s*$)))`).Match

// readJSON reads a list of records or of numbers, records one after another, an object that
// holds such a list, or an object of columns.
func (t *Table) readJSON(r io.Reader) error {
	t.unit = "record"
	in := &jsonRows{Table: t, index: map[string]int{}}
	decoder := json.NewDecoder(r)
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
	index   map[string]int // of each key's column
	records int
}

type field struct {
	key   string
	value json.RawMessage
}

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
	fields, err := fieldsOf(decoder)
	if err != nil {
		return err
	}
	lists := slices.DeleteFunc(slices.Clone(fields), func(f field) bool { return f.value[0] != '[' })
	switch alone := first && !decoder.More(); {
	case alone && len(lists) == 1 && bytes.HasPrefix(bytes.TrimSpace(lists[0].value[1:]), []byte("{")):
		return in.value(json.NewDecoder(bytes.NewReader(lists[0].value)), true)
	case alone && len(lists) > 0:
		return in.fromColumns(lists)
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
			fields, err = fieldsOf(decoder)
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
func fieldsOf(decoder *json.Decoder) (fields []field, err error) {
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		var f field
		f.key, _ = token.(string) // the decoder allows no other key
		if err := decoder.Decode(&f.value); err != nil {
			return nil, err
		}
		fields = append(fields, f)
	}
	_, err = decoder.Token()
	return fields, err
}

func (in *jsonRows) fromColumns(lists []field) error {
	columns := make([][]json.RawMessage, len(lists))
	for j, list := range lists {
		if err := json.Unmarshal(list.value, &columns[j]); err != nil {
			return err
		}
		if len(columns[j]) != len(columns[0]) {
			return core.Refuse("%s: %.60q has %d values and %.60q has %d; give each column a value for every row", in.Source, lists[0].key, len(columns[0]), list.key, len(columns[j]))
		}
	}
	for i := range columns[0] {
		for j := range lists {
			lists[j].value = columns[j][i]
		}
		if err := in.add(lists); err != nil {
			return err
		}
	}
	return nil
}

// add adds a record. A key that it lacks is an empty cell, and null is a missing value.
func (in *jsonRows) add(fields []field) error {
	in.records++
	for _, f := range fields {
		if _, known := in.index[f.key]; !known {
			in.index[f.key] = len(in.Header)
			if err := in.addColumn(f.key); err != nil {
				return err
			}
		}
	}
	cells, seen := make([]string, len(in.Header)), make([]bool, len(in.Header))
	for _, f := range fields {
		j := in.index[f.key]
		if seen[j] {
			return core.Refuse("%s has the key %.60q twice; remove one", in.at(in.records), f.key)
		}
		if seen[j], cells[j] = true, string(f.value); f.value[0] == '"' {
			if err := json.Unmarshal([]byte(in.clean(cells[j])), &cells[j]); err != nil {
				return err
			}
		}
	}
	if r := in.newRecord(cells, in.records); r.filled() > 0 {
		return in.addRow(r.cells, r.place)
	}
	return nil
}
