package main

import (
	"fmt"
	"io"
	"os"
	"runtime"

	"golang.org/x/term"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
)

// paletteFor allows colour only on a terminal that shows it, and not under NO_COLOR.
func paletteFor(w io.Writer) render.Palette {
	file, isFile := w.(*os.File)
	capable := os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
	return render.Palette(isFile && capable && os.Getenv("NO_COLOR") == "" && term.IsTerminal(int(file.Fd())))
}

// tell writes messages for the user, each on a line after a label.
func tell(w io.Writer, label string, messages ...string) {
	isRemark := label == "note" || label == "warning"
	if label != "note" {
		label = paletteFor(w).Alert(label)
	}
	for _, message := range messages {
		if isRemark {
			message = render.OneLine(message)
		}
		fmt.Fprintf(w, "%s: %s\n", label, render.Printable(message))
	}
}
