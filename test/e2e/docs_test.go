package e2e

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

var update = flag.Bool("update", false, "rewrite the output of the examples in the docs")

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n.*?```")
	prompt       = regexp.MustCompile(`(?m)^\$ `)
	word         = regexp.MustCompile(`('[^']*'|\S)+`)
	digits       = regexp.MustCompile(` *-?[\d.,]*\d(e[-+]\d+)?`)
)

// TestDocs runs the console blocks of the README and the docs. There "$ cat FILE"
// makes the file that it shows, and a last line of "..." cuts the output short.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no docs: %v", err)
	}
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			text := consoleBlock.ReplaceAllStringFunc(strings.ReplaceAll(string(content), "\r", ""), func(block string) string {
				steps := prompt.Split(strings.TrimSuffix(block, "```"), -1)
				for i, step := range steps[1:] {
					line, shown, _ := strings.Cut(step, "\n")
					steps[i+1] = line + "\n" + replay(t, dir, line, shown)
				}
				return strings.Join(steps, "$ ") + "```"
			})
			if *update {
				if err := os.WriteFile(page, []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

// replay runs one command of a page, and returns what the page should show.
func replay(t *testing.T, dir, line, shown string) string {
	t.Helper()
	args := word.FindAllString(line, -1)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "'", "")
	}
	if args[0] == "cat" {
		if err := os.WriteFile(filepath.Join(dir, args[1]), []byte(shown), 0o600); err != nil {
			t.Fatal(err)
		}
		return shown
	}
	cmd := rig.Command(t, args[1:]...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	got := string(output)
	if err != nil && !strings.HasPrefix(shown, "fidhost: ") {
		t.Errorf("%s: %v\n%s", line, err, got)
	}
	if lines, n := strings.SplitAfter(got, "\n"), strings.Count(shown, "\n")-1; strings.HasSuffix(shown, "...\n") && n < len(lines) {
		got = strings.Join(lines[:n], "") + "...\n"
	}

	// Other processors round differently, and a chain then takes another path.
	same := got == shown || runtime.GOARCH != "amd64" && digits.ReplaceAllString(got, "") == digits.ReplaceAllString(shown, "")
	if !same && !*update {
		t.Errorf("%s prints what follows; run make docs to show that\n%s", line, got)
	}
	return got
}
