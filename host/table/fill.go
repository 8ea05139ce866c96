package table

import (
	"iter"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// fill reads the records from the form's start. It holds back any that look like notes, until a row follows.
func (t *Table) fill(f form, records iter.Seq2[record, error]) error {
	if f.titles > 0 {
		t.note("%s: what is above %s %d was taken for a title", t.Source, t.unit, f.start)
	}
	var notes []record
	numbers, size := false, 0 // whether a row has had a number, and the bytes of the notes
	for r, err := range records {
		switch {
		case err != nil:
			return err
		case r.place < f.start:
			continue
		case t.Header == nil:
			if err := t.name(f, r); err != nil {
				return err
			} else if !f.unnamed {
				continue
			}
		case r.place == f.subheader.place:
			if err := t.passOver(f.subheader, f.start); err != nil {
				return err
			}
			continue
		case r.isComment() && r.numbers() == 0 && !f.list:
			continue
		case len(notes) == mostNotes || size > maxCell || t.Len() == 0:
		case notes != nil && r.continuesNotes(len(t.Header)), notes == nil && r.startsNotes(len(t.Header), r.place > int(t.places[t.Len()-1])+1, numbers):
			notes, size = append(notes, r.clone()), size+len(strings.Join(r.cells, " "))
			continue
		}
		for _, held := range notes {
			if err := t.addRecord(f, held); err != nil {
				return err
			}
		}
		notes, size, numbers = nil, 0, numbers || t.Len() < sampleRecords && r.numbers() > 0
		if err := t.addRecord(f, r); err != nil {
			return err
		}
	}
	if notes != nil {
		t.note("%s (%.40q) and anything below it were taken for notes", t.at(notes[0].place), notes[0].text())
	}
	return nil
}

// name makes the columns from the first record.
func (t *Table) name(f form, r record) error {
	names := r.names(f.width)
	switch t.Unnamed = f.unnamed; {
	case f.list:
		names = []string{"1"}
	case f.unnamed:
		names = nil
		for j := range max(f.width, len(r.cells)) {
			names = append(names, strconv.Itoa(j+1))
		}
	case f.rowNames:
		names = append([]string{""}, names...)
	}
	for _, name := range names {
		if err := t.addColumn(name); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) addRecord(f form, r record) error {
	width := len(t.Header)
	switch {
	case f.list:
		for j := range r.trimmed() {
			if err := t.addRow(record{r.cells[j : j+1], r.stored[min(j, len(r.stored)):], r.place}); err != nil {
				return err
			}
		}
		return nil
	case len(r.cells) < width && (t.unit == "row" || strings.Join(t.Header[len(r.cells):], "") == ""):
		r.cells = append(r.cells, make([]string, width-len(r.cells))...)
	case len(r.cells) < width, len(r.trimmed()) > width && t.unit != "row":
		return core.Refuse("%s: the row has %d cells and the header %d. If a cell holds the delimiter, as in 1,5 or 1,000, put it in quotes; "+
			"if the header is not on %s %d, give the lines above it with --skip", t.at(r.place), len(r.cells), width, t.unit, f.start)
	}
	return t.addRow(r)
}
