package input

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/table"
)

var (
	// isID matches the words of a header that can only be of labels.
	isID = regexp.MustCompile(`^ (id|.* id|id .*|uuid|identifier) $`).MatchString

	// mayNumberRows matches those that are of labels if no two rows share one.
	mayNumberRows = regexp.MustCompile(`^ (|index|idx|level 0|row|rownum|obs|observation|no|nr|number|s no|sl no|case|record|serial|subject|patient|participant|sample|specimen|unit)( (no|nr|num|number))? $`).MatchString

	// isRowsOfR matches what R calls row names when it reads them as data.
	isRowsOfR = regexp.MustCompile(`^X(\.\d)?$`).MatchString
)

// identifies reports whether a column names the rows or numbers them, and measures nothing.
func (c Casting) identifies(column int) bool {
	header := c.table.Header[column]
	switch words := wordsOf(header); {
	case c.table.Made:
		return false
	case isID(words):
		return c.isAll(column, func(cell string) bool { return isWhole(cell) || !table.IsNumber(cell) }) // and is no inner diameter
	case mayNumberRows(words):
		return c.isDistinct(column, func(cell string) bool { return isWhole(cell) || !table.IsNumber(cell) })
	case isRowsOfR(header) && column < 2 && c.table.Len() > 2 && c.table.IsSerial(column):
		return true
	}
	return c.table.Len() > 3 && c.isDistinct(column, func(cell string) bool { return !table.IsNumber(cell) && !startsAsNumber(cell) && !dates.Looks(cell) })
}

// startsAsNumber matches a measurement that cannot be read as it is, such as 12 kg, <5 or a date.
var startsAsNumber = regexp.MustCompile(`^[-<>≤≥~$€£]?\s*[\d.]`).MatchString

func isWhole(cell string) bool {
	return cell != "" && !slices.ContainsFunc([]byte(cell), func(b byte) bool { return b < '0' || b > '9' })
}

// isAll reports whether all of a column's cells that are not missing pass a test, and there are some.
func (c Casting) isAll(column int, test func(cell string) bool) bool {
	some := false
	for _, cell := range c.table.Column(column) {
		if table.IsMissing(cell) {
			continue
		}
		if some = true; !test(cell) {
			return false
		}
	}
	return some
}

// isDistinct is like isAll, and also needs no two cells to be the same. The first many suffice.
func (c Casting) isDistinct(column int, test func(cell string) bool) bool {
	const many = 10_000
	seen := map[string]bool{}
	return c.isAll(column, func(cell string) bool {
		fresh := !seen[cell]
		if len(seen) < many {
			seen[cell] = true
		}
		return fresh && test(cell)
	}) && len(seen) > min(c.table.Len(), many)/2
}

// leavesOut reports whether a column is no covariate unless the user lists it, and says so.
func (c *Casting) leavesOut(column int, role string, alone bool) bool {
	header := c.table.Header[column]
	switch {
	case c.table.Made:
	case isRowsOfR(header) && column < 2 && c.rises(column) && (alone || !c.table.IsSerial(column)):
		if !alone || c.table.IsSerial(column) {
			c.warn("column %q was taken for one of the %s, but it may be row numbers, as R saves them; if so, list the others with --set %[2]s=", header, role)
		}
	case !c.identifies(column):
	case isRowsOfR(header) || !c.hasIndependentRows() && !c.isDistinct(column, func(string) bool { return true }): // otherwise a repeat gets its own warning
		c.warn("column %q was taken for row numbers or labels, and left out; to use it, list it with the others in --set %s=", header, role)
		return true
	default:
		c.note("column %q was taken for row numbers or labels, and left out of the %s", header, role)
		return true
	}
	return false
}

// rises reports whether a column is whole numbers that rise from each row to the next.
func (c Casting) rises(column int) bool {
	last := -1
	return c.table.Len() > 2 && c.isAll(column, func(cell string) bool {
		n, err := strconv.Atoi(cell)
		rose := err == nil && n > last
		last = n
		return rose
	})
}

// besideRowNumbers settles a first column X that counts from 1. That is how R saves row numbers
// that it has read as data, but X may also name a role. The casting, or its error, is that with X.
func (c Casting) besideRowNumbers(layouts []core.Layout, with Casting, err error) (Casting, error) {
	i := slices.Index(with.columns, 0)
	if err == nil && i < 0 {
		return with, nil
	}
	c.numbered = true
	without, otherErr := c.choose(layouts)
	switch hasFreq := slices.ContainsFunc(with.roles, func(r core.Role) bool { return r.Name == core.FreqRole().Name }); {
	case otherErr == nil && hasFreq && len(without.roles) < len(with.roles):
		return c, core.Refuse("%s: column \"X\" could be %s or only row numbers; choose with --col %[2]s=HEADER", c.table.Source, with.roles[i].Name)
	case otherErr == nil:
		without.warn("column \"X\" was taken for row numbers, as R saves them; if it is data, say so with --col ROLE=X")
		return without, nil
	case err == nil && !hasFreq:
		with.warn("column \"X\" was taken for %s, but it only counts the rows, as R's row numbers do; if it is those, choose another with --col %[1]s=HEADER", with.roles[i].Name)
	}
	return with, err
}
