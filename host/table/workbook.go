package table

import (
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table/internal/xlsx"
)

// sheet is a worksheet that is being read into a table.
type sheet struct {
	*Table
	book   *xlsx.Book
	chosen xlsx.Sheet
	skip   int
	margin int // empty columns on the left

	merged []xlsx.Range
	hidden int // rows
}

// readWorkbook reads a sheet of an .xlsx file.
func (t *Table) readWorkbook(file *io.SectionReader, options Options) (err error) {
	t.unit = "row"
	s := &sheet{Table: t, skip: options.Skip}
	if s.book, err = xlsx.Open(file, file.Size(), maxBytes); err != nil {
		return s.explain(err)
	}
	if s.chosen, err = s.choose(options.Sheet); err != nil {
		return err
	}
	f, err := s.form()
	if err != nil {
		return err
	}
	if err := t.fill(f, s.records()); err != nil {
		return err
	}
	if s.hidden > 0 {
		t.note("%s has %d hidden rows, which were read like the others", t.Source, s.hidden)
	}
	return s.unmerge()
}

func (s *sheet) explain(err error) error {
	switch {
	case errors.Is(err, xlsx.ErrNoWorkbook):
		return core.Refuse("cannot read %s as an .xlsx workbook; if it is an .ods or .xlsb workbook, or another kind of zip file, unpack it or save it as CSV", s.Source)
	case errors.Is(err, xlsx.ErrTooLarge):
		return core.Refuse("%s unpacks to more than can be read, which is %d GiB and 200 MiB of text; keep only the columns needed, or save it as CSV", s.Source, maxBytes>>30)
	case errors.Is(err, xlsx.ErrLongCell):
		return core.Refuse("%s: a cell is over %d bytes long; shorten or remove it", s.Source, maxCell)
	}
	return core.Refuse("%s is damaged, and cannot be read as an .xlsx workbook (%v); get a new copy, or open it in a spreadsheet and save it again", s.Source, err)
}

// choose returns the sheet that the user named, or else the only visible one with data.
func (s *sheet) choose(name string) (xlsx.Sheet, error) {
	candidates := s.book.Sheets
	if name != "" {
		if i := slices.IndexFunc(candidates, func(c xlsx.Sheet) bool { return strings.EqualFold(Normal(c.Name), Normal(name)) }); i >= 0 {
			return candidates[i], nil
		}
		return xlsx.Sheet{}, core.Refuse("--sheet %s: %s has no such sheet, only %q", name, s.Source, namesOf(candidates))
	}
	filled := slices.DeleteFunc(slices.Clone(candidates), func(c xlsx.Sheet) bool {
		for _, err := range s.book.Rows(c, new([]xlsx.Range)) {
			return c.Hidden && err == nil
		}
		return true
	})
	if len(filled) > 1 {
		return xlsx.Sheet{}, core.Refuse("%s has data on the sheets %q; choose one with --sheet", s.Source, namesOf(filled))
	}
	return append(filled, candidates[0])[0], nil
}

func namesOf(sheets []xlsx.Sheet) (names []string) {
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return names
}

// form also finds the margin. A sheet leaves out a row's last empty cells, so it pads them.
func (s *sheet) form() (form, error) {
	var first []record
	width, size := 0, 0
	for r, err := range s.records() {
		if err != nil {
			return form{}, err
		}
		first, width, size = append(first, r), max(width, len(r.cells)), size+len(strings.Join(r.cells, " "))
		if len(first) == sampleRecords || size > sampleBytes && len(first) > 2 {
			break
		}
	}
	s.margin = width
	for _, r := range first {
		s.margin = min(s.margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	for i, r := range first {
		first[i].cells = append(r.cells, make([]string, width-len(r.cells))...)[s.margin:]
	}
	return formOf(first, 0, nil), nil
}

// records returns the rows that are not empty, without the margin.
func (s *sheet) records() iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		s.merged, s.hidden = nil, 0
		for row, err := range s.book.Rows(s.chosen, &s.merged) {
			if err != nil {
				yield(record{}, s.explain(err))
				return
			}
			width := max(row.Cells[len(row.Cells)-1].Column+1-s.margin, 0)
			r := record{cells: make([]string, width), stored: make([]bool, width), place: row.Number}
			for _, cell := range row.Cells {
				if cell.Kind == xlsx.Unsolved {
					cell.Text = unsolved
				}
				if j := cell.Column - s.margin; j >= 0 {
					r.cells[j], r.stored[j] = s.clean(cell.Text), cell.Kind == xlsx.Number
				}
			}
			if r.cells = r.trimmed(); row.Number <= s.skip || len(r.cells) == 0 {
				continue
			}
			if row.Hidden {
				s.hidden++
			}
			if !yield(r, nil) {
				return
			}
		}
	}
}

// unmerge fills the cells that a merged one covers. A label over several rows is that of each. A
// number might be each row's or their total, so those cells are marked as unreadable.
func (s *sheet) unmerge() error {
	const most = 1 << 21
	covered, count := map[int]map[int]string{}, 0
	for _, r := range s.merged {
		top, found := slices.BinarySearch(s.places, int32(min(r.Top, maxRows)))
		left := r.Left - s.margin
		if !found || left < 0 || left >= len(s.columns) {
			continue // it is in a title, the header or a note
		}
		text := s.Cell(top, left)
		for j := left; text != "" && j <= min(r.Right-s.margin, len(s.columns)-1); j++ {
			if covered[j] == nil {
				covered[j] = map[int]string{}
			}
			for row := top; row < s.Len() && int(s.places[row]) <= r.Bottom; row++ {
				if count++; count > most {
					return core.Refuse("%s has over %d merged cells; unmerge them, and give each its value", s.Source, most)
				}
				if covered[j][row] = merged; j == left && (row == top || !IsNumber(text)) {
					covered[j][row] = text
				}
			}
		}
	}
	for j, texts := range covered {
		s.columns[j] = s.columns[j].with(texts, s.Len())
	}
	return nil
}
