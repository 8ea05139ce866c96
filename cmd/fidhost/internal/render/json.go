// Package render writes results: as text for people, and as JSON and CSV for
// programs.
package render

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"unicode"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/host"
)

// schema is the version of the JSON result. Fields are only ever added to it.
const schema = 1

type jsonHead struct {
	Schema   int           `json:"schema"`
	Model    string        `json:"model"`
	Method   string        `json:"method"`
	Level    float64       `json:"level"`
	Seed     uint64        `json:"seed"`
	N        float64       `json:"n"`
	Data     jsonData      `json:"data"`
	Settings jsonSettings  `json:"settings"`
	Sampling *jsonSampling `json:"sampling"`
	Versions jsonVersions  `json:"versions"`
	Notes    []string      `json:"notes"`
	Warnings []string      `json:"warnings"`
}

type jsonData struct {
	Source  string            `json:"source"`
	Example *string           `json:"example"`
	Rows    int               `json:"rows"`
	Dropped int               `json:"dropped"`
	Columns map[string]string `json:"columns"`
	Unused  []string          `json:"unused"`
	Groups  []jsonGroup       `json:"groups"`
}

type jsonGroup struct {
	Label string  `json:"group"`
	Units float64 `json:"n"`

	Refused string `json:"refused,omitempty"`
}

// jsonSettings leaves out the thread count, so that the same fit gives the same file.
type jsonSettings struct {
	Options  map[string]any `json:"options"`
	By       *string        `json:"by"`
	At       []float64      `json:"at"`
	Quantile []float64      `json:"quantile"`
	Side     host.Side      `json:"side"`
	Derive   []string       `json:"derive"`
	ESS      *float64       `json:"ess"`
	Draws    *int           `json:"draws"`
	Warmup   *int           `json:"warmup"`
	Chains   int            `json:"chains"`
}

type jsonSampling struct {
	Chains    int    `json:"chains"`
	Sweeps    int    `json:"sweeps"`
	Warmup    int    `json:"warmup"`
	Thin      int    `json:"thin"`
	Draws     int    `json:"draws"`
	ESS       number `json:"ess"`
	RHat      number `json:"rhat"`
	Converged bool   `json:"converged"`
}

type jsonVersions struct {
	Fidhost  string `json:"fidhost"`
	Plugin   string `json:"plugin"`
	Protocol int    `json:"protocol"`
}

// number is a float64 that JSON can hold whatever its value.
type number float64

func (x number) String() string {
	switch {
	case math.IsNaN(float64(x)):
		return "null"
	case math.IsInf(float64(x), 0):
		return `"` + exact(float64(x)) + `"`
	default:
		return exact(float64(x))
	}
}

func (x number) MarshalJSON() ([]byte, error) { return []byte(x.String()), nil }

// JSON writes a result, with a line for each row of a table.
func JSON(w io.Writer, r *host.Result) error { return writeJSON(w, headOf(r), r.Tables...) }

// writeJSON writes an object with the fields of a struct, and then the tables.
func writeJSON(w io.Writer, fields any, tables ...host.Table) error {
	var head strings.Builder
	encoder := json.NewEncoder(&head)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(fields); err != nil {
		return err
	}

	out := bufio.NewWriter(w) // keeps the first error for Flush
	fmt.Fprintf(out, "%s,\n  \"tables\": {", escapeControls(strings.TrimSuffix(head.String(), "\n}\n")))
	for n, t := range tables {
		fmt.Fprintf(out, "%s\n    %s: [", comma(n, ","), quote(t.Name))
		keys := make([]string, len(t.Columns))
		for j, column := range t.Columns {
			keys[j] = comma(j, ", ") + quote(column.Name) + ": "
		}
		var line []byte
		for i := range t.Len() {
			line = append(append(line[:0], comma(i, ",")...), "\n      {"...)
			for j, column := range t.Columns {
				line = append(append(line, keys[j]...), jsonCell(column, i)...)
			}
			_, _ = out.Write(append(line, '}'))
		}
		fmt.Fprint(out, "\n    ]")
	}
	fmt.Fprint(out, "\n  }\n}\n")
	return out.Flush()
}

func headOf(r *host.Result) jsonHead {
	s, options := r.Settings, map[string]any{}
	for name, x := range r.Options.Numbers {
		options[name] = x
	}
	for name, text := range r.Options.Texts {
		options[name] = text
	}
	head := jsonHead{
		Schema: schema, Model: r.Model.Name, Method: r.Method, Level: s.Level, Seed: s.Seed, N: r.Data.Units,
		Data: jsonData{
			Source: r.Data.Source, Example: unless(r.Data.Example, ""), Rows: r.Data.Rows, Dropped: r.Data.Dropped,
			Columns: r.Data.Columns, Unused: append([]string{}, r.Data.Unused...),
		},
		Settings: jsonSettings{
			Options: options, By: unless(s.By, ""), At: s.At, Quantile: s.Quantiles, Side: s.Side, Derive: s.Derive,
			ESS: unless(s.ESS, 0), Draws: unless(s.Draws, 0), Warmup: unless(s.Warmup, host.AutoWarmup), Chains: s.Chains,
		},
		Versions: jsonVersions{Fidhost: core.Version, Plugin: r.Model.Version, Protocol: plugin.Protocol},
		Notes:    append([]string{}, r.Notes...),
		Warnings: append([]string{}, r.Warnings...),
	}
	for _, g := range r.Data.Groups {
		head.Data.Groups = append(head.Data.Groups, jsonGroup(g))
	}
	if m := r.Sampling; m != nil {
		head.Sampling = &jsonSampling{m.Chains, m.Sweeps, m.Warmup, m.Thin, m.Draws, number(m.ESS), number(m.RHat), m.Converged}
	}
	return head
}

// unless returns a value for JSON, or null if it is the one that means unset.
func unless[T comparable](value, unset T) *T {
	if value == unset {
		return nil
	}
	return &value
}

func jsonCell(column core.Column, i int) string {
	if column.Texts != nil {
		return quote(column.Texts[i])
	}
	return number(column.Numbers[i]).String()
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return escapeControls(string(quoted))
}

var bareControl = regexp.MustCompile(`[\x7f-\x9f]`)

// escapeControls escapes the control codes that JSON allows bare, since a terminal obeys some.
func escapeControls(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	return bareControl.ReplaceAllStringFunc(text, func(code string) string { return fmt.Sprintf(`\u%04x`, []rune(code)[0]) })
}

// comma returns the separator that goes before the ith item.
func comma(i int, separator string) string {
	if i == 0 {
		return ""
	}
	return separator
}
