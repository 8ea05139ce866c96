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
	t = withPairsInLines(t)
	for first, end := 0, 0; first < t.Len(); first = end {
		heading := sectionOf(t, first)
		for end < t.Len() && sectionOf(t, end) == heading {
			end++
		}
		part, omitted := slice(t, first, end), ""
		if part.Len() > most {
			part, omitted = shorten(part, most)
		}
		section := Section{Heading: OneLine(heading), Omitted: omitted, Rows: make([][]string, part.Len()), remarks: part.Columns[len(part.Columns)-1].Texts != nil}
		for _, column := range cells(part, s) {
			section.Header = append(section.Header, OneLine(column[0]))
			for i, cell := range column[1:] {
				section.Rows[i] = append(section.Rows[i], OneLine(cell))
			}
		}
		sections = append(sections, section)
	}
	return sections
}

// withPairsInLines returns a table that has one row for each pair of groups with the pairs as a
// column, and not as headings. It returns any other as it is.
func withPairsInLines(t host.Table) host.Table {
	if t.Texts("versus") == nil {
		return t
	}
	pairs := core.Column{Name: "groups"}
	for i := range t.Len() {
		if i > 0 && pairOf(t, i) == pairs.Texts[i-1] {
			return t
		}
		pairs.Texts = append(pairs.Texts, pairOf(t, i))
	}
	if t.Kind == core.TestTable || hasNumberKey(t, 0) {
		t = t.Without("name")
	}
	t = t.Without("group", "versus")
	t.Columns, t.Keys = slices.Insert(t.Columns, 0, pairs), t.Keys+1
	return t
}

func pairOf(t host.Table, i int) string {
	if t.Kind == core.DifferenceTable {
		return t.Texts("group")[i] + " minus " + t.Texts("versus")[i]
	}
	return t.Texts("group")[i] + " against " + t.Texts("versus")[i]
}

// shorten keeps the extremes of the rows' own estimates, evenly spaced points of a curve,
// and otherwise the first rows.
func shorten(t host.Table, most int) (host.Table, string) {
	rows, which := make([]int, t.Len()), "the first %s of the %s rows"
	for i := range rows {
		rows[i] = i
	}
	switch estimates := t.Numbers("estimate"); {
	case t.Kind == core.UnitTable && estimates != nil:
		rows = slices.DeleteFunc(rows, func(i int) bool { return math.IsNaN(estimates[i]) })
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
		if end := most / 6; len(rows) > 2*end {
			rows = slices.Delete(rows, end, len(rows)-end)
		}
		which = "%s of the %s rows, the lowest and the highest"
	case t.Numbers("at") != nil || t.Kind == core.CurveTable:
		step := (len(rows) + most - 1) / most
		rows, which = slices.DeleteFunc(rows, func(i int) bool { return i%step != step/2 }), "%s of the %s rows, evenly spaced"
	default:
		rows = rows[:most]
	}
	return t.Pick(rows), fmt.Sprintf("Showing "+which+"; --table %s lists all.%s", grouped(len(rows)), grouped(t.Len()), t.Name, countSigned(t))
}

// countSigned says how many of the rows' own limits leave out 0, if some others hold it.
func countSigned(t host.Table) string {
	apart, upper, signed := 0, t.Numbers("upper"), false
	for i, lower := range t.Numbers("lower") {
		if lower > 0 || upper[i] < 0 {
			apart++
		}
		signed = signed || lower < 0 && upper[i] > 0 && !math.IsInf(lower, 0)
	}
	if !signed || t.Kind != core.UnitTable {
		return ""
	}
	return fmt.Sprintf(" The limits of %s leave out 0.", plural(float64(apart), "row"))
}

// Heading returns what people are shown as the name of a column. JSON and CSV keep the name itself.
func Heading(t host.Table, c core.Column) string {
	const shortAxis = 12
	if c.Name == "at" && t.Axes[0] != "" && Width(t.Axes[0]) <= shortAxis {
		return cmp.Or(c.Heading, t.Axes[0])
	}
	return cmp.Or(c.Heading, c.Name)
}

// sectionOf returns the heading above a row, or nothing.
func sectionOf(t host.Table, i int) string {
	group, versus := t.Texts("group"), t.Texts("versus")
	switch {
	case versus != nil && hasNumberKey(t, i):
		return pairOf(t, i) + ", " + t.Texts("name")[i]
	case versus != nil:
		return pairOf(t, i)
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
	section := host.Table{Name: t.Name, Kind: t.Kind, Axes: t.Axes}
	for j, c := range t.Columns {
		if c.Texts != nil {
			c.Texts = c.Texts[first:end]
		} else {
			c.Numbers = c.Numbers[first:end]
		}
		defined := c.Texts != nil || c.Name == "estimate" || slices.ContainsFunc(c.Numbers, func(x float64) bool { return !math.IsNaN(x) })
		if defined && !slices.Contains(hidden, c.Name) {
			place := len(section.Columns)
			if c.Kind == core.LabelColumn {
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
	numbers := func(name string, kind core.ColumnKind) []string {
		values := t.Numbers(name)
		texts := make([]string, len(values))
		for i, x := range values {
			if texts[i] = rounded(x, places[i], leastDigits); (t.Numbers("estimate") == nil || kind == core.RankColumn) && x == math.Trunc(x) {
				texts[i] = exact(x) // among plain figures, it is likely a count
			}
		}
		return texts
	}
	var columns [][]string
	var paired []string
	for j, c := range t.Columns {
		heading, texts := Heading(t, c), c.Texts
		switch pair, ok := pairs[c.Name]; {
		case slices.Contains(paired, c.Name):
			continue
		case ok && t.Numbers(pair.upper) != nil:
			side := s.Side
			if heading, texts, paired = pair.heading, numbers(c.Name, c.Kind), append(paired, pair.upper); c.Name == "band_lower" {
				side = host.Both
			}
			for i, upper := range padded(numbers(pair.upper, c.Kind)) {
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
			texts = numbers(c.Name, c.Kind)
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
				widths[j] = max(widths[j], Width(cell))
			}
		}
	}
	for _, row := range rows {
		for j, cell := range row {
			out.WriteString(strings.Repeat(" ", 2+max(widths[j]-Width(cell), 0)) + cell)
		}
		fmt.Fprintln(out)
	}
}
