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
	"github.com/fidhost/fidhost/host/internal/input"
)

// pairs are the columns that text shows as one, "lower to upper", by the first of them.
var pairs = map[string]struct{ upper, heading string }{
	"lower":              {"upper", "limits"},
	"lower_conservative": {"upper_conservative", "conservative"},
	"band_lower":         {"band_upper", "simultaneous"},
}

// writeTable writes a table in sections, one for each group or pair of groups.
func writeTable(out *strings.Builder, t host.Table, s host.Settings) {
	for first, end := 0, 0; first < t.Len(); first = end {
		heading := sectionOf(t, first)
		for end < t.Len() && sectionOf(t, end) == heading {
			end++
		}
		fmt.Fprint(out, heading)
		section := slice(t, first, end)
		if s.Table == "" && t.Name == "units" && section.Len() > mostUnits {
			writeAligned(out, cells(extremes(section), s))
			fmt.Fprintf(out, "  These are the lowest and highest of %s estimates; --table units lists all.\n", grouped(section.Len()))
		} else {
			writeAligned(out, cells(section, s))
		}
	}
}

// mostUnits is how many rows' estimates are listed unasked.
const mostUnits = 30

// extremes returns the rows with the five lowest and the five highest estimates.
func extremes(t host.Table) host.Table {
	var order []int
	estimates := t.Numbers("estimate")
	for i, x := range estimates {
		if !math.IsNaN(x) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
	if len(order) > 10 {
		order = slices.Delete(order, 5, len(order)-5)
	}
	t.Columns = slices.Clone(t.Columns)
	for j, c := range t.Columns {
		t.Columns[j] = input.Pick(c, order)
	}
	return t
}

// sectionOf returns the heading above a row, or nothing.
func sectionOf(t host.Table, i int) string {
	group, versus := t.Texts("group"), t.Texts("versus")
	switch {
	case versus != nil && hasNumberKey(t, i):
		return fmt.Sprintf("%s minus %s, %s\n", group[i], versus[i], t.Texts("name")[i])
	case versus != nil:
		return fmt.Sprintf("%s minus %s\n", group[i], versus[i])
	case group != nil && t.Texts("name") == nil && t.Numbers("at") != nil:
		return group[i] + "\n"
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
			if section.Columns = append(section.Columns, c); j < t.Keys {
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
	numbers := func(values []float64) []string {
		texts := make([]string, len(values))
		for i, x := range values {
			if texts[i] = rounded(x, places[i], leastDigits); t.Numbers("estimate") == nil && x == math.Trunc(x) {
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
			if heading, texts, paired = pair.heading, numbers(c.Numbers), append(paired, pair.upper); c.Name == "band_lower" {
				side = host.Both
			}
			for i, upper := range padded(numbers(t.Numbers(pair.upper))) {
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
			texts = numbers(c.Numbers)
		}
		texts = append([]string{heading}, texts...)
		if c.Texts == nil || j+1 < len(t.Columns) { // remarks in the last column read better from the left
			texts = padded(texts)
		}
		columns = append(columns, texts)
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

func writeAligned(out *strings.Builder, columns [][]string) {
	for i := range columns[0] {
		for _, column := range columns {
			fmt.Fprint(out, "  ", column[i])
		}
		fmt.Fprintln(out)
	}
}
