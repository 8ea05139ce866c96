package table

import (
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fidhost/fidhost/core"
)

// readWorkbook reads a sheet of an .xlsx file.
func (t *Table) readWorkbook(r io.Reader, options Options) (err error) {
	unreadable := func(cause any) error {
		return core.Refuse("cannot read %s as an .xlsx workbook (%v); if it is another kind of zip file, unpack it or save it as CSV", t.Source, cause)
	}
	defer func() {
		if cause := recover(); cause != nil { // the library trusts a workbook's own indices
			err = unreadable(cause)
		}
	}()
	book, err := excelize.OpenReader(r, excelize.Options{UnzipSizeLimit: maxBytes})
	if err != nil {
		return unreadable(err)
	}
	defer book.Close()
	if book.SheetCount == 0 {
		return unreadable("it has no sheet")
	}
	t.unit = "row"
	sheet, err := t.chooseSheet(book, options.Sheet)
	if err != nil {
		return err
	}

	// A sheet leaves out a row's last empty cells, and may have an empty margin.
	var first []record
	width := 0
	for r, err := range t.rowsOf(book, sheet, options.Skip) {
		if err != nil {
			return err
		}
		if first, width = append(first, r), max(width, len(r.cells)); len(first) == sampleRecords {
			break
		}
	}
	margin := width
	for _, r := range first {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	for i, r := range first {
		first[i].cells = append(r.cells, make([]string, width-len(r.cells))...)[margin:]
	}
	f := formOf(first, 0, nil)
	return t.fill(f, func(yield func(record, error) bool) {
		for r, err := range t.rowsOf(book, sheet, options.Skip) {
			if r.cells = r.cells[min(margin, len(r.cells)):]; (err != nil || len(r.cells) > 0) && !yield(r, err) {
				return
			}
		}
	})
}

// chooseSheet returns the sheet that the user named, or else the only visible one with data.
func (t *Table) chooseSheet(book *excelize.File, name string) (string, error) {
	sheets := book.GetSheetList()
	if name != "" {
		if i := slices.IndexFunc(sheets, func(sheet string) bool { return strings.EqualFold(sheet, name) }); i >= 0 {
			return sheets[i], nil
		}
		return "", core.Refuse("--sheet %s: %s has no such sheet, only %q", name, t.Source, sheets)
	}
	filled := slices.DeleteFunc(slices.Clone(sheets), func(sheet string) bool {
		for _, err := range t.rowsOf(book, sheet, 0) {
			visible, _ := book.GetSheetVisible(sheet) // the name is the workbook's own
			return !visible && err == nil
		}
		return true
	})
	if len(filled) > 1 {
		return "", core.Refuse("%s has data on the sheets %q; choose one with --sheet", t.Source, filled)
	}
	return append(filled, sheets[0])[0], nil
}

var dateLike = regexp.MustCompile(`(?i)\d[-/:]\d|\d\.\d+\.\d|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`)

// rowsOf returns a sheet's rows that are not empty. Numbers come as they are stored, and not
// as they are rounded for show. But a date is stored as a number too, so it comes as shown.
func (t *Table) rowsOf(book *excelize.File, sheet string, skip int) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		stored, err := book.Rows(sheet)
		if err != nil {
			yield(record{}, err)
			return
		}
		defer stored.Close()
		shown, _ := book.Rows(sheet) // as above
		defer shown.Close()
		for place := 1; stored.Next() && shown.Next(); place++ {
			cells, err := stored.Columns(excelize.Options{RawCellValue: true})
			texts, _ := shown.Columns() // as above
			for j := range min(len(cells), len(texts)) {
				if texts[j] != cells[j] && dateLike.MatchString(texts[j]) {
					cells[j] = texts[j]
				}
			}
			r := t.newRecord(cells, place)
			if r.cells = r.trimmed(); (err != nil || place > skip && len(r.cells) > 0) && !yield(r, err) {
				return
			}
		}
		if err := stored.Error(); err != nil {
			yield(record{}, err)
		}
	}
}
