package render

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/mitchellh/go-wordwrap"

	"github.com/fidhost/fidhost/core"
)

// screenWidth is where prose is wrapped.
const screenWidth = 80

// Model writes a model's help page.
func Model(w io.Writer, d core.Description) error {
	var out strings.Builder
	paragraph := func(text string) { fmt.Fprintf(&out, "%s\n\n", wordwrap.WrapString(text, screenWidth)) }
	list := func(heading string, rows [][3]string) {
		fmt.Fprintf(&out, "%s:\n", heading)
		aligned := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
		for _, row := range rows {
			fmt.Fprintf(aligned, "  %s\t%s\n\t(%s)\n", row[0], row[1], row[2])
		}
		_ = aligned.Flush() // a Builder cannot fail
		fmt.Fprintln(&out)
	}

	paragraph(fmt.Sprintf("%s %s: %s", d.Name, d.Version, d.Summary))
	paragraph(d.Details)
	heading := "Columns"
	for _, layout := range d.Layouts {
		var rows [][3]string
		for _, role := range layout {
			rows = append(rows, describeRole(role))
		}
		list(heading, append(rows, describeRole(core.FreqRole())))
		heading = "Or"
	}
	if len(d.Options) > 0 {
		var rows [][3]string
		for _, option := range d.Options {
			rows = append(rows, describeOption(option))
		}
		list("Options, given as --set NAME=VALUE", rows)
	}
	if len(d.Inputs) > 0 {
		var rows [][3]string
		for _, role := range d.Inputs {
			rows = append(rows, describeRole(role))
		}
		list("Inputs of fidhost simulate, given as --input NAME=FORMULA", rows)
	}
	if d.Example.CSV != "" {
		lines := strings.SplitN(strings.TrimSpace(d.Example.CSV), "\n", 5)
		paragraph(fmt.Sprintf("With no --data, fidhost --model %s fits an example (%s). It starts:", d.Name, d.Example.Note))
		fmt.Fprintf(&out, "  %s\n\n", strings.Join(lines[:min(len(lines), 4)], "\n  "))
	}
	paragraph("Method: " + d.Citation)
	_, err := fmt.Fprintln(w, Printable(strings.TrimSpace(out.String())))
	return err
}

func describeRole(role core.Role) [3]string {
	values := role.Kind.String()
	if role.Optional {
		values = "optional; " + values
	}
	if role.Synonyms != nil {
		values += "; or named " + strings.Join(role.Synonyms, ", ")
	}
	return [3]string{role.Name, role.Help, values}
}

func describeOption(option core.Option) [3]string {
	values := option.Kind.String()
	if len(option.Choices) > 0 {
		values = strings.Join(option.Choices, " or ")
	}
	if option.Default != "" {
		values += "; default " + option.Default
	}
	return [3]string{option.Name, option.Help, values}
}
