package render

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"github.com/fidhost/fidhost/host"
)

// Palette says whether text may have colour.
type Palette bool

func (p Palette) paint(code, text string) string {
	if !p {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Alert marks text that must not be missed.
func (p Palette) Alert(text string) string { return p.paint("1;31", text) }

// Title marks a heading.
func (p Palette) Title(text string) string { return p.paint("1", text) }

// Text writes a result for a person to read. Its notes and warnings are left to
// the caller, since they belong on standard error.
func Text(w io.Writer, r *host.Result, palette Palette) error {
	head := fmt.Sprintf("Model: %s%s\nData:  %s\n", r.Model.Name, describeOptions(r.Settings.Options), DescribeData(r.Data))
	if groups := r.Data.Groups; groups != nil {
		var sizes []string
		for _, g := range groups {
			sizes = append(sizes, fmt.Sprintf("%s (%s)", OneLine(g.Label), grouped(g.Units)))
		}
		head += fmt.Sprintf("By %s: %s\n", OneLine(r.Settings.By), brief(sizes))
	}
	parts := []string{Printable(head)}
	tables, more := forScreen(r)
	for _, t := range tables {
		parts = append(parts, palette.Title(OneLine(t.Title)+":")+"\n"+textTable(t, r.Settings, rowsToShow(r, t)))
	}
	verdict := Printable(DescribeSampling(r))
	if r.Sampling != nil && !r.Sampling.Converged {
		verdict = palette.Alert(verdict)
	}
	if more != nil {
		verdict = Printable("For more, add --table "+strings.Join(more, " or --table ")+".\n") + verdict
	}
	_, err := fmt.Fprintln(w, strings.Join(append(parts, verdict), "\n"))
	return err
}

// textTable returns a table as aligned text, with about most rows of each section.
func textTable(t host.Table, s host.Settings, most int) string {
	var out strings.Builder
	omitted := ""
	for _, section := range Sections(t, s, most) {
		section.write(&out)
		omitted = cmp.Or(section.Omitted, omitted)
	}
	if omitted != "" {
		fmt.Fprintf(&out, "  %s\n", omitted)
	}
	return Printable(out.String())
}

// brief joins as many names as fit a line or two.
func brief(names []string) string {
	length := 0
	for i, name := range names {
		if length += len(name) + 2; length > 120 && i > 0 && i+1 < len(names) {
			return fmt.Sprintf("%s and %s more", strings.Join(names[:i], ", "), grouped(len(names)-i))
		}
	}
	return strings.Join(names, ", ")
}

// Printable replaces the characters that could control a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// OneLine is like [Printable], and also makes a space of each run of line breaks and tabs.
func OneLine(text string) string {
	return Printable(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("\n\r\t\u2028\u2029", r) }), " "))
}

// Width returns how many columns of a terminal some text takes.
func Width(text string) int { return uniseg.StringWidth(text) }

func describeOptions(options map[string]string) string {
	text := ""
	for _, name := range slices.Sorted(maps.Keys(options)) {
		text += ", " + name + "=" + options[name]
	}
	return text
}

// DescribeData says what was fitted, and which column played which role.
func DescribeData(d host.Data) string {
	size := plural(float64(d.Rows), "row")
	if d.Units != float64(d.Rows) {
		size = plural(d.Units, "unit") + " in " + size
	}
	if d.Dropped > 0 {
		size += fmt.Sprintf(" (and %s dropped)", grouped(d.Dropped))
	}
	if d.Example != "" {
		return fmt.Sprintf("%s (give your own with --data FILE)\n       %s", d.Source, d.Example)
	}
	var columns []string
	for _, role := range slices.Sorted(maps.Keys(d.Columns)) {
		if header := d.Columns[role]; header != role {
			role += "=" + strings.ReplaceAll(brief(strings.Split(header, ",")), ", ", ",")
		}
		columns = append(columns, role)
	}
	text := fmt.Sprintf("%s, %s; read: %s", d.Source, size, strings.Join(columns, ", "))
	if len(d.Unused) > 0 {
		text += "; unused: " + brief(d.Unused)
	}
	return OneLine(text)
}

func plural(n float64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// DescribeSampling gives the diagnostics in a line.
func DescribeSampling(r *host.Result) string {
	s := r.Sampling
	if s == nil {
		return fmt.Sprintf("Computed without sampling, by the %s method.", r.Method)
	}
	verdict := "Converged"
	if !s.Converged {
		verdict = "NOT converged"
	}
	figures := fmt.Sprintf("lowest ESS %s, highest R-hat %.3f", grouped(s.ESS), s.RHat)
	if math.IsNaN(s.ESS) {
		figures = "no quantity varies"
	}
	return fmt.Sprintf("%s: %s (%s, %s, seed %d).",
		verdict, figures, plural(float64(s.Draws), "draw"), plural(float64(s.Chains), "chain"), r.Settings.Seed)
}
