package input

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// codes are what the user says stands for a missing value. A number does so however it is written.
type codes struct {
	texts   []string
	numbers []float64
}

func newCodes(given []string) (c codes) {
	for _, code := range given {
		c.texts = append(c.texts, table.Normal(strings.TrimSpace(code)))
		for _, mark := range []table.Decimal{table.Point, table.Comma} {
			if x, err := parse(code, core.Real, mark); err == nil {
				c.numbers = append(c.numbers, x)
				break
			}
		}
	}
	return c
}

func (c codes) has(cell string, mark table.Decimal) bool {
	if c.numbers != nil {
		if x, err := parse(cell, core.Real, mark); err == nil {
			return slices.Contains(c.numbers, x)
		}
	}
	return slices.ContainsFunc(c.texts, func(code string) bool { return strings.EqualFold(code, cell) })
}

// dropMissing leaves out the rows in which a wanted value is missing, if the user asked for that.
func (c *Casting) dropMissing(r *reader, columns []wanted) error {
	var counts []string
	incomplete := map[int32]bool{}
	for _, w := range columns {
		count := 0
		for row := 0; row < r.Len() && w.kind != core.LeftEnd && w.kind != core.RightEnd && !w.sparse && !w.released; row++ {
			if r.lacks(row, w.column, w.kind) {
				incomplete[int32(row)], count = true, count+1
			} else if !c.choices.DropMissing {
				break // it is enough to know that the column is not empty
			}
		}
		if count == r.Len() {
			return core.Refuse("%s: %s is missing in every row; fill in that column, or read others with --col or --set", r.Source, w.label)
		} else if count > 0 {
			counts = append(counts, fmt.Sprintf("%s in %d", r.Header[w.column], count))
		}
	}
	if !c.choices.DropMissing || counts == nil {
		return nil
	}
	if r.rows = slices.DeleteFunc(r.rows, func(row int32) bool { return incomplete[row] }); len(r.rows) == 0 {
		return core.Refuse("%s: every row has a missing value (%s), so --drop-missing leaves none; read fewer columns", r.Source, brief(counts))
	}
	c.note("left out %d of %d rows for a missing value (%s)", len(incomplete), r.Len(), brief(counts))
	return nil
}

// usualCodes are the sizes that codes have, with either sign, in order.
var usualCodes = []float64{
	77, 88, 98, 99, 99.9, 99.99, 777, 888, 997, 998, 999, 999.25, 999.9, 999.99, 7777, 8888, 9997, 9998, 9999, 9999.9, 9999.99,
	32767, 32768, 88888, 99998, 99999, 999999, 9999999, 99999999, 999999999, 2147483647, 2147483648, 1e20, 1e30, 1e99,
}

func isCode(x float64) bool {
	if math.Abs(x) < usualCodes[0] {
		return x == -9
	}
	for _, code := range usualCodes {
		if code >= math.Abs(x) {
			return code == math.Abs(x)
		}
	}
	return false
}

// suspectCodes warns of the values in a column that look like codes, and lie far from the rest.
func (r reader) suspectCodes(w wanted, values []float64) (warnings []string) {
	var suspects []float64
	least, greatest, others := math.Inf(1), math.Inf(-1), 0
	for _, x := range values {
		if !isCode(x) && x != -1 && !math.IsInf(x, 0) {
			least, greatest, others = min(least, x), max(greatest, x), others+1
		} else if !math.IsInf(x, 0) && !slices.Contains(suspects, x) {
			suspects = append(suspects, x)
		}
	}
	for _, code := range suspects {
		first := slices.Index(values, code)
		gap, size := max(least-code, code-greatest), math.Abs(code)
		far := 4.0 // times the range of the others
		switch isNines := strings.Trim(fmt.Sprint(int64(size)), "9") == ""; {
		case code < -9 && least >= 0:
			far = 0
		case size > 900 && isNines && slices.Contains(values[first+1:], code):
			far = 0.25
		case size > 900, code < 0 && least > 0:
			far = 1
		}
		if others > 1 && greatest > least && gap > far*(greatest-least) {
			cell := r.Cell(int(r.rows[first]), w.column)
			warnings = append(warnings, fmt.Sprintf("%s: %s is %s, which looks like a code for a missing value, and was read as a number; if it is one, add --missing %[3]s", r.Place(int(r.rows[first])), w.label, cell))
		}
	}
	return warnings
}
