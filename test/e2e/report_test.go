package e2e

import (
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// frame shows the report, and writes down what the browser made of it.
const frame = `<!DOCTYPE html><link rel="icon" href="data:,"><iframe src="/report.html" onload="
	const page = this.contentDocument, images = [...page.images];
	document.body.textContent = JSON.stringify({
		drawn: images.filter(i => i.complete && i.naturalWidth > 0).length, images: images.length,
		fetched: this.contentWindow.performance.getEntriesByType('resource').length,
		scripts: page.scripts.length, text: page.body.innerText})"></iframe>`

func TestTheReportInABrowser(t *testing.T) {
	t.Parallel()
	browser, err := exec.LookPath("chromium")
	if err != nil {
		rig.Lacking(t, "this test needs the browser chromium")
	}
	var mu sync.Mutex
	var requests []string
	path := filepath.Join(t.TempDir(), "report.html")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		if requests = append(requests, r.URL.Path); r.URL.Path == "/" {
			_, _ = io.WriteString(w, frame)
		} else {
			http.ServeFile(w, r, path)
		}
	}))
	defer server.Close()

	bait := fmt.Sprintf("<img src=%s/bait>", server.URL)
	rig.Fit(t, "--model binomial --by arm --report", path, rig.Write(t, "successes,trials,arm\n1,9,a\n5,9,a\n2,9,"+bait+"\n8,9,"+bait+"\n"))
	dom, err := exec.CommandContext(t.Context(), browser, "--headless", "--no-sandbox", "--disable-gpu", "--user-data-dir="+t.TempDir(),
		"--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--dump-dom", server.URL).Output()
	if err != nil {
		t.Fatal(err)
	}
	seen := html.UnescapeString(string(dom))
	for _, want := range []string{`"drawn":6,"images":6,"fetched":0,"scripts":0`, bait, "Differences between groups", "R-hat", "fidhost --model binomial", "Cui and Hannig"} {
		if !strings.Contains(seen, want) {
			t.Errorf("want %s in %.2000s", want, seen)
		}
	}
	mu.Lock()
	defer mu.Unlock()
	page, _ := os.ReadFile(path)
	if got := strings.Join(requests, " "); got != "/ /report.html" || regexp.MustCompile(`(src|href)="[^d]`).Match(page) {
		t.Errorf("the browser asked for %s, or the page names an address", got)
	}
}
