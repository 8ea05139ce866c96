package input

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/totals"
	"github.com/fidhost/fidhost/host/table"
)

// Summaries says what to do with rows that summarise others. The zero value refuses them.
type Summaries struct{ Drop, Keep bool }

// How much of a table is searched, beyond the numbers of its roles.
const (
	searchedRows    = 50_000 // of a longer table, only the ends' labels are
	searchedColumns = 30
)

// settleSummaries refuses the rows that summarise others, or leaves them out. It warns of those that may.
func (c *Casting) settleSummaries(r *reader, columns []wanted, numbers []parsed) error {
	if c.choices.Summaries.Keep || r.Made {
		return nil
	}
	t := c.searched(*r, columns, numbers)
	var sure, unsure []totals.Finding
	for _, f := range t.Find() {
		if _, kept := slices.BinarySearch(r.rows, f.Row); kept && f.Sure {
			sure = append(sure, f)
		} else if kept {
			unsure = append(unsure, f)
		}
	}
	if unsure != nil {
		c.warn("%s. It was read as data; if it is not, remove it", r.describe(unsure, "may be"))
	}
	switch {
	case sure == nil:
	case c.choices.Summaries.Drop:
		r.rows = slices.DeleteFunc(r.rows, func(row int32) bool {
			_, found := slices.BinarySearchFunc(sure, row, func(f totals.Finding, row int32) int { return int(f.Row - row) })
			return found
		})
		c.note("%s; left out %d in all", r.describe(sure, "is"), len(sure))
	default:
		return core.Refuse("%s. Leave out such rows with --summary-rows drop, or if they are data, add --summary-rows keep", r.describe(sure, "looks like"))
	}
	if len(r.rows) == 0 {
		return core.Refuse("%s: only summary rows are complete; check which columns are read", r.Source)
	}
	return nil
}

// describe says what the first of some rows is.
func (r reader) describe(found []totals.Finding, verb string) string {
	first := found[0]
	text := fmt.Sprintf("%s: the row %s a total or another summary", r.Place(int(first.Row)), verb)
	var reasons []string
	for j := range min(len(r.Header), searchedColumns) {
		if cell := r.Cell(int(first.Row), j); totals.WordOf(cell) != totals.None {
			reasons = []string{fmt.Sprintf("it is labelled %q", cell)}
		}
	}
	if first.Statistic != "" {
		reasons = append(reasons, "it gives the "+first.Statistic+" of other rows")
	}
	if text += ", since " + strings.Join(reasons, " and "); len(found) > 1 {
		text += fmt.Sprintf("; likewise %d more, down to%s", len(found)-1, strings.TrimPrefix(r.Place(int(found[len(found)-1].Row)), r.Source))
	}
	return text
}

// searched returns what a table has to show its summary rows: any column may help.
func (c Casting) searched(r reader, columns []wanted, numbers []parsed) totals.Table {
	t, taken := totals.Table{Hints: map[int32]totals.Hint{}}, map[int]bool{}
	for j, role := range c.roles {
		if taken[columns[j].column] = true; role.Kind != core.Text && (!c.censored || role.Kind != core.Indicator || !slices.ContainsFunc(numbers[j].values, math.IsNaN)) {
			t.Columns = append(t.Columns, totals.Column{Values: numbers[j].values, Fitted: true, Counts: role.Kind == core.Count})
		}
	}
	for j := range min(len(r.Header), searchedColumns) {
		if r.addHints(t.Hints, j) && !taken[j] && r.Len() <= searchedRows {
			t.Columns = append(t.Columns, totals.Column{Values: r.numbers(wanted{column: j, kind: core.Real}).values})
		}
	}
	if !slices.ContainsFunc(t.Columns, func(c totals.Column) bool { return c.Fitted }) { // only labels are read, so only they can tell
		t.Columns = []totals.Column{{Values: make([]float64, r.Len()), Fitted: true}}
	}
	return t
}

// addHints adds what one column says of the rows. It reports whether that is mostly numbers.
func (r reader) addHints(hints map[int32]totals.Hint, column int) bool {
	const rare = 0.45 // as subtotals are even of pairs
	var empty, texts []int32
	words, rows, numbers := map[int32]totals.Word{}, 0, 0
	repeats := map[string]int{}
	for row := 0; row < r.Len(); row++ {
		if row == searchedRows/2 {
			row = max(row, r.Len()-searchedRows/2)
		}
		switch cell := r.Cell(row, column); {
		case cell == "":
			empty = append(empty, int32(row))
		case table.IsNumber(cell):
			numbers++
		case !table.IsMissing(cell):
			texts = append(texts, int32(row))
			if word := totals.WordOf(cell); word != totals.None {
				words[int32(row)], repeats[cell] = word, repeats[cell]+1
			}
		}
		rows++
	}
	mark := func(row int32, word totals.Word, odd bool) {
		hint := hints[row]
		hints[row] = totals.Hint{Word: max(hint.Word, word), Odd: hint.Odd || odd, Apart: r.IsApart(int(row))}
	}
	few := func(count int) bool { return float64(count) <= math.Max(rare*float64(rows), 1) }
	anyPlain := slices.Contains(slices.Collect(maps.Values(words)), totals.Plain)
	for row, word := range words {
		if count := repeats[r.Cell(int(row), column)]; word == totals.Plain && count == 1 {
			mark(row, totals.Sole, false)
		} else if few(count) && (count == 1 || anyPlain) {
			mark(row, word, false)
		}
	}
	// An empty cell among measurements is only a missing value, but labels and row numbers come first.
	odd := empty
	if numbers > len(texts) {
		if odd = texts; column == 0 {
			odd = append(odd, empty...)
		}
	}
	for i := 0; few(len(odd)) && i < len(odd); i++ {
		mark(odd[i], totals.None, true)
	}
	if last := r.Len() - 1; r.IsApart(last) && !r.IsApart(last-1) {
		mark(int32(last), totals.None, false)
	}
	return numbers > len(texts)
}
