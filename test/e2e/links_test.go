package e2e

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// longestPage is the most lines that a page of docs/ may have.
const longestPage = 200

var (
	codeFence   = regexp.MustCompile("(?ms)^```.*?^```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	linkTarget  = regexp.MustCompile(`(?:\]\(|<img src=")([^)"\s]+)`)
	headingLine = regexp.MustCompile(`(?m)^#+ +(.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

func readPage(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r", "")
}

// anchorsOf returns the names that GitHub gives to the headings of a page.
func anchorsOf(page string) map[string]bool {
	anchors := map[string]bool{}
	for _, heading := range headingLine.FindAllStringSubmatch(codeFence.ReplaceAllString(page, ""), -1) {
		stem := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-")
		name := stem
		for i := 1; anchors[name]; i++ {
			name = fmt.Sprint(stem, "-", i)
		}
		anchors[name] = true
	}
	return anchors
}

func TestLinksAndAnchorsResolve(t *testing.T) {
	var pages []string
	for _, root := range []string{"README.md", "docs", "examples", "studies"} {
		err := filepath.WalkDir(filepath.Join("../..", root), func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ".md" {
				pages = append(pages, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, page := range pages {
		prose := codeSpan.ReplaceAllString(codeFence.ReplaceAllString(readPage(t, page), ""), "")
		for _, link := range linkTarget.FindAllStringSubmatch(prose, -1) {
			file, anchor, _ := strings.Cut(link[1], "#")
			if strings.Contains(file, ":") { // an address with a scheme
				continue
			}
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, link[1])
			} else if anchor != "" && !anchorsOf(readPage(t, target))[anchor] {
				t.Errorf("%s links to %s, but that page has no such heading", page, link[1])
			}
		}
	}
}

func TestDocsAreShort(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no docs: %v", err)
	}
	for _, page := range pages {
		if lines := strings.Count(readPage(t, page), "\n"); lines > longestPage {
			t.Errorf("%s has %d lines; split it, so that no page passes %d", page, lines, longestPage)
		}
	}
}
