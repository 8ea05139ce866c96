package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fidhost/fidhost/core"
)

// show writes a table's named columns on one line, as in "a=1|3 b=2|4".
func show(t *Table) string {
	var columns []string
	for j, name := range t.Header {
		var cells []string
		for _, cell := range t.Column(j) {
			cells = append(cells, cell)
		}
		if name != "" {
			columns = append(columns, name+"="+strings.Join(cells, "|"))
		}
	}
	return strings.Join(columns, " ")
}

// reads returns the table in a file, which must be as [show] has it.
func reads(t *testing.T, file, want string) *Table {
	t.Helper()
	got, err := Read(strings.NewReader(file), "f", Options{})
	if err != nil {
		t.Fatalf("want %s, got %v", want, err)
	} else if show(got) != want {
		t.Errorf("want %s, got %s", want, show(got))
	}
	return got
}

func encoded(code encoding.Encoding, text string) string {
	text, _ = code.NewEncoder().String(text)
	return text
}

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

// workbook returns an .xlsx file with the sheets Sheet1 and Other, and cells such as "Other!B2".
func workbook(t testing.TB, cells map[string]any) string {
	t.Helper()
	book := excelize.NewFile()
	_, err := book.NewSheet("Other")
	rounded, _ := book.NewStyle(&excelize.Style{NumFmt: 1})
	for place, value := range cells {
		sheet, cell, found := strings.Cut(place, "!")
		if !found {
			sheet, cell = "Sheet1", place
		}
		if err = errors.Join(err, book.SetCellValue(sheet, cell, value)); value == 2.5 {
			err = errors.Join(err, book.SetCellStyle(sheet, cell, cell, rounded))
		}
	}
	file, writeErr := book.WriteToBuffer()
	if err := errors.Join(err, writeErr); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

const clean = "a,b\n1,2.5\n3,4\n"

func sameTable(t testing.TB) map[string]string {
	return map[string]string{
		"plain":                 clean,
		"Windows":               "\ufeffa,b\r\n1,2.5\r\n3,4\x1a",
		"old Mac":               "a,b\r1,2.5\r3,4\r",
		"quotes":                "\"a\",\"b\"\n\"1\",2.5\n3,4\n",
		"stray spaces":          " a , b\u00a0\n 1 ,2.5\n3,\t4\u200b\n",
		"empty rows":            "\na,b\n\n1,2.5\n,\n3,4\n\n",
		"trailing commas":       "a,b,\n1,2.5\n3,4,,\n",
		"tabs":                  "a\tb\n1\t2.5\n3\t4\n",
		"semicolons":            "a;b\n1;2.5\n3;4\n",
		"bars":                  "a|b\n1|2.5\n3|4\n",
		"white space":           "  a    b\n  1  2.5 \n  3\t 4\n",
		"UTF-16":                encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16 with no mark":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":                encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"gzip":                  zipped(clean),
		"title":                 "Trial 7\n" + clean,
		"padded titles":         "Trial 7,\n\"Site: \"\"A\"\"\",\n,\n" + clean,
		"title with commas":     "Results, final, checked\n\na;b\n1;2.5\n3;4\n",
		"Excel's hint":          "sep=;\na;b\n1;2.5\n3;4\n",
		"comments":              "# made by a, b\na,b\n1,2.5\n# note\n3,4\n",
		"write.csv":             "\"\",\"a\",\"b\"\n\"1\",1,2.5\n\"2\",3,4\n",
		"write.table":           "\"a\" \"b\"\n\"r1\" 1 2.5\n\"r2\" 3 4\n",
		"R's print":             "  a   b\n1 1 2.5\n2 3   4\n",
		"pandas twice":          "Unnamed: 0,a,b\n0,1,2.5\n1,3,4\n",
		"JSON records":          `[{"a": 1, "b": 2.5}, {"b": "4", "a": 3}]`,
		"JSON lines":            "{\"a\": 1, \"b\": 2.5}\n{\"a\": 3, \"b\": 4}\n",
		"JSON columns":          `{"a": [1, 3], "b": [2.5, 4]}`,
		"pandas' columns":       `{"a": {"0": 1, "1": 3}, "b": {"0": 2.5, "1": 4}}`,
		"pandas' index":         `{"0": {"a": 1, "b": 2.5}, "1": {"a": 3, "b": 4}}`,
		"pandas' split":         `{"columns": ["a", "b"], "index": [0, 1], "data": [[1, 2.5], [3, 4]]}`,
		"Parquet":               parquetOf(t, pair{1, 2.5}, pair{3, 4}),
		"NumPy's header":        "# made by hand\n# a b\n1 2.5\n3 4\n",
		"a footnote":            clean + "Source: the audit, 2024\n",
		"more notes than rows":  clean + "\nChecked twice\n* by eye, and by machine, too\n1. See page 4; or 5\nThanks to all\n",
		"padded notes":          clean + "Figures are provisional,\n",
		"workbook with a note":  workbook(t, map[string]any{"A1": "a", "B1": "b", "A2": 1, "B2": 2.5, "A3": 3, "B3": 4, "A5": "Provisional"}),
		"JSON in a wrapper":     `{"unit": "mg", "data": [{"a": 1, "b": 2.5}, {"a": 3, "b": 4}]}`,
		"workbook":              workbook(t, map[string]any{"A1": "a", "B1": "b", "A2": 1, "B2": 2.5, "A3": 3, "B3": 4}),
		"workbook with a title": workbook(t, map[string]any{"Other!B1": "Trial 7", "Other!B3": "a", "Other!C3": "b", "Other!B4": 1, "Other!C4": 2.5, "Other!B6": "3", "Other!C6": 4}),
	}
}

func TestEveryFormGivesTheSameTable(t *testing.T) {
	for name, text := range sameTable(t) {
		if got, err := Read(strings.NewReader(text), "f", Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if show(got) != "a=1|3 b=2.5|4" {
			t.Errorf("%s: got %s", name, show(got))
		}
	}
}

func TestWhatIsEasilyMisread(t *testing.T) {
	for text, want := range map[string]string{
		"1.5\n2\n":                   "1=1.5|2",
		"1, 2, 3":                    "1=1|2|3",
		"1 2 3\n4 5\n":               "1=1|2|3|4|5",
		"[1, 2.5, null]":             "1=1|2.5|null",
		"NA\n2\n":                    "1=NA|2",
		"1,2\n3,4\n":                 "1=1|3 2=2|4",
		"1,5\n2\n3,25\n":             "1=1,5|2|3,25",
		"1 234\n12 000\n":            "1=1 234|12 000",
		"x\n1,5\n2,25\n":             "x=1,5|2,25",
		"x\n1 234\n2 345\n":          "x=1 234|2 345",
		"wait time\n3\n4\n":          "wait time=3|4",
		"x\nabc\n1\n":                "x=abc|1", // and not a title over the header abc
		"x\n\n1\n2\n":                "x=1|2",
		"Trial 7\n\nx\n1\n":          "x=1",
		"a,b\nNA,NA\n1,2\n":          "a=NA|1 b=NA|2",
		"a,b\n1,\n2,\n3,4\n":         "a=1|2|3 b=||4",
		"a\tb\n\t1\n2\t3\n":          "a=|2 b=1|3",
		"a;b\n1,5;2,5\n":             "a=1,5 b=2,5",
		"a,b\nx y;z,1\nu v,2\n":      "a=x y;z|u v b=1|2",
		"a,b\ncaf\xe9,1\n":           "a=café b=1",
		"#,a\n1,5\n":                 "#=1 a=5",
		"# of cases,n\n1,5\n":        "# of cases=1 n=5",
		",1940,1945\nu,1,2\nv,3,4\n": "1940=1|3 1945=2|4",
		"a,b\n5\" pipe,1\n\"Big\" tee,2\n\"x \"\"y\"\"\",3\n": "a=5\" pipe|\"Big\" tee|x \"y\" b=1|2|3",
		"a,b\n1,\"x;y\"\n2,\"u;v\"\n":                         "a=1|2 b=x;y|u;v",
		"a,b\ncafe\u0301,1\n":                                 "a=caf\u00e9 b=1",
		"x\n1\nbelow the limit\n":                             "x=1|below the limit", // and not a note
		"a,b\nx,1\nSite: B,NA\n":                              "a=x|Site: B b=1|NA",
		`{"0": 1.5, "1": 2}`:                                  "1=1.5|2",
		`[{"a": "x\"]},", "b": {"c": [1, "]"]}}]`:             `a=x"]}, b={"c": [1, "]"]}`,
		"X,x\n1,5\n2,6\n":                                     "x=5|6",
		"X,y\n1,5\n2,6\n":                                     "X=1|2 y=5|6",
		`[{"a": 1}, {"b": [2, 3]}]`:                           "a=1| b=|[2, 3]",
		workbook(t, map[string]any{"A1": "x", "A2": time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC)}): "x=2024-05-01",
	} {
		if got, err := Read(strings.NewReader(text), "f", Options{}); err != nil {
			t.Errorf("%.40q: %v", text, err)
		} else if show(got) != want {
			t.Errorf("%.40q: got %s, want %s", text, show(got), want)
		}
	}
}

func TestOptionsSettleDoubts(t *testing.T) {
	two := workbook(t, map[string]any{"A1": "x", "A2": 1, "Other!A1": "y", "Other!A2": 2})
	for want, c := range map[string]struct {
		text    string
		options Options
	}{
		"y=2":       {two, Options{Sheet: "other"}},
		"x=1":       {"Trial 7\nx\n1\n", Options{Skip: 1}},
		"1=1,5|2,5": {"1,5\n2,5\n", Options{Decimal: Comma}},
	} {
		if got, err := Read(strings.NewReader(c.text), "f", c.options); err != nil || show(got) != want {
			t.Errorf("want %s, got %v, %v", want, got, err)
		}
	}
}

func TestPlacesCountWhatAUserSees(t *testing.T) {
	for text, want := range map[string]string{
		"Title\r\n\r\na,b\r\n\"x\r\ny\",1\r\nz,2\r\n": "f line 6",
		`[{"a": 1}, {"a": 2}]`:                        "f record 2",
		sameTable(t)["workbook with a title"]:         "f row 6",
	} {
		if got, err := Read(strings.NewReader(text), "f", Options{}); err != nil || got.Place(1) != want {
			t.Errorf("%.40q: want %s, got %v, %v", text, want, got, err)
		}
	}
}

func refusal(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*core.InputError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %.300v, want a refusal with %q", err, want)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "f is empty",
		"a,b\n":                                "no rows",
		"a,b\n1,2\n3\n":                        "f line 3: the row has 1 cells and the header 2",
		"a,b\n1,2,5\n2,3,5\n":                  "f line 2: the row has 3 cells",
		"a\n1\n\"2\n3\n":                       "f line 3: a quote is misplaced, or is not closed",
		"a,b\n\"x,1\ny\",2\"\"\n\"z\nw\"q,3\n": "f line 4: a quote is misplaced",
		"a,b\n1,2\nNote: what follows is late\n3,4\n":           "f line 3: the row has 1 cells",
		"<stata_dta><header>":                                   "is a Stata file",
		"\x72\x02\x01\x00\x03\x00":                              "is a Stata file",
		"$FL2@(#) IBM SPSS":                                     "is an SPSS file",
		"HEADER RECORD*******LIBRARY HEADER":                    "is a SAS file",
		zipped("X\n\x00\x00\x00\x03"):                           "is an R data file",
		`{"a": {"0": 1, "1": 2}, "b": {"1": 3, "0": 4}}`:        "the same rows in the same order",
		`{"columns": ["a", "b"], "data": [[1]]}`:                "one value for each of the 2 columns",
		"a\x00\x00\x00b":                                        "binary",
		"\xd0\xcf\x11\xe0":                                      "old .xls",
		"PK\x03\x04":                                            "as an .xlsx workbook",
		zipped(clean)[:20]:                                      "check that the file is whole",
		`[{"a": 1}, {"a": NaN}]`:                                "f record 2: the JSON is broken",
		`[{"a": 1}`:                                             "cut short",
		`[{"a": 1, "a": 2}]`:                                    "twice",
		`[[1, 2]]`:                                              "is not an object",
		`{"a": [1, 2], "b": [1]}`:                               `"b" ends after 1 values`,
		"a\n" + strings.Repeat("x", maxCell+1):                  "a cell is over",
		strings.Repeat("a,", maxColumns+1) + "a\n1":             "more than 200000 columns",
		workbook(t, map[string]any{"A1": "x", "Other!A1": "y"}): `["Sheet1" "Other"]; choose one with --sheet`,
	} {
		_, err := Read(strings.NewReader(text), "f", Options{})
		refusal(t, err, want)
	}
	_, err := Read(strings.NewReader(clean), "f", Options{Sheet: "x"})
	refusal(t, err, "is not an .xlsx workbook")
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte(e), max(len(p)/len(e), 1))), nil
}

