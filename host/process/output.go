package process

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"sync"
)

const (
	tailSize = 2048    // how much of standard error is kept
	mostLog  = 1 << 20 // how much may be written to it
)

// Stdout gives go-plugin the first line, which should be the handshake.
func (c *child) Stdout() io.ReadCloser {
	r, w := io.Pipe()
	go func() {
		defer w.Close()
		stdout := bufio.NewReaderSize(c.stdout, 16<<10) // room for a certificate
		line, _ := stdout.ReadSlice('\n')               // whatever ends it, it is the first line
		c.mu.Lock()
		c.handshake = strings.TrimSpace(string(line))
		c.mu.Unlock()
		fmt.Fprintln(w, strings.TrimSpace(string(line)))
		_, _ = io.Copy(writerFunc(c.printed), stdout) // any error is also the end of the pipe
	}()
	return r
}

// Stderr gives go-plugin nothing, but ends only when the plugin's does. go-plugin waits
// for that, so the plugin's last words are in by the time that it has ended.
func (c *child) Stderr() io.ReadCloser {
	r, w := io.Pipe()
	go func() {
		defer w.Close()
		_, _ = io.Copy(writerFunc(c.logged), c.stderr) // any error is also the end of the pipe
	}()
	return r
}

func (c *child) printed(text []byte) {
	if len(text) > 0 {
		c.offend(fmt.Sprintf("it printed %.80q to standard output, which is kept for the handshake; print to standard error", text))
	}
}

func (c *child) logged(text []byte) {
	if c.log.add(text) > mostLog {
		c.offend(fmt.Sprintf("it flooded standard error with more than %d MiB", mostLog>>20))
	}
}

type writerFunc func([]byte)

func (f writerFunc) Write(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

// tail keeps the end of some text.
type tail struct {
	mu    sync.Mutex
	text  []byte
	total int
}

// add returns how much has been added in all.
func (t *tail) add(p []byte) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text, t.total = append(t.text, p...), t.total+len(p)
	t.text = t.text[max(0, len(t.text)-tailSize):]
	return t.total
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.text)
}
