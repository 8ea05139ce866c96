package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// The size of a sheet.
const mostRows, mostColumns = 1 << 20, 1 << 14

// Kind is what a cell holds.
type Kind int

// The kinds. A date is text, in the form of ISO 8601.
const (
	Text     Kind = iota
	Number        // as it is stored, and not as it is rounded for show
	Unsolved      // a formula with no stored value
)

// Cell is a cell that is not empty. Columns count from 0.
type Cell struct {
	Column int
	Kind   Kind
	Text   string
}

// Row is a row that is not empty. Rows count from 1.
type Row struct {
	Number int
	Hidden bool
	Cells  []Cell
}

// Range is a block of cells, its ends included.
type Range struct{ Top, Left, Bottom, Right int }

var errStop = errors.New("no more rows are wanted")

// Rows returns the rows of a sheet. After the last, it has added the merged ranges to a list.
func (b *Book) Rows(sheet Sheet, merged *[]Range) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var row Row
		column, size := 0, 0
		err := b.walk(sheet.part, func(p *parser, e xml.StartElement) (err error) {
			switch e.Name.Local {
			case "row":
				if row.Cells != nil && !yield(row, nil) {
					return errStop
				}
				previous := row.Number
				row, column, size = Row{Number: previous + 1, Hidden: isSet(e, "hidden")}, -1, 0
				if given := attribute(e, "r"); given != "" {
					row.Number, _ = strconv.Atoi(given) // 0 is refused
				}
				if row.Number <= previous || row.Number > mostRows {
					return fmt.Errorf("the row after row %d is out of order, or past the last that a sheet may have", previous)
				}
			case "c":
				var cell Cell
				if cell, err = b.cell(p, e, column); cell.Text != "" || cell.Kind == Unsolved {
					row.Cells = append(row.Cells, cell)
				}
				if column, size = cell.Column, size+len(cell.Text); size > 4*mostToken {
					return ErrLongCell
				}
			case "mergeCell":
				from, to, _ := strings.Cut(attribute(e, "ref"), ":")
				var r Range
				r.Top, r.Left = position(from)
				r.Bottom, r.Right = position(cmp.Or(to, from))
				*merged = append(*merged, r)
				return tooMany(len(*merged))
			}
			return err
		})
		if !errors.Is(err, errStop) && (err != nil || row.Cells != nil) {
			yield(row, err)
		}
	}
}

// cell reads the one that has just opened.
func (b *Book) cell(p *parser, e xml.StartElement, previous int) (Cell, error) {
	cell, name, kind := Cell{Column: previous + 1}, attribute(e, "r"), attribute(e, "t")
	if name != "" {
		_, cell.Column = position(name)
	}
	if cell.Column <= previous || cell.Column >= mostColumns {
		return Cell{}, fmt.Errorf("the cell %.20q is out of order", name)
	}
	c, err := p.content()
	switch cell.Text = c.text; {
	case err != nil:
		return Cell{}, err
	case c.formula && (c.text == "" && (kind != "str" || !c.value) || c.text == "0" && b.stale):
		cell.Kind = Unsolved
	case c.text == "":
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || i < 0 || i >= len(b.strings) {
			return Cell{}, fmt.Errorf("the text of cell %.20s is lost", name)
		}
		cell.Text = b.strings[i]
	case kind == "" || kind == "n":
		style, _ := strconv.Atoi(attribute(e, "s")) // 0 if it has none
		b.number(&cell, style >= 0 && style < len(b.dates) && b.dates[style])
	}
	return cell, nil
}

func (b *Book) number(cell *Cell, isDate bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(cell.Text), 64)
	switch {
	case err != nil: // it stays text, which is refused if it is read as a number
	case isDate:
		cell.Text = b.date(x)
	case len(cell.Text) > 16 && strings.Contains(cell.Text, ".") && -1e6 < x && x < 1e6: // Excel stores 1.1 as 1.1000000000000001
		cell.Kind, cell.Text = Number, strconv.FormatFloat(x, 'g', -1, 64)
	default:
		cell.Kind = Number
	}
}

// position reads a cell's name, such as B7.
func position(name string) (row, column int) {
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range name[:len(name)-len(digits)] {
		column = min(26*column+int(letter-'A')+1, mostColumns+1)
	}
	row, _ = strconv.Atoi(digits) // 0 is no row's
	return row, column - 1
}
