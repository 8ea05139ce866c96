package render

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/study"
)

// StudyTable returns all of a study's figures, for programs.
func StudyTable(r *study.Report) host.Table {
	t := host.Table{Name: "study", Title: r.Title, Keys: 3}
	add := func(name string, value func(study.Row) any) {
		column := core.Column{Name: name}
		for _, row := range r.Rows {
			switch value := value(row).(type) {
			case string:
				column.Texts = append(column.Texts, value)
			case int:
				column.Numbers = append(column.Numbers, float64(value))
			case float64:
				column.Numbers = append(column.Numbers, value)
			}
		}
		t.Columns = append(t.Columns, column)
	}
	add("scenario", func(row study.Row) any { return row.Scenario })
	add("n", func(row study.Row) any { return row.N })
	add("target", func(row study.Row) any { return row.Target })
	add("level", func(row study.Row) any { return row.Level })
	add("replicates", func(study.Row) any { return r.Replicates })
	add("failed", func(row study.Row) any { return row.Failed })
	add("unconverged", func(row study.Row) any { return row.Unconverged })
	add("warned", func(row study.Row) any { return row.Warned })
	for m, name := range study.Measures {
		add(name, func(row study.Row) any { return row.Figures[m].Value })
		add(name+"_se", func(row study.Row) any { return row.Figures[m].Error })
		add(name+"_published", func(row study.Row) any { return row.Figures[m].Published })
	}
	add("differs", func(row study.Row) any {
		var names []string
		for m, f := range row.Figures {
			if f.Differs {
				names = append(names, study.Measures[m])
			}
		}
		return strings.Join(names, " ")
	})
	return t
}

// StudyJSON writes a study's figures, as the table "study".
func StudyJSON(w io.Writer, r *study.Report) error {
	return writeJSON(w, struct {
		Schema     int      `json:"schema"`
		Title      string   `json:"title"`
		Model      string   `json:"model"`
		Replicates int      `json:"replicates"`
		Seed       uint64   `json:"seed"`
		Source     *string  `json:"source"`
		Versions   []string `json:"versions"`
		Warnings   []string `json:"warnings"`
	}{schema, r.Title, r.Model, r.Replicates, r.Seed, unless(r.Source, ""), r.Versions, append([]string{}, r.Warnings...)}, StudyTable(r))
}

var studyHeader = []string{"scenario", "n", "target", "covers %", "below %", "above %", "mean length", "median length", "MSE", "failed"}

func studyCells(row study.Row) []string {
	cells := []string{row.Scenario, strconv.Itoa(row.N), row.Target}
	for m, f := range row.Figures {
		cells = append(cells, describeFigure(f, m < study.Shares))
	}
	return append(cells, strconv.Itoa(row.Failed))
}

func describeFigure(f study.Figure, percent bool) string {
	text, published := significant(f.Value, 3), significant(f.Published, 6)
	switch {
	case math.IsNaN(f.Value):
		text = "-"
	case math.IsInf(f.Value, 0):
		text = exact(f.Value)
	case percent:
		text, published = fmt.Sprintf("%.1f ±%.1f", math.Abs(100*f.Value), 100*f.Error), significant(100*f.Published, 6)
	case f.Error-f.Error == 0:
		text += " ±" + significant(f.Error, 1)
	}
	if !math.IsNaN(f.Published) {
		text += " (" + published + ")"
	}
	if f.Differs {
		text += "*"
	}
	return text
}

// significant rounds to some digits, with an exponent only where that is far shorter.
func significant(x float64, digits int) string {
	text := strconv.FormatFloat(x, 'g', digits, 64)
	if rounded, _ := strconv.ParseFloat(text, 64); math.Abs(rounded) >= 1 && math.Abs(rounded) < 1e6 { // it was just written
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return text
}

// StudyText writes a study's figures for a person, with a section for each scenario.
func StudyText(w io.Writer, r *study.Report, palette Palette) error {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\nModel %s, %s of each size, seed %d.\n", Printable(r.Title), Printable(r.Model), plural(float64(r.Replicates), "replicate"), r.Seed)
	unconverged := 0
	for rows := r.Rows; len(rows) > 0; {
		first, section := rows[0], Section{Header: studyHeader[1:]}
		for ; len(rows) > 0 && rows[0].Scenario == first.Scenario; rows = rows[1:] {
			section.Rows, unconverged = append(section.Rows, studyCells(rows[0])[1:]), max(unconverged, rows[0].Unconverged)
		}
		var table strings.Builder
		section.write(&table)
		fmt.Fprintf(&out, "\n%s\n%s", palette.Title(Printable(fmt.Sprintf("Scenario %s, at level %g:", first.Scenario, first.Level))), Printable(table.String()))
	}
	fmt.Fprintln(&out, "\n± is one Monte Carlo error. below and above say where the truth lay when the interval missed.")
	if r.Source != "" {
		fmt.Fprintf(&out, "In brackets: %s. * marks a gap of over three combined errors.\n", Printable(r.Source))
	}
	if unconverged > 0 {
		fmt.Fprintf(&out, "The chains missed their convergence check in up to %s of a size. Those are included.\n", plural(float64(unconverged), "replicate"))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// StudyMarkdown writes a study's figures as one table.
func StudyMarkdown(w io.Writer, r *study.Report) error {
	out, escape := bufio.NewWriter(w), strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`, "[", `\[`, "\n", " ")
	fmt.Fprintf(out, "| %s |\n|%s\n", strings.Join(studyHeader, " | "), strings.Repeat("---|", len(studyHeader)))
	for _, row := range r.Rows {
		for _, cell := range studyCells(row) {
			fmt.Fprintf(out, "| %s ", escape.Replace(Printable(cell)))
		}
		fmt.Fprintln(out, "|")
	}
	return out.Flush()
}
