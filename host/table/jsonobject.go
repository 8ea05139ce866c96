package table

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// object reads a file that is one object. That may hold a list of records, a list for each column,
// or a frame in any of the ways that pandas saves one. Otherwise it is one record.
func (in *jsonRows) object(fields []field) error {
	starting := func(mark byte) []field {
		return slices.DeleteFunc(slices.Clone(fields), func(f field) bool { return f.value[0] != mark })
	}
	numbered := len(fields) > 0 && !slices.ContainsFunc(fields, func(f field) bool { _, rest := cutDigits(f.key); return rest != "" || f.key == "" })
	lists, objects := starting('['), starting('{')
	names, rows := valueOf(lists, "columns"), valueOf(lists, "data")
	switch {
	case names != nil && opensWith(rows, '['):
		return in.fromRows(names, rows)
	case len(lists) == 1 && opensWith(lists[0].value, '{'):
		return in.value(decoderOf(lists[0].value), true)
	case len(lists) > 0:
		return in.fromColumns(lists)
	case numbered && len(objects) == len(fields) && !isKeyedByNumber(objects[0].value):
		return in.each(objects, func(f field) error { return in.value(decoderOf(f.value), false) })
	case len(objects) > 0 && len(objects) == len(fields):
		return in.fromColumns(objects)
	case numbered && len(objects) == 0: // a series
		in.Unnamed = true
		return in.each(fields, func(f field) error { return in.add([]field{{"1", f.value}}) })
	}
	return in.add(fields)
}

func (*jsonRows) each(fields []field, read func(field) error) (err error) {
	for i := 0; i < len(fields) && err == nil; i++ {
		err = read(fields[i])
	}
	return err
}

func valueOf(fields []field, key string) json.RawMessage {
	if i := slices.IndexFunc(fields, func(f field) bool { return f.key == key }); i >= 0 {
		return fields[i].value
	}
	return nil
}

// opensWith reports whether the first item of a list starts with a mark.
func opensWith(list json.RawMessage, mark byte) bool {
	return list != nil && bytes.TrimSpace(list[1:])[0] == mark
}

func isKeyedByNumber(object json.RawMessage) bool {
	return opensWith(object, '"') && isDigit(bytes.TrimSpace(object[1:])[1])
}

// items returns a decoder of the items of a list or an object that is known to be well formed.
func items(value json.RawMessage) *json.Decoder {
	decoder := decoderOf(value)
	_, _ = decoder.Token()
	return decoder
}

// fromRows reads a list of the columns' names, and a list for each row.
func (in *jsonRows) fromRows(names, rows json.RawMessage) error {
	var fields []field
	for decoder := items(names); decoder.More() && len(fields) <= maxColumns; {
		name, err := nextField(decoder, false)
		if err != nil {
			return err
		}
		if json.Unmarshal(name.value, &name.key) != nil {
			name.key = string(name.value)
		}
		fields = append(fields, name)
	}
	for decoder := items(rows); decoder.More(); {
		row, err := nextField(decoder, false)
		cells, j := items(row.value), 0
		for ; err == nil && j < len(fields) && cells.More(); j++ {
			err = cells.Decode(&fields[j].value)
		}
		if err == nil && (j < len(fields) || cells.More()) {
			err = core.Refuse("%s does not have one value for each of the %d columns; write a missing one as null", in.at(in.records+1), len(fields))
		}
		if err == nil {
			err = in.add(fields)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fromColumns reads a list or an object for each column. An object's keys name the rows.
func (in *jsonRows) fromColumns(columns []field) error {
	if len(columns) > maxColumns {
		return in.tooLarge()
	}
	keyed, decoders := columns[0].value[0] == '{', make([]*json.Decoder, len(columns))
	for j, c := range columns {
		decoders[j] = items(c.value)
	}
	fields := make([]field, len(columns), len(columns)+1)
	for slices.ContainsFunc(decoders, (*json.Decoder).More) {
		var name string
		for j, decoder := range decoders {
			if !decoder.More() {
				return core.Refuse("%s: %.60q has only %d values, and another column has more; give each column a value for every row", in.Source, columns[j].key, in.records)
			}
			f, err := nextField(decoder, keyed)
			if err != nil {
				return err
			}
			if j > 0 && f.key != name {
				return core.Refuse("%s: %.60q has the row %.60q where %.60q has %.60q; give each column the same rows in the same order", in.Source, columns[j].key, f.key, columns[0].key, name)
			}
			name, fields[j] = f.key, field{columns[j].key, f.value}
		}
		row := fields
		if keyed && valueOf(columns, "") == nil {
			quoted, _ := json.Marshal(name) // any string can be
			row = append(row, field{"", quoted})
		}
		if err := in.add(row); err != nil {
			return err
		}
	}
	return nil
}
