package input

import (
	"errors"
	"math"
	"regexp"
	"strings"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/internal/short"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// wanted is a column of a table, and how to read it.
type wanted struct {
	column int
	kind   core.Kind
	label  string // what messages call it
	advice string // what else a message should suggest
	sparse bool   // an empty cell is not missing

	released bool // its cells are gone, and were all numbers
}

// reader holds cells to their kinds.
type reader struct {
	*table.Table
	missing codes
	decimal table.Decimal
	rows    []int32 // those to read
	remedy  string  // for a missing value

	parsers map[int]parser // of the columns that are not read by their kind
}

// newReader is for all the rows.
func newReader(t *table.Table, missing []string) reader {
	r := reader{Table: t, missing: newCodes(missing), rows: make([]int32, t.Len()), remedy: "give it, or remove the row"}
	for row := range r.rows {
		r.rows[row] = int32(row)
	}
	return r
}

// settleDecimal finds the mark of those of some columns that are numbers. The usual one may be empty.
func (r *reader) settleDecimal(columns []wanted, usual table.Decimal) (err error) {
	var numeric []table.Numeric
	for _, w := range columns {
		if w.kind != core.Text {
			numeric = append(numeric, table.Numeric{Column: w.column, Whole: w.kind == core.Count})
		}
	}
	r.decimal, err = r.DecimalOr(usual, numeric...)
	return err
}

func (r reader) markOf(row, column int) table.Decimal {
	if r.decimal == table.Comma && !r.IsStored(row, column) {
		return table.Comma
	}
	return table.Point
}

func (r reader) isMissing(row, column int) bool {
	cell := r.Cell(row, column)
	_, isText := r.Levels(column)
	return table.IsMissing(cell) && (!isText || cell == "") || r.missing.has(cell, r.markOf(row, column))
}

// lacks is like isMissing for a column of some kind. Only among labels can a file say that NA is one.
func (r reader) lacks(row, column int, kind core.Kind) bool {
	return r.isMissing(row, column) || kind != core.Text && table.IsMissing(r.Cell(row, column))
}

func (r reader) parse(row, column int, kind core.Kind) (float64, error) {
	cell, mark := r.Cell(row, column), r.markOf(row, column)
	if r.missing.has(cell, mark) {
		cell = ""
	}
	if own := r.parsers[column]; own != nil {
		return own(cell, mark)
	}
	return parse(cell, kind, mark)
}

// parsed is a column in all the table's rows. A cell that is no number is NaN.
type parsed struct {
	values []float64
	faults int // the cells that are not of the kind wanted
}

// numbers parses a column, if it is not text.
func (r reader) numbers(w wanted) parsed {
	if w.kind == core.Text {
		return parsed{}
	}
	values, cells := make([]float64, r.Len()), 1
	usual := r.parsers[w.column] == nil && r.missing.texts == nil && r.decimal != table.Comma && w.kind != core.Indicator
	if r.parsers[w.column] != nil {
		cells = 0 // it may keep a record
	}
	var faults atomic.Int64
	inParts(len(values), cells, func(first, end int) {
		for row := first; row < end; row++ {
			x, ok := short.Number(r.Cell(row, w.column))
			if !usual || !ok || w.kind != core.Real && Check(x, w.kind) != nil {
				if x, ok = r.number(row, w); !ok {
					faults.Add(1)
				}
			}
			values[row] = x
		}
	})
	return parsed{values, int(faults.Load())}
}

// number reports whether a cell is of the kind wanted. If not, it may yet be a total or a mean.
func (r reader) number(row int, w wanted) (float64, bool) {
	x, err := r.parse(row, w.column, w.kind)
	if err == nil {
		return x, true
	}
	if x, err = r.parse(row, w.column, core.Real); err != nil {
		x = math.NaN()
	}
	return x, false
}

// read returns a column in the rows that are to be read.
func (r reader) read(w wanted, p parsed) (core.Column, error) {
	if w.kind == core.Text {
		texts, err := r.labels(w)
		return core.Column{Texts: texts}, err
	}
	for i := 0; p.faults > 0 && i < len(r.rows); i++ {
		if _, err := r.parse(int(r.rows[i]), w.column, w.kind); err != nil {
			return core.Column{}, r.refuse(int(r.rows[i]), w, err)
		}
	}
	if len(r.rows) < r.Len() {
		p.values = pick(p.values, r.rows, 0)
	}
	return core.Column{Numbers: p.values}, nil
}

var isDate = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{2,4}$|\d\d?:\d\d)`).MatchString

func (r reader) refuse(row int, w wanted, cause error) error {
	cell, remedy := r.Cell(row, w.column), "give "+w.kind.String()+", or remove the row"
	x, err := r.parse(row, w.column, core.Real)
	own, hasRemedy := remedyOf(cause)
	switch number, side := status.CutMark(cell); {
	case table.Unreadable(cell) != "":
		return core.Refuse("%s: %s %s", r.Place(row), w.label, table.Unreadable(cell))
	case errors.Is(cause, errMissing):
		remedy = r.remedy
	case hasRemedy:
		remedy = own
	case side != status.Exact && table.IsNumber(number):
		cause, remedy = errors.New("is censored"), "this column takes only exact numbers, and leaving out such rows would bias the result. Use a model of censored values; fidhost models lists them"
	case isDate(cell) || dates.Looks(cell) && !table.IsNumber(cell):
		cause, remedy = errors.New("is a date or a time of day"), "give a number, such as the days since a start, or for lifetimes the columns start and end. If a spreadsheet only shows it as a date, change the cell's format"
	case err == nil && (isCode(x) || x == -1), cell == "?" || cell == "-":
		remedy = "if it is a code for a missing value, say so with --missing " + cell
	}
	return core.Refuse("%s: %s (%.40q) %v; %s%s", r.Place(row), w.label, cell, cause, remedy, w.advice)
}

// labels refuses a missing label, and two that were surely meant to be one.
func (r reader) labels(w wanted) ([]string, error) {
	texts, seen, spellings := make([]string, len(r.rows)), map[string]bool{}, map[string]string{}
	for i, row := range r.rows {
		cell := r.Cell(int(row), w.column)
		if texts[i] = cell; seen[cell] {
			continue
		}
		if r.isMissing(int(row), w.column) || table.Unreadable(cell) != "" {
			return nil, r.refuse(int(row), w, errMissing)
		}
		folded := foldLabel(cell)
		if other, ok := spellings[folded]; ok {
			return nil, core.Refuse("%s: %s has both %+.60q and %+.60q; spell them alike, or tell them apart", r.Place(int(row)), w.label, other, cell)
		}
		seen[cell], spellings[folded] = true, cell
	}
	return texts, nil
}

// foldLabel is the same for labels that differ only in case or spacing.
func foldLabel(cell string) string {
	return strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(cell))), " "), ".")
}
