// Package report writes a result as one HTML page that needs no other file.
package report

import (
	"bytes"
	_ "embed" // for the template
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/figure"
	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

//go:embed report.html
var page string

// mostRows keeps the page quick to open.
const mostRows = 10_000

type image struct {
	Title, Caption string
	Source, Narrow template.URL // the second is for a small screen
}

// Write writes the page. The command is the one that repeats the fit.
func Write(w io.Writer, r *host.Result, figures []figure.Figure, command string) error {
	t, err := template.New("").Funcs(template.FuncMap{
		"images":   images,
		"srcset":   func(u template.URL) template.HTMLAttr { return template.HTMLAttr(`srcset="` + u + `"`) }, // which the package would split at its comma
		"sections": func(t host.Table) []render.Section { return render.Sections(t, r.Settings, mostRows) },
		"data":     render.DescribeData,
		"sampling": render.DescribeSampling,
	}).Parse(page)
	if err != nil {
		return err
	}
	var out strings.Builder
	err = t.Execute(&out, struct {
		*host.Result
		Figures, Traces  []figure.Figure
		Command, Version string
	}{r, figures, figure.Traces(r), command, core.Version})
	if err == nil {
		_, err = io.WriteString(w, render.Printable(out.String()))
	}
	return err
}

// images puts each figure in an address of its own, where it can neither run nor fetch anything.
func images(figures []figure.Figure) (all []image, err error) {
	const phone = 290 // points
	for _, f := range figures {
		drawn := image{Title: f.Title, Caption: f.Caption}
		for source, size := range map[*template.URL]figure.Size{&drawn.Source: {}, &drawn.Narrow: {Width: phone}} {
			var svg bytes.Buffer
			if _, err := figure.Write(&svg, figure.Page, size, f); err != nil {
				return nil, err
			}
			*source = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))
		}
		all = append(all, drawn)
	}
	return all, nil
}
