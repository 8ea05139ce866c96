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
	Title  string
	Source template.URL
}

// Write writes the page. The command is the one that repeats the fit.
func Write(w io.Writer, r *host.Result, figures []figure.Figure, command string) error {
	t, err := template.New("").Funcs(template.FuncMap{
		"images":   images,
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
	for _, f := range figures {
		var svg bytes.Buffer
		if err := figure.Write(&svg, figure.SVG, f); err != nil {
			return nil, err
		}
		all = append(all, image{f.Title, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))})
	}
	return all, nil
}
