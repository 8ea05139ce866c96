package table

import (
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/short"
	"github.com/fidhost/fidhost/host/internal/status"
)

// Decimal is the mark before a number's fraction. The other mark may group its thousands.
type Decimal string

// The marks. The zero value leaves the choice to the file.
const (
	Point Decimal = "point"
	Comma Decimal = "comma"
)

// IsMissing reports whether a cell says that it has no value.
func IsMissing(cell string) bool {
	if len(cell) > 4 || len(cell) > 0 && isDigit(cell[0]) {
		return false
	}
	switch strings.ToUpper(cell) {
	case "", ".", "NA", "N/A", "#N/A", "<NA>", "NAN", "NULL":
		return true
	}
	return false
}

// IsNumber reports whether a cell is a number under either mark.
func IsNumber(cell string) bool {
	_, ok := short.Number(cell)
	if !ok {
		_, ok = Point.Plain(cell)
	}
	if !ok {
		_, ok = Comma.Plain(cell)
	}
	return ok
}

// Plain rewrites a number as [strconv.ParseFloat] reads it, and reports whether the cell is
// one. Thousands may be grouped by the other mark, a space or an apostrophe.
func (d Decimal) Plain(cell string) (string, bool) {
	mark, other := ".", ","
	if d == Comma {
		mark, other = other, mark
	}
	sign, rest := cutSign(cell)
	if rest != "" && !isDigit(rest[0]) && (rest == "∞" || strings.EqualFold(rest, "inf") || strings.EqualFold(rest, "infinity")) {
		return sign + "Inf", true
	}
	whole, rest := cutDigits(rest)
	plain := d != Comma && len(sign)+len(whole)+len(rest) == len(cell)
	if rest != "" && rest[0] != mark[0] && whole != "" && len(whole) <= 3 && whole[0] != '0' {
		var groups string
		if groups, rest = cutGroups(rest, other); groups != "" {
			whole, plain = whole+groups, false
		}
	}
	var fraction, exponent string
	if after, ok := strings.CutPrefix(rest, mark); ok {
		fraction, rest = cutDigits(after)
	}
	if rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		exponentSign, after := cutSign(rest[1:])
		if digits, after := cutDigits(after); digits != "" && after == "" {
			exponent, plain, rest = "e"+exponentSign+digits, plain && len(rest) == 1+len(exponentSign)+len(digits), ""
		}
	}
	switch {
	case rest != "" || whole == "" && fraction == "":
		return "", false
	case plain:
		return cell, true
	}
	return sign + whole + "." + fraction + exponent, true
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func cutDigits(text string) (digits, rest string) {
	end := 0
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// cutSign also takes the minus sign and the dash of typeset text.
func cutSign(text string) (sign, rest string) {
	if text == "" || isDigit(text[0]) {
		return "", text
	}
	for _, minus := range []string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			return "-", rest
		}
	}
	rest = strings.TrimPrefix(text, "+")
	return text[:len(text)-len(rest)], rest
}

// cutGroups takes groups of digits that each follow one separator. The last has three, and
// the others three or, as in India, two.
func cutGroups(text, other string) (digits, rest string) {
	for _, separator := range []string{other, " ", "\u00a0", "\u202f", "\u2009", "'", "’"} {
		all, left, last := "", text, ""
		for strings.HasPrefix(left, separator) && (all == "" || len(last) == 3 || len(last) == 2 && separator == ",") {
			if last, left = cutDigits(left[len(separator):]); last == "" {
				break
			}
			all += last
		}
		if len(last) == 3 {
			return all, left
		}
	}
	return "", text
}

// Numeric is a column that is to be read as numbers.
type Numeric struct {
	Column int
	Whole  bool // its values should be whole numbers
}

// Decimal returns the mark of the text in some columns. One cell that reads under only one mark settles
// it. Without that, a cell such as 1,234 is refused unless its column or file leaves no doubt.
func (t *Table) Decimal(columns ...Numeric) (Decimal, error) { return t.DecimalOr("", columns...) }

// DecimalOr is like [Table.Decimal], but unless the usual mark is empty it takes that where no cell settles it.
func (t *Table) DecimalOr(usual Decimal, columns ...Numeric) (Decimal, error) {
	if t.decimal != "" {
		return t.decimal, nil
	}
	var point, comma, grouped, doubtful *spot
	var groupedUnder Decimal
	for _, c := range columns {
		if cells := t.columns[c.Column]; !cells.contains(',') && (point != nil || !cells.contains('.')) {
			continue
		}
		for row, cell := range t.Column(c.Column) {
			if !strings.ContainsAny(cell, ".,") || point != nil && !strings.Contains(cell, ",") || t.IsStored(row, c.Column) {
				continue
			}
			number, _ := status.CutMark(cell)
			_, byPoint := Point.Plain(number)
			_, byComma := Comma.Plain(number)
			switch hasComma := strings.Contains(cell, ","); {
			case byPoint && !byComma && point == nil:
				point = &spot{row, cell}
			case byComma && !byPoint && comma == nil:
				comma = &spot{row, cell}
			case !byPoint || !byComma || !hasComma && !t.semicolon:
			case c.Whole && !strings.HasSuffix(cell, "000") && grouped == nil:
				grouped, groupedUnder = &spot{row, cell}, map[bool]Decimal{true: Point, false: Comma}[hasComma]
			case doubtful == nil:
				doubtful = &spot{row, cell}
			}
		}
	}
	switch {
	case point != nil && comma != nil:
		return "", core.Refuse("%s has %q, with a decimal comma, and %s %d has %q, with a point; write all numbers one way", t.Place(comma.row), comma.cell, t.unit, t.places[point.row], point.cell)
	case comma != nil:
		return Comma, nil
	case point == nil && usual != "":
		return usual, nil
	case point == nil && grouped != nil:
		return groupedUnder, nil
	case point == nil && doubtful != nil:
		return "", core.Refuse("%s: the mark in %q could be a decimal one or a thousands separator; say which is the decimal mark with --decimal point or --decimal comma", t.Place(doubtful.row), doubtful.cell)
	}
	return Point, nil
}

type spot struct {
	row  int
	cell string
}
