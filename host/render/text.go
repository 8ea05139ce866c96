package render

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/fidhost/fidhost/host"
)

// Text writes a result for a person to read. Its notes and warnings are left to
// the caller, since they belong on standard error.
func Text(w io.Writer, r *host.Result) error {
	var out strings.Builder
	fmt.Fprintf(&out, "Model: %s%s\n", r.Model.Name, describeOptions(r.Settings.Options))
	fmt.Fprintf(&out, "Data:  %s\n", describeData(r.Data))
	if groups := r.Data.Groups; groups != nil {
		var sizes []string
		for _, g := range groups {
			sizes = append(sizes, fmt.Sprintf("%s (%s)", g.Label, grouped(g.Units)))
		}
		fmt.Fprintf(&out, "By %s: %s\n", r.Settings.By, strings.Join(sizes, ", "))
	}
	for _, t := range r.Tables {
		fmt.Fprintf(&out, "\n%s:\n", t.Title)
		writeTable(&out, t, r.Settings)
	}
	fmt.Fprintf(&out, "\n%s\n", describeSampling(r))
	_, err := io.WriteString(w, Printable(out.String()))
	return err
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

func describeOptions(options map[string]string) string {
	text := ""
	for _, name := range slices.Sorted(maps.Keys(options)) {
		text += ", " + name + "=" + options[name]
	}
	return text
}

func describeData(d host.Data) string {
	size := plural(float64(d.Rows), "row")
	if d.Units != float64(d.Rows) {
		size = plural(d.Units, "unit") + " in " + size
	}
	if d.Example != "" {
		return fmt.Sprintf("%s (give your own with --data FILE)\n       %s", d.Source, d.Example)
	}
	var columns []string
	for _, role := range slices.Sorted(maps.Keys(d.Columns)) {
		if header := d.Columns[role]; header != role {
			role += "=" + header
		}
		columns = append(columns, role)
	}
	text := fmt.Sprintf("%s, %s; read: %s", d.Source, size, strings.Join(columns, ", "))
	if len(d.Unused) > 0 {
		text += fmt.Sprintf("; unused: %.200s", strings.Join(d.Unused, ", "))
	}
	return text
}

func plural(n float64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

func describeSampling(r *host.Result) string {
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
