// Package totals finds the rows of a table that summarise other rows: totals, subtotals, means
// and the like, labelled in any language or not at all.
//
// In a small table a row may be a sum by chance. So each match is weighed by how unlikely it is of
// a datum, on the scale of a log, and a label or a gap adds to that weight.
package totals

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// The weights at which a row is suspected and is taken for a summary: chances of about 1 in 250 and 1 in 5,000.
const suspect, sure = 5.5, 8.5

// rarer is how much less often than a sum a table has other summaries with nothing to mark them.
const rarer = 2

// Column is a column of numbers, with NaN for a cell that is none.
type Column struct {
	Values []float64
	Fitted bool // it plays a role, and is no covariate
	Counts bool // so that a total of it can only be its sum
}

// Table is the numbers of a table, and the hints of those rows that have any.
type Table struct {
	Columns []Column
	Hints   map[int32]Hint
}

// Finding is a row that may be a summary.
type Finding struct {
	Row       int32
	Statistic string // as in "sum"; empty if only its label says so
	Sure      bool
}

// Find returns such rows, in order.
func (t Table) Find() (found []Finding) {
	if !slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Fitted }) {
		return nil
	}
	rows := make([]int32, 0, len(t.Columns[0].Values))
	for row := range int32(cap(rows)) {
		if slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Fitted && isFinite(c.Values[row]) }) {
			rows = append(rows, row)
		}
	}
	const levels = 4 // a grand total shows once the subtotals are gone
	for range levels {
		best := t.best(rows)
		if best.weight < suspect {
			break
		}
		gone := map[int32]bool{}
		for _, f := range best.rows {
			f.Sure, gone[f.Row] = best.weight >= sure, true
			found = append(found, f)
		}
		rows = slices.DeleteFunc(rows, func(row int32) bool { return gone[row] })
	}
	for _, row := range rows {
		if t.Hints[row].Word >= Plain {
			found = append(found, Finding{Row: row})
		}
	}
	slices.SortFunc(found, func(a, b Finding) int { return cmp.Compare(a.Row, b.Row) })
	return found
}

// reading is some rows that would all be summaries, and the weight of the evidence.
type reading struct {
	rows   []Finding
	weight float64
}

func (r *reading) add(row int32, statistic string, weight float64) {
	r.rows, r.weight = append(r.rows, Finding{Row: row, Statistic: statistic}), r.weight+weight
}

// gives reports whether one of the rows has a statistic.
func (r reading) gives(statistic string) bool {
	return slices.ContainsFunc(r.rows, func(f Finding) bool { return f.Statistic == statistic })
}

// best tries summaries both below and above their rows.
func (t Table) best(rows []int32) reading {
	var below, above []reading
	var other sync.WaitGroup
	other.Go(func() {
		reversed := slices.Clone(rows)
		slices.Reverse(reversed)
		above = []reading{t.subtotals(reversed), t.atTheEnd(reversed)}
	})
	below = []reading{t.anywhere(rows), t.subtotals(rows), t.atTheEnd(rows)}
	other.Wait()
	readings := slices.Concat(below, above)
	return slices.MaxFunc(readings, func(a, b reading) int { return cmp.Compare(a.weight, b.weight) })
}

// blocks has a block for each column.
type blocks []block

func (t Table) blocksOf(rows ...int32) blocks {
	b := make(blocks, len(t.Columns))
	t.add(b, rows...)
	return b
}

func (t Table) add(b blocks, rows ...int32) {
	for j, c := range t.Columns {
		for _, row := range rows {
			b[j].add(c.Values[row])
		}
	}
}

// match returns the weight of a row's being a statistic of the blocks, or -Inf if it is not.
func (t Table) match(s statistic, b blocks, row int32) float64 {
	const mismatch, agreement, unfitted = 3, 2, 1 // the last allows for there being many columns to match
	weight, matched := 0.0, []float64(nil)
	for j, c := range t.Columns { // those that are fitted come first
		x := c.Values[row]
		if !c.Fitted && (matched == nil || weight <= 0 || s.of != nil && t.Hints[row] == Hint{}) {
			break
		} else if !isFinite(x) || b[j].n < 2 || b[j].nonzero == 0 && x == 0 {
			continue
		}
		switch surprise, ok := s.surprise(&b[j], x); {
		case ok && slices.Contains(matched, x): // a copy of a column adds nothing
		case ok && c.Fitted && matched != nil && b[j].nonzero > 2 && s.of == nil:
			weight, matched = weight+surprise+agreement, append(matched, x)
		case ok && c.Fitted:
			weight, matched = weight+surprise, append(matched, x)
		case ok:
			weight, matched = weight+max(surprise-unfitted, 0), append(matched, x)
		case c.Fitted && (c.Counts || s.of != nil):
			return math.Inf(-1)
		case c.Fitted:
			weight -= mismatch
		}
	}
	if matched == nil {
		return math.Inf(-1)
	}
	return weight
}

