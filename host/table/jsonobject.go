package table

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// object reads a file that is one object. That may hold a list of records, a list for each column,
// or a frame in any of the ways that pandas saves one. Otherwise it is one record.
func (in *jsonRows) object(value json.RawMessage) error {
	fields, err := in.fieldsOf(value, nil)
	if err != nil {
		return err
	}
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
		return in.each(lists[0].value, in.item)
	case len(lists) > 0:
		return in.fromColumns(lists)
	case numbered && (len(objects) == 0 || len(objects) == len(fields) && !isKeyedByNumber(objects[0].value)): // a series, or rows by number
		return in.each(value, in.item)
	case len(objects) > 0 && len(objects) == len(fields):
		return in.fromColumns(objects)
	}
	return in.add(fields)
}

func (*jsonRows) each(value json.RawMessage, read func(json.RawMessage) error) (err error) {
	for it := itemsOf(value); err == nil && it.more(); {
		err = read(it.next().value)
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

// fromRows reads a list of the columns' names, and a list for each row.
func (in *jsonRows) fromRows(names, rows json.RawMessage) error {
	columns, err := in.fieldsOf(names, nil)
	if err != nil {
		return err
	}
	return in.each(rows, func(row json.RawMessage) (err error) {
		if in.fields = in.fields[:0]; row[0] == '[' {
			in.fields, err = in.fieldsOf(row, in.fields)
		}
		if err != nil || len(in.fields) != len(columns) {
			return core.Refuse("%s does not have one value for each of the %d columns; write a missing one as null", in.at(in.records+1), len(columns))
		}
		for j, name := range columns {
			in.fields[j].key = unquote(name.value)
		}
		return in.add(in.fields)
	})
}

// fromColumns reads a list or an object for each column. An object's keys name the rows.
func (in *jsonRows) fromColumns(columns []field) error {
	cells := make([]*items, len(columns))
	for j, c := range columns {
		cells[j] = itemsOf(c.value)
	}
	for named := cells[0].keyed && valueOf(columns, "") == nil; slices.ContainsFunc(cells, (*items).more); {
		var name string
		in.fields = in.fields[:0]
		for j, it := range cells {
			if !it.more() {
				return core.Refuse("%s: %.60q ends after %d values, and another column goes on; give each column a value for every row", in.Source, columns[j].key, in.records)
			}
			f := it.next()
			if j > 0 && f.key != name {
				return core.Refuse("%s: %.60q has the row %.60q where %.60q has %.60q; give each column the same rows in the same order", in.Source, columns[j].key, f.key, columns[0].key, name)
			}
			name, in.fields = f.key, append(in.fields, field{columns[j].key, f.value})
		}
		if named {
			quoted, _ := json.Marshal(name) // any string can be
			in.fields = append(in.fields, field{"", quoted})
		}
		if err := in.add(in.fields); err != nil {
			return err
		}
	}
	return nil
}
