package render

import (
	"io"
	"strings"

	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/frames"
	"github.com/fidhost/fidhost/host/study"
)

// Frames writes a result for a client in another language. It has the fields of the JSON, and the text too.
func Frames(w io.Writer, r *host.Result) error {
	var text strings.Builder
	if err := Text(&text, r, false); err != nil {
		return err
	}
	return frames.Write(w, struct {
		jsonHead
		Text string `json:"text"`
	}{headOf(r), text.String()}, framesOf(r.Tables...)...)
}

// StudyFrames likewise writes a study's figures.
func StudyFrames(w io.Writer, r *study.Report) error {
	return frames.Write(w, struct {
		Warnings []string `json:"warnings"`
	}{r.Warnings}, framesOf(StudyTable(r))...)
}

// TableFrames writes one table alone.
func TableFrames(w io.Writer, t host.Table) error { return frames.Write(w, struct{}{}, framesOf(t)...) }

func framesOf(tables ...host.Table) (all []frames.Table) {
	for _, t := range tables {
		all = append(all, frames.Table{Name: t.Name, Columns: t.Columns})
	}
	return all
}