// summary returns the likeliest of some statistics for a row, and its weight with that of the row's hint.
func (t Table) summary(candidates []statistic, b blocks, row int32) (name string, weight float64) {
	weight = math.Inf(-1)
	for _, s := range candidates {
		w := t.match(s, b, row)
		if math.IsInf(w, -1) {
			continue
		}
		hint := t.Hints[row]
		if s.of != nil && hint.Word == None {
			w -= rarer
		}
		if w += hint.weight(); w > weight && (!s.named || hint.Word != None) {
			name, weight = s.name, w
		}
	}
	return name, weight
}

// atTheEnd tries the last few rows as summaries of all before them.
func (t Table) atTheEnd(rows []int32) (best reading) {
	const most = 10
	first := max(len(rows)-most, 2)
	if first >= len(rows) {
		return best
	}
	for body := t.blocksOf(rows[:first]...); first < len(rows); first++ {
		var r reading
		for _, row := range rows[first:] {
			name, weight := t.summary(slices.DeleteFunc(slices.Clone(statistics), func(s statistic) bool { return r.gives(s.name) }), body, row)
			switch word := t.Hints[row].Word; {
			case word == Sole:
				weight = max(weight, sure)
			case word != None && len(rows)-first > 1: // such as a median, among other summaries
				weight = max(weight, 0)
			case word == None && weight <= 0 && name != "mean":
				weight = math.Inf(-1)
			case word == None && name != "sum" && r.gives("mean"):
				weight += rarer
			}
			r.add(row, name, weight)
		}
		// A spread comes with a mean, or else with a label.
		stray := !r.gives("mean") && slices.ContainsFunc(r.rows, func(f Finding) bool { return f.Statistic != "sum" && t.Hints[f.Row].Word == None })
		if r = t.doubted(r, first); r.weight > best.weight && !stray {
			best = r
		}
		t.add(body, rows[first])
	}
	return best
}

// doubted keeps a lone row with no hint from being sure, if it summarises only two, or is a mean
// to just a few digits.
func (t Table) doubted(r reading, terms int) reading {
	if len(r.rows) == 1 && t.Hints[r.rows[0].Row] == (Hint{}) && (terms == 2 || r.gives("mean") && r.weight < sure+1) {
		r.weight = min(r.weight, suspect)
	}
	return r
}

// anywhere tries the row that has half of a column's sum as the total of all the others.
func (t Table) anywhere(rows []int32) (r reading) {
	const unusual = 2 // as a place for a total
	if len(rows) < 3 {
		return r
	}
	for _, c := range t.Columns {
		sum, top := 0.0, 0
		for i := 0; c.Fitted && i < len(rows); i++ {
			if x := c.Values[rows[i]]; isFinite(x) {
				if sum += x; !(math.Abs(c.Values[rows[top]]) >= math.Abs(x)) {
					top = i
				}
			}
		}
		if c.Fitted && math.Abs(2*c.Values[rows[top]]-sum) < 0.02*math.Abs(sum) {
			others := t.blocksOf(rows[:top]...)
			t.add(others, rows[top+1:]...)
			name, weight := t.summary(statistics[:1], others, rows[top])
			r.add(rows[top], name, weight-unusual)
			return t.doubted(r, len(rows)-1)
		}
	}
	return r
}

// subtotals tries each row as a summary of those since the last one.
func (t Table) subtotals(rows []int32) (r reading) {
	const least, unusual, shortRun = 2, 1, 30
	run, ended := t.blocksOf(), false
	for _, row := range rows {
		candidates, word := statistics[:1], t.Hints[row].Word
		if word >= Plain || word == Possible && ended {
			candidates = statistics
		}
		name, weight := "", math.Inf(-1)
		if !ended || word != None { // several labelled rows may summarise one run
			name, weight = t.summary(candidates, run, row)
		}
		if word == None && run[0].n > shortRun { // each row of a long run had its chance to match
			weight -= math.Log(run[0].n / shortRun)
		}
		switch {
		case weight >= least+unusual && (word != Possible || weight >= suspect):
			r.add(row, name, weight-unusual)
			ended = true
		case word >= Plain:
			ended = true
		case ended:
			run, ended = t.blocksOf(row), false
		default:
			t.add(run, row)
		}
	}
	if len(r.rows) == 1 && t.Hints[r.rows[0].Row] == (Hint{}) {
		r.weight = min(r.weight-unusual, suspect) // one subtotal alone makes little sense
	}
	return r
}
