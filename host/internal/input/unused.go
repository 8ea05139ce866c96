package input

import (
	"fmt"
	"strings"

	"github.com/fidhost/fidhost/host/table"
)

// Unused returns the names of the columns that play no role.
func (c Casting) Unused() []string {
	return c.unusedWhere(func(int) bool { return true })
}

func (c Casting) unusedWhere(keep func(column int) bool) []string {
	var unused []string
	used := c.used()
	for j, header := range c.table.Header {
		if header != "" && !used[j] && keep(j) {
			unused = append(unused, header)
		}
	}
	return unused
}

// Warnings points out unused columns that might be an optional role under another
// name. Leaving out frequencies or exposures gives a wrong answer that looks right.
func (c Casting) Warnings() []string {
	suspects := c.unusedWhere(func(j int) bool { return !suggests(c.table.Header[j], labelRole) && c.holdsAmounts(j) })
	if len(suspects) == 0 || len(c.absent) == 0 || c.covariates != nil {
		return nil
	}
	return []string{fmt.Sprintf("the numbers under %s were not used; if they give %s, say so, as in --col %s=%s",
		quoted(suspects), strings.Join(c.absent, " or "), c.absent[0], suspects[0])}
}

// holdsAmounts reports whether a column's cells are all numbers from 0 up, and not merely
// the row numbers.
func (c Casting) holdsAmounts(column int) bool {
	for _, cell := range c.table.Column(column) {
		if !table.IsNumber(cell) || cell[0] == '-' {
			return false
		}
	}
	return !c.table.IsSerial(column)
}
