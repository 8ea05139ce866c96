package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// pairs are the columns that text shows as one, "lower to upper", by the first of them.
var pairs = map[string]struct{ upper, heading string }{
	"lower":              {"upper", "limits"},
	"lower_conservative": {"upper_conservative", "conservative"},
	"band_lower":         {"band_upper", "simultaneous"},
	"lower_fiducial":     {"upper_fiducial", "published"},
	"rank_lower":         {"rank_upper", "its limits"},
}

// Section is the rows of a table that share a group or a pair of groups, as text.
type Section struct {
	Heading string
	Header  []string
	Rows    [][]string
	Omitted string // says which rows are left out, if any are

	remarks bool // the last column is words
}

// Sections formats a table. Of a longer section it keeps about most rows.
func Sections(t host.Table, s host.Settings, most int) (sections []Section) {
	for first, end := 0, 0; first < t.Len(); first = end {
		heading := sectionOf(t, first)
		for end < t.Len() && sectionOf(t, end) == heading {
			end++
		}
		part, omitted := slice(t, first, end), ""
		if part.Len() > most {
			part, omitted = shorten(part, t.Name, most)
		}
		section := Section{Heading: heading, Omitted: omitted, Rows: make([][]string, part.Len()), remarks: part.Columns[len(part.Columns)-1].Texts != nil}
		for _, column := range cells(part, s) {
			section.Header = append(section.Header, column[0])
			for i, cell := range column[1:] {
				section.Rows[i] = append(section.Rows[i], cell)
			}
		}
		sections = append(sections, section)
	}
	return sections
}

// shorten keeps the extremes of the rows' own estimates, evenly spaced points of a curve,
// and otherwise the first rows.
func shorten(t host.Table, name string, most int) (host.Table, string) {
	rows, which := make([]int, t.Len()), "the first"
	for i := range rows {
		rows[i] = i
	}
	switch estimates := t.Numbers("estimate"); {
	case name == "units" && estimates != nil:
		rows = slices.DeleteFunc(rows, func(i int) bool { return math.IsNaN(estimates[i]) })
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
		if end := most / 6; len(rows) > 2*end {
			rows = slices.Delete(rows, end, len(rows)-end)
		}
		which = "the lowest and highest"
	case t.Numbers("at") != nil || name == "curve":
		step := (len(rows) + most - 1) / most
		rows, which = slices.DeleteFunc(rows, func(i int) bool { return i%step != step/2 }), "a spread"
	default:
		rows = rows[:most]
	}
	return t.Pick(rows), fmt.Sprintf("These are %s of %s rows; --table %s lists all.", which, grouped(t.Len()), name)
}

// sectionOf returns the heading above a row, or nothing.
func sectionOf(t host.Table, i int) string {
	group, versus := t.Texts("group"), t.Texts("versus")
	switch {
	case versus != nil && hasNumberKey(t, i):
		return fmt.Sprintf("%s minus %s, %s", group[i], versus[i], t.Texts("name")[i])
	case versus != nil && t.Name == "ratios":
		return fmt.Sprintf("%s against %s", group[i], versus[i])
	case versus != nil:
		return fmt.Sprintf("%s minus %s", group[i], versus[i])
	case group != nil && t.Texts("name") == nil && t.Numbers("at") != nil:
		return group[i]
	default:
		return ""
	}
}

func hasNumberKey(t host.Table, i int) bool {
	return slices.ContainsFunc(t.Columns[:t.Keys], func(c core.Column) bool { return c.Numbers != nil && !math.IsNaN(c.Numbers[i]) })
}

// slice returns one section of a table. It leaves out the keys that the heading
// gives, columns with nothing defined, and the diagnostics, for which the last
// line of the result stands.
func slice(t host.Table, first, end int) host.Table {
	hidden := []string{"ess", "rhat"}
	if sectionOf(t, first) != "" {
		if hidden = append(hidden, "group", "versus"); hasNumberKey(t, first) {
			hidden = append(hidden, "name")
		}
	}
	var section host.Table
	for j, c := range t.Columns {
		if c.Texts != nil {
			c.Texts = c.Texts[first:end]
		} else {
			c.Numbers = c.Numbers[first:end]
		}
		defined := c.Texts != nil || c.Name == "estimate" || slices.ContainsFunc(c.Numbers, func(x float64) bool { return !math.IsNaN(x) })
		if defined && !slices.Contains(hidden, c.Name) {
			place := len(section.Columns)
			if c.Name == "label" {
				place = section.Keys
			}
			if section.Columns = slices.Insert(section.Columns, place, c); j < t.Keys {
				section.Keys++
			}
		}
	}
	return section
}

// cells returns a table's columns as text, each under its heading.
func cells(t host.Table, s host.Settings) [][]string {
	places, leastDigits := decimals(t), 1
	if t.Texts("name") != nil {
		leastDigits = 2 // a parameter may range over orders of magnitude
	}
	numbers := func(name string) []string {
		values := t.Numbers(name)
		texts := make([]string, len(values))
		for i, x := range values {
			if texts[i] = rounded(x, places[i], leastDigits); (t.Numbers("estimate") == nil || strings.HasPrefix(name, "rank")) && x == math.Trunc(x) {
				texts[i] = exact(x) // among plain figures, it is likely a count
			}
		}
		return texts
	}
	var columns [][]string
	var paired []string
	for j, c := range t.Columns {
		heading, texts := c.Name, c.Texts
		switch pair, ok := pairs[c.Name]; {
		case slices.Contains(paired, c.Name):
			continue
		case ok && t.Numbers(pair.upper) != nil:
			side := s.Side
			if heading, texts, paired = pair.heading, numbers(c.Name), append(paired, pair.upper); c.Name == "band_lower" {
				side = host.Both
			}
			for i, upper := range padded(numbers(pair.upper)) {
				texts[i] = map[host.Side]string{host.Both: texts[i] + " to " + upper, host.Lower: texts[i], host.Upper: upper}[side]
			}
			if c.Name == "lower" && side != host.Both {
				heading = string(side) + " limit"
			}
			if c.Name == "lower" {
				heading = fmt.Sprintf("%.10g%% %s", 100*s.Level, heading)
			}
		case texts == nil && j < t.Keys:
			for _, x := range c.Numbers {
				texts = append(texts, exact(x))
			}
		case texts == nil:
			texts = numbers(c.Name)
		}
		columns = append(columns, append([]string{heading}, texts...))
	}
	return columns
}

// padded aligns texts on the right.
func padded(texts []string) []string {
	width := 0
	for _, text := range texts {
		width = max(width, utf8.RuneCountInString(text))
	}
	for i, text := range texts {
		texts[i] = fmt.Sprintf("%*s", width, text)
	}
	return texts
}

// write aligns the columns on the right. Remarks in the last read better from the left.
func (s Section) write(out *strings.Builder) {
	if s.Heading != "" {
		fmt.Fprintln(out, s.Heading)
	}
	rows, widths := append([][]string{s.Header}, s.Rows...), make([]int, len(s.Header))
	for _, row := range rows {
		for j, cell := range row {
			if !s.remarks || j+1 < len(row) {
				widths[j] = max(widths[j], utf8.RuneCountInString(cell))
			}
		}
	}
	for _, row := range rows {
		for j, cell := range row {
			fmt.Fprintf(out, "  %*s", widths[j], cell)
		}
		fmt.Fprintln(out)
	}
}
