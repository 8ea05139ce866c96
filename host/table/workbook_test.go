package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// edited returns a workbook with a column x of 1 and 2 and a column y of 3 and 4, after an edit.
func edited(t *testing.T, edit func(*excelize.File) error) string {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(workbook(t, map[string]any{"A1": "x", "B1": "y", "A2": 1, "B2": 3, "A3": 2, "B3": 4})))
	if err == nil {
		err = edit(book)
	}
	var file bytes.Buffer
	if err == nil {
		err = book.Write(&file)
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// rewritten returns that workbook, uncompressed, with other XML for its first sheet.
func rewritten(t *testing.T, change func(xml string) string) string {
	t.Helper()
	text := edited(t, func(*excelize.File) error { return nil })
	in, err := zip.NewReader(strings.NewReader(text), int64(len(text)))
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	out := zip.NewWriter(&file)
	for _, part := range in.File { // none of this can fail in memory
		r, _ := part.Open()
		xml, _ := io.ReadAll(r)
		if strings.HasSuffix(part.Name, "sheet1.xml") {
			xml = []byte(change(string(xml)))
		}
		w, _ := out.CreateHeader(&zip.FileHeader{Name: part.Name, Method: zip.Store})
		_, _ = w.Write(xml)
	}
	_ = out.Close()
	return file.String()
}

func replacing(t *testing.T, old, text string) string {
	return rewritten(t, func(xml string) string { return strings.Replace(xml, old, text, 1) })
}

func TestADamagedWorkbookIsRefused(t *testing.T) {
	for name, text := range map[string]string{
		"cut short":     rewritten(t, func(xml string) string { return strings.Split(xml, `<row r="3"`)[0] }),
		"broken XML":    replacing(t, "<v>2</v>", "<v>2<v>"),
		"bad checksum":  strings.Replace(replacing(t, "", ""), "<v>2</v>", "<v>7</v>", 1),
		"a lost string": replacing(t, `t="s"><v>`, `t="s"><v>99`),
		"a row twice":   replacing(t, `<row r="3"`, `<row r="2"`),
		"no XML":        rewritten(t, func(string) string { return "" }),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Read(strings.NewReader(text), "f", Options{})
			refusal(t, err, "f is damaged")
		})
	}
	_, err := Read(strings.NewReader(replacing(t, "<v>2</v>", "<v>"+strings.Repeat("2", 20<<20)+"</v>")), "f", Options{})
	refusal(t, err, "a cell is over")
}

func TestWhatACellHolds(t *testing.T) {
	formatted := func(code string) string {
		return edited(t, func(book *excelize.File) error {
			style, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			return book.SetCellStyle("Sheet1", "A3", "A3", style)
		})
	}
	for text, want := range map[string]string{
		formatted("yyyymmdd"):          "x=1|1900-01-02 y=3|4",
		formatted("[h]"):               "x=1|1900-01-02 y=3|4",
		formatted(`0 "days in March"`): "x=1|2 y=3|4",
		formatted(`[Red]0.0E+00\ \m`):  "x=1|2 y=3|4",
		formatted("# ?/?"):             "x=1|2 y=3|4",

		replacing(t, "<v>2</v>", "<f>1+1</f><v>2</v>"):                                                               "x=1|2 y=3|4",
		replacing(t, "<v>2</v>", "<f>1+1</f><v/>"):                                                                   "x=1|" + unsolved + " y=3|4",
		replacing(t, "<v>2</v>", "<f>1+1</f>"):                                                                       "x=1|" + unsolved + " y=3|4",
		replacing(t, "><v>2</v>", ` t="str"><f>""</f><v></v>`):                                                       "x=1| y=3|4",
		replacing(t, "<v>2</v>", "<v>1.1000000000000001</v>"):                                                        "x=1|1.1 y=3|4",
		replacing(t, "><v>2</v>", ` t="inlineStr"><is><r><t>a</t></r><r><t>_x0042_</t></r><rPh><t>c</t></rPh></is>`): "x=1|aB y=3|4",

		edited(t, func(book *excelize.File) error { return book.MergeCell("Sheet1", "B2", "B3") }): "x=1|2 y=3|" + merged,
		edited(t, func(book *excelize.File) error { return book.MergeCell("Sheet1", "A3", "B3") }): "x=1|2 y=3|" + merged,
		edited(t, func(book *excelize.File) error {
			_ = book.SetCellValue("Sheet1", "A2", "north")
			return book.MergeCell("Sheet1", "A2", "A3")
		}): "x=north|north y=3|4",
	} {
		if got, err := Read(strings.NewReader(text), "f", Options{}); err != nil {
			t.Errorf("want %s, got %v", want, err)
		} else if show(got) != want {
			t.Errorf("want %s, got %s", want, show(got))
		}
	}
}

func TestATimeKeepsItsFractionOfASecond(t *testing.T) {
	for serial, want := range map[string]string{
		"44201.416668095553": "2021-01-05 10:00:00.123456",
		"44201.416672453706": "2021-01-05 10:00:00.5",
		"44201.416666666664": "2021-01-05 10:00:00",
		"44201.4166666667":   "2021-01-05 10:00:00", // 15 digits make it 3 microseconds late
		"44201.4166680903":   "2021-01-05 10:00:00.123",
		"44201.99999999999":  "2021-01-06 00:00:00",
		"44201":              "2021-01-05",
		"0.5000028935185186": "12:00:00.25",
	} {
		reads(t, edited(t, func(book *excelize.File) error {
			style, _ := book.NewStyle(&excelize.Style{NumFmt: 22})
			return errors.Join(book.SetCellDefault("Sheet1", "A3", serial), book.SetCellStyle("Sheet1", "A3", "A3", style))
		}), "x=1|"+want+" y=3|4")
	}
}
