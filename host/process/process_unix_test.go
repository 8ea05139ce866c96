//go:build unix

package process

import (
	"context"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/host/discover"
)

// TestMain lets the test binary act as a plugin. The faults that a user sees are tested
// through the command, in test/e2e.
func TestMain(m *testing.M) {
	if flag.Parse(); flag.Arg(0) == "plugin" {
		plugin.Serve(actor(flag.Arg(1)))
		return
	}
	m.Run()
}

// actor is a model that behaves as its name says when asked to describe itself.
type actor string

func acting(behaviour string) discover.Plugin {
	return discover.Plugin{Name: "actor", Command: []string{os.Args[0], "plugin", behaviour}}
}

func (a actor) Describe(context.Context) (core.Description, error) {
	switch a {
	case "hangs":
		time.Sleep(time.Hour)
	case "forks":
		if err := exec.Command("sleep", "3600").Start(); err != nil {
			return core.Description{}, err
		}
	}
	return core.Description{Name: "actor", Layouts: []core.Layout{{{Name: "x"}}}}, nil
}

func (actor) Bind(context.Context, core.Data, core.Options) (core.Problem, error) {
	return core.Problem{}, errors.ErrUnsupported
}

// watch returns a plugin that holds a named pipe open, as do its descendants, and a
// function that waits until all of them have ended.
func watch(t *testing.T, command ...string) (watched discover.Plugin, wait func()) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "alive")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if _, err := os.ReadFile(path); err != nil {
			t.Error(err)
		}
	}()
	return discover.Plugin{Name: "actor", Command: append([]string{"sh", "-c", `exec 9>"$0" "$@"`, path}, command...)}, func() {
		select {
		case <-ended:
		case <-time.After(time.Minute):
			t.Fatal("a process is still running")
		}
	}
}

func start(t *testing.T, found discover.Plugin) *Process {
	t.Helper()
	p, err := Start(t.Context(), found, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Close() })
	return p
}

func TestCloseLeavesNothingBehind(t *testing.T) {
	for _, behaviour := range []string{"well", "forks", "suspended"} {
		t.Run(behaviour, func(t *testing.T) {
			found, wait := watch(t, acting(behaviour).Command...)
			p := start(t, found)
			if _, err := p.Describe(t.Context()); err != nil {
				t.Fatal(err)
			}
			if behaviour == "suspended" {
				if err := p.child.cmd.Process.Signal(syscall.SIGSTOP); err != nil {
					t.Fatal(err)
				}
			}
			if err := p.Close(); err != nil {
				t.Error(err)
			}
			wait()
			if _, err := os.Stat(p.child.socketDir); err == nil {
				t.Error("the socket's directory remains")
			}
		})
	}
}

func TestTheSocketIsPrivate(t *testing.T) {
	info, err := os.Stat(start(t, acting("well")).child.socketDir)
	if err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestACallCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := start(t, acting("hangs")).Describe(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestAMissingOrRelativeTemporaryDirectory(t *testing.T) {
	found := acting("well")
	found.Dir = "/"
	for _, dir := range []string{"/no/such/directory", "."} {
		t.Setenv("TMPDIR", dir)
		if d, err := start(t, found).Describe(t.Context()); err != nil || d.Name != "actor" {
			t.Errorf("%s: got %q, %v", dir, d.Name, err)
		}
	}
}

func TestALongTemporaryDirectory(t *testing.T) {
	dir := filepath.Join(t.TempDir(), strings.Repeat("long", 30))
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", dir)
	if d, err := start(t, acting("well")).Describe(t.Context()); err != nil || d.Name != "actor" {
		t.Errorf("got %q, %v", d.Name, err)
	}
}
