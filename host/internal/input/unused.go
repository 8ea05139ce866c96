package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Unused returns the names of the columns that play no role.
func (c Casting) Unused() []string {
	return c.unusedWhere(func([]string) bool { return true })
}

func (c Casting) unusedWhere(keep func(cells []string) bool) []string {
	var unused []string
	for j, header := range c.table.Header {
		if header != "" && !c.uses(j) && keep(c.table.Columns[j]) {
			unused = append(unused, header)
		}
	}
	return unused
}

// Warnings points out unused columns that might be an optional role under another
// name. Leaving out frequencies or exposures gives a wrong answer that looks right.
func (c Casting) Warnings() []string {
	suspects := c.unusedWhere(holdsAmounts)
	if len(suspects) == 0 || len(c.absent) == 0 || c.covariates != nil {
		return nil
	}
	return []string{fmt.Sprintf("the numbers under %s were not used; if they give %s, say so, as in --col %s=%s",
		quoted(suspects), strings.Join(c.absent, " or "), c.absent[0], suspects[0])}
}

// holdsAmounts reports whether cells are all numbers from 0 up, and not merely
// the row numbers.
func holdsAmounts(cells []string) bool {
	rowNumbers := true
	for i, cell := range cells {
		if x, err := parse(cell, core.Real); err != nil || x < 0 {
			return false
		}
		rowNumbers = rowNumbers && cell == strconv.Itoa(i+1)
	}
	return !rowNumbers
}