func TestAnEndlessFileIsRefused(t *testing.T) {
	for text, want := range map[endless]string{"\n": "run of empty lines", "x": "has a row", "1\n": "more than 20000000 rows", endless(strings.Repeat("x", 4000) + "\n"): "hold more than 640 MiB"} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			_, err := Read(io.MultiReader(strings.NewReader("x\n"), text), "f", Options{})
			refusal(t, err, want)
		})
	}
}

func TestALargeTableKeepsOnlyTheColumnsThatAreNeeded(t *testing.T) {
	rows := io.LimitReader(endless("7,"+strings.Repeat("x", 997)+"\n"), 100_000_000)
	got, err := Reader{Needs: func(header string) bool { return header == "a" }}.Read(io.MultiReader(strings.NewReader("a,b\n1,x\n"), rows), "f")
	if err != nil {
		t.Fatal(err)
	}
	if got.Len() < 90_000 || got.Cell(0, 0) != "1" || got.Cell(80_000, 0) != "7" || got.Cell(0, 1) != "" || got.held > 2<<20 {
		t.Errorf("it has %d rows in %d bytes, and starts %q, %q", got.Len(), got.held, got.Cell(0, 0), got.Cell(0, 1))
	}
}

// FuzzRead covers the delimited and the JSON readers, and the search for a header.
func FuzzRead(f *testing.F) {
	for name, text := range sameTable(f) {
		if !strings.HasPrefix(name, "workbook") && name != "Parquet" {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := Read(strings.NewReader(text), "f", Options{})
		if err != nil {
			refusal(t, err, "f")
			return
		}
		for j := range got.Header {
			cells := 0
			for _, b := range got.columns[j].blocks {
				cells += len(b.ends)
			}
			if cells != got.Len() || got.Len() == 0 || !slices.IsSorted(got.places) {
				t.Fatalf("column %d has %d cells in %d rows, at %v", j, cells, got.Len(), got.places)
			}
		}
	})
}

func TestLongCellsAndManyRowsAreKeptWhole(t *testing.T) {
	cell := func(row int) string { return fmt.Sprint(row, strings.Repeat("é", row%1000/990*row%30_000)) }
	var text strings.Builder
	const rows = batchCells/2 + 1000
	text.WriteString("a,b\n")
	for row := range rows {
		fmt.Fprintf(&text, "%d,%s\n", -row, cell(row%3000))
	}
	got, err := Read(strings.NewReader(text.String()), "f", Options{})
	if err != nil || got.Len() != rows {
		t.Fatal(err)
	}
	for row := range rows {
		if got.Cell(row, 0) != fmt.Sprint(-row) || got.Cell(row, 1) != cell(row%3000) {
			t.Fatalf("row %d is %q, %.20q", row, got.Cell(row, 0), got.Cell(row, 1))
		}
	}
}
