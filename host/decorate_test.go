package host_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

// sheet is a table, and the lines of text around it.
type sheet struct {
	titles, notes []string
	header        []string
	rows          [][]string
}

func (s *sheet) addColumn(at int, name string, cell func(row int) string) {
	s.header = slices.Insert(s.header, at, name)
	for i := range s.rows {
		s.rows[i] = slices.Insert(s.rows[i], at, cell(i))
	}
}

// all returns every line as cells. With pad, they are all as wide as the table.
func (s sheet) all(pad bool) (lines [][]string) {
	text := func(texts []string) {
		for _, text := range texts {
			if lines = append(lines, []string{text}); pad {
				lines[len(lines)-1] = append(lines[len(lines)-1], make([]string, len(s.header)-1)...)
			}
		}
	}
	text(s.titles)
	lines = append(append(lines, s.header), s.rows...)
	text(s.notes)
	return lines
}

// savers write a sheet to memory, where nothing can fail. Those of records have no place for text.
var savers = []func(s sheet, out *bytes.Buffer){
	delimited(',', false), delimited(';', true), delimited('\t', false), delimited('|', true),
	func(s sheet, out *bytes.Buffer) { // typed by hand, with no quotes
		for _, cells := range s.all(false) {
			fmt.Fprintf(out, "%s\r\n", strings.Join(cells, ","))
		}
	},
	func(s sheet, out *bytes.Buffer) {
		var plain bytes.Buffer
		delimited(',', true)(s, &plain)
		w := gzip.NewWriter(out)
		_, _ = plain.WriteTo(w)
		_ = w.Close()
	},
	func(s sheet, out *bytes.Buffer) {
		book := excelize.NewFile()
		for i, cells := range s.all(false) {
			values := make([]any, len(cells))
			for j, cell := range cells {
				values[j] = typed(cell)
			}
			_ = book.SetSheetRow("Sheet1", fmt.Sprint("B", i+2), &values)
		}
		_ = book.Write(out)
	},
	func(s sheet, out *bytes.Buffer) { // as pandas does
		columns := map[string]map[string]any{}
		for j, name := range s.header {
			columns[name] = map[string]any{}
			for i, row := range s.rows {
				columns[name][fmt.Sprintf("%03d", i)] = typed(row[j])
			}
		}
		_ = json.NewEncoder(out).Encode(columns)
	},
	func(s sheet, out *bytes.Buffer) {
		group := parquet.Group{}
		for _, name := range s.header {
			group[name] = parquet.String()
		}
		w := parquet.NewWriter(out, parquet.NewSchema("", group))
		for _, row := range s.rows {
			record := map[string]any{}
			for j, name := range s.header {
				record[name] = row[j]
			}
			_ = w.Write(record)
		}
		_ = w.Close()
	},
}

func delimited(delimiter rune, pad bool) func(sheet, *bytes.Buffer) {
	return func(s sheet, out *bytes.Buffer) {
		w := csv.NewWriter(out)
		w.Comma = delimiter
		_ = w.WriteAll(s.all(pad))
	}
}

func typed(cell string) any {
	if x, err := strconv.ParseFloat(cell, 64); err == nil {
		return x
	}
	return cell
}

// decorate adds what people do to a table of counts, and reports whether it added totals.
func decorate(t *rapid.T, s *sheet) (totals bool) {
	some := func(label string, texts ...string) []string {
		return rapid.SliceOfNDistinct(rapid.SampledFrom(texts), 0, 2, rapid.ID).Draw(t, label)
	}
	sum := func(label string, rows [][]string) []string {
		total := []string{label}
		for j := 1; j < len(s.header); j++ {
			x := 0.0
			for _, row := range rows {
				x += typed(row[j]).(float64)
			}
			total = append(total, fmt.Sprint(x))
		}
		return total
	}
	label, rows, half := rapid.SampledFrom([]string{"", "Total", "Summe", "Iomlán", "All wards"}).Draw(t, "label"), s.rows, len(s.rows)/2
	switch place := rapid.IntRange(0, 7).Draw(t, "totals"); place {
	case 4:
		s.rows = slices.Concat(rows, [][]string{sum(label, rows)})
	case 5:
		s.rows = slices.Concat([][]string{sum(label, rows)}, rows)
	case 6, 7:
		if s.rows = slices.Concat(rows[:half], [][]string{sum(label, rows[:half])}, rows[half:], [][]string{sum(label, rows[half:])}); place == 7 {
			s.rows = append(s.rows, sum(label, rows))
		}
	}
	for _, name := range some("columns", "#", "X", "id", "index", "weight (kg)", "Rate (%)", "part") {
		s.addColumn(rapid.IntRange(0, 1).Draw(t, "place"), name, func(row int) string {
			return map[string]string{"weight (kg)": fmt.Sprint(60 + row*7%23), "Rate (%)": fmt.Sprint(row * 13 % 100), "part": fmt.Sprintf(`%d" pipe`, row%3)}[name] +
				map[bool]string{true: strconv.Itoa(row + 1)}[len(name) < 3 || name == "index"]
		})
	}
	s.titles = some("titles", "Audit of 2024", "Table 3: cures by ward", "# exported on Monday")
	s.notes = some("notes", "Source: the audit, 2024", "* provisional", "Figures may change; see the report", "Note: two wards merged")
	return len(s.rows) > len(rows)
}

func TestDecoratingATableGivesTheCleanResultOrNamesTheCause(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		s := sheet{header: []string{"ward", "successes", "trials"}}
		rng := core.Seed{rapid.Uint64().Draw(r, "seed")}.Rand()
		for i := range rapid.IntRange(5, 30).Draw(r, "rows") {
			trials := 10 + rng.IntN(90)
			s.rows = append(s.rows, []string{fmt.Sprint("ward ", i), strconv.Itoa(1 + rng.IntN(trials)), strconv.Itoa(trials)})
		}
		read := func(save func(sheet, *bytes.Buffer), summaries host.SummaryRows) (*host.Result, error) {
			var file bytes.Buffer
			save(s, &file)
			return fit(t, echo{two}, file.String(), func(s *host.Settings) { s.SummaryRows = summaries })
		}
		clean, err := read(savers[0], host.KeepSummaries)
		if err != nil {
			r.Fatal(err)
		}
		totals, save := decorate(r, &s), savers[rapid.IntRange(0, len(savers)-1).Draw(r, "format")]
		got, err := read(save, host.RefuseSummaries)
		if totals {
			if err == nil || !strings.Contains(err.Error(), "looks like a total") {
				r.Fatalf("the totals of %q went unseen (%v)", s.all(false), err)
			}
			got, err = read(save, host.DropSummaries)
		}
		if err != nil {
			r.Fatalf("%q: %v", s.all(false), err)
		} else if given(got) != given(clean) {
			r.Fatalf("%q gives %s, with the notes %q", s.all(false), given(got), got.Notes)
		}
	})
}
