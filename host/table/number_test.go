package table

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func TestPlain(t *testing.T) {
	const no = "no"
	for cell, want := range map[string][2]string{ // under a point, and under a comma
		"12": {"12", "12"}, "−1.5": {"-1.5", no}, "+.5e-3": {"0.0005", no}, "1,5E3": {no, "1500"},
		"1,234": {"1234", "1.234"}, "0,123": {no, "0.123"}, "1.234,5": {no, "1234.5"}, "1,23,456.5": {"123456.5", no},
		"1\u202f234": {"1234", "1234"}, "1'234.5": {"1234.5", no}, "-∞": {"-Inf", "-Inf"},
		"1,2345,678": {no, no}, "12 34": {no, no}, "1,234 567": {no, no}, "1.2.3": {no, no},
		"0x10": {no, no}, "1_000": {no, no}, "5%": {no, no}, "<1": {no, no}, "-": {no, no}, "1e": {no, no},
	} {
		for i, mark := range []Decimal{Point, Comma} {
			got := no
			if plain, ok := mark.Plain(cell); ok {
				x, _ := strconv.ParseFloat(plain, 64)
				got = strconv.FormatFloat(x, 'f', -1, 64)
			}
			if got != want[i] {
				t.Errorf("%q under a %s: got %s, want %s", cell, mark, got, want[i])
			}
		}
	}
}

func TestTheFileSettlesItsMark(t *testing.T) {
	for text, want := range map[string]string{
		"x;n\n1,5;1.234\n":            "comma",
		"x;n\n1.5;7\n":                "point",
		"x,n\n1.234,7\n":              "point",
		"x,n\n\"1,234\",7\n2.5,7\n":   "point",
		"x,n\n2,\"1,234\"\n":          "point", // a count has no fraction
		"x;n\n2;1.234\n":              "comma",
		"x,n\n\"1,234\",7\n":          "--decimal point or --decimal comma",
		"x;n\n1.234;7\n":              "--decimal point or --decimal comma",
		"x;n\n2;1,000\n":              "--decimal point or --decimal comma",
		"x;n\n1,5;7\n2.5;7\n":         `f line 2 has "1,5", with a decimal comma, and line 3 has "2.5"`,
		"x,n,note\n1.234,7,\"1,2\"\n": "point", // a column that is not read has no say
	} {
		table, err := Read(strings.NewReader(text), "f", Options{})
		if err != nil {
			t.Fatal(err)
		}
		if mark, err := table.Decimal(Numeric{0, false}, Numeric{1, true}); string(mark) != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %s, %v; want %s", text, mark, err, want)
		}
	}
}

// A table saved in any locale, with any delimiter and line end, gives its numbers back or is
// refused with the flag that settles it.
func TestNoLocaleIsMisread(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		printer := message.NewPrinter(language.Make(rapid.SampledFrom([]string{"en", "de", "fr", "de-CH", "en-IN"}).Draw(t, "locale")))
		delimiter, end := rapid.SampledFrom([]string{",", ";", "\t"}).Draw(t, "delimiter"), rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "end")
		places := rapid.IntRange(0, 4).Draw(t, "places")
		if printer.Sprint(1000) == "1.000" && places == 0 {
			delimiter = ";" // elsewhere, 1.234 alone is rightly taken for a fraction
		}
		values := rapid.SliceOfN(rapid.Float64Range(-2e6, 2e6), 1, 6).Draw(t, "values")
		text := rapid.SampledFrom([]string{"", "A title" + end}).Draw(t, "title") + "name" + delimiter + "x" + end
		for _, x := range values {
			cell := printer.Sprintf("%."+strconv.Itoa(places)+"f", x)
			if strings.Contains(cell, delimiter) {
				cell = `"` + cell + `"`
			}
			text += "row" + delimiter + cell + end
		}
		table, err := Read(strings.NewReader(text), "f", Options{})
		if err != nil || table.Len() != len(values) {
			t.Fatalf("%q: %v", text, err)
		}
		mark, err := table.Decimal(Numeric{Column: 1})
		if err != nil && strings.Contains(err.Error(), "--decimal") {
			return
		}
		for i, x := range values {
			plain, _ := mark.Plain(table.Cell(i, 1))
			got, err := strconv.ParseFloat(plain, 64)
			if want, _ := strconv.ParseFloat(fmt.Sprintf("%.*f", places, x), 64); err != nil || got != want {
				t.Fatalf("%q: row %d is %v, want %v", text, i, got, want)
			}
		}
	})
}

func FuzzPlain(f *testing.F) {
	for _, cell := range []string{"1,234.5", "−1 000,5e3", "inf", "."} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		for _, mark := range []Decimal{Point, Comma} {
			plain, ok := mark.Plain(cell)
			got, err := strconv.ParseFloat(plain, 64)
			if ok && errors.Is(err, strconv.ErrSyntax) {
				t.Fatalf("%q became %q, which is no number", cell, plain)
			}
			if want, err := strconv.ParseFloat(cell, 64); err == nil && mark == Point && !strings.ContainsAny(cell, "xX_aA") && (!ok || got != want) {
				t.Fatalf("%q became %q", cell, plain)
			}
		}
	})
}
