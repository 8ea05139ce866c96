//go:build unix

package process

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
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

// TestMain lets the test binary act as a plugin, or as a host.
func TestMain(m *testing.M) {
	flag.Parse()
	switch flag.Arg(0) {
	case "plugin":
		plugin.Serve(actor(flag.Arg(1)))
	case "host":
		p, err := Start(context.Background(), acting("well"))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.child.socketDir)
		time.Sleep(time.Hour)
	default:
		m.Run()
	}
}

// actor is a model that behaves as its name says when asked to describe itself.
type actor string

func acting(behaviour string) discover.Plugin {
	return discover.Plugin{Name: "actor", Command: []string{os.Args[0], "plugin", behaviour}}
}

func (a actor) Describe(context.Context) (core.Description, error) {
	switch a {
	case "panics":
		panic("out of cheese")
	case "exits":
		os.Exit(7)
	case "hangs":
		time.Sleep(time.Hour)
	case "forks":
		return core.Description{}, exec.Command("sleep", "3600").Start()
	}
	return core.Description{Name: "actor"}, nil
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
	p, err := Start(t.Context(), found)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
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
			p.Close()
			wait()
			if _, err := os.Stat(p.child.socketDir); err == nil {
				t.Error("the socket's directory remains")
			}
		})
	}
}

func TestAPluginEndsWithAKilledHost(t *testing.T) {
	found, wait := watch(t, os.Args[0], "host")
	host := exec.Command(found.Command[0], found.Command[1:]...)
	output, err := host.StdoutPipe()
	if err := errors.Join(err, host.Start()); err != nil {
		t.Fatal(err)
	}
	socketDir, err := bufio.NewReader(output).ReadString('\n')
	if err := errors.Join(err, host.Process.Kill()); err != nil {
		t.Fatal(err)
	}
	wait()
	_ = host.Wait() // it was killed
	if _, err := os.Stat(strings.TrimSpace(socketDir)); err == nil {
		t.Error("the socket's directory remains")
	}
}

func TestACallCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := start(t, acting("hangs")).Describe(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestAFailureNamesThePluginAndTheCause(t *testing.T) {
	shell := func(script string) discover.Plugin {
		return discover.Plugin{Name: "actor", Command: []string{"sh", "-c", script}}
	}
	for want, found := range map[string]discover.Plugin{
		"plugin actor failed: panic: out of cheese":         acting("panics"),
		"plugin actor stopped: exit status 7":               acting("exits"),
		`it printed "hello" in place of the handshake`:      shell("echo hello"),
		"did not start: exit status 3\nIt printed:\nno lib": shell("echo no lib >&2; exit 3"),
		"it ended without a handshake":                      shell("true"),
		"no such file":                                      {Name: "actor", Command: []string{"/no/such/program"}},
	} {
		p, err := Start(t.Context(), found)
		if err == nil {
			_, err = p.Describe(t.Context())
			p.Close()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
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
