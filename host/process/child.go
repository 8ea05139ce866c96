package process

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"

	"github.com/fidhost/fidhost/host/discover"
)

// child is the plugin's operating-system process, as a go-plugin runner. It
// differs from go-plugin's own in giving the plugin a pipe for standard input, and
// a process group.
type child struct {
	plugin    discover.Plugin
	env       []string
	socketDir string

	mu             sync.Mutex
	cmd            *exec.Cmd // nil until started
	killed         bool
	exit           error
	stdout, stderr io.ReadCloser
}

func (c *child) Start(context.Context) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.killed {
		return context.Canceled
	}
	// Not CommandContext: the context given covers only the start.
	cmd := exec.Command(c.plugin.Command[0], c.plugin.Command[1:]...)
	cmd.Dir, cmd.Env = c.plugin.Dir, c.env
	isolate(cmd)

	// Nothing is written to standard input. The Cmd holds the pipe open until Wait.
	_, stdinErr := cmd.StdinPipe()
	stdout, stdoutErr := cmd.StdoutPipe()
	stderr, stderrErr := cmd.StderrPipe()
	if err := errors.Join(stdinErr, stdoutErr, stderrErr); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	c.cmd, c.stdout, c.stderr = cmd, stdout, stderr
	return nil
}

func (c *child) Wait(context.Context) error {
	err := c.cmd.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.exit = err
	return err
}

func (c *child) Kill(context.Context) error {
	c.kill()
	return nil
}

func (c *child) kill() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cmd != nil && !c.killed {
		killGroup(c.cmd.Process)
	}
	c.killed = true
}

// cleanUp ends whatever the plugin left running, and removes its socket.
func (c *child) cleanUp() {
	c.kill()
	if c.socketDir != "" {
		_ = os.RemoveAll(c.socketDir) // an empty temporary directory is not worth an error
	}
}

// explain gives the cause of an error from go-plugin or gRPC, once the process has ended.
func (c *child) explain(err error) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	message, _, _ := strings.Cut(err.Error(), "\n")
	line, badHandshake := strings.CutPrefix(message, "Unrecognized remote plugin message: ")
	exit, exited := errors.AsType[*exec.ExitError](c.exit)
	switch {
	case badHandshake && line != "":
		return "it printed " + strconv.Quote(line) + " in place of the handshake; is " + c.Name() + " a fidhost plugin?"
	case exited && (exit.Exited() || badHandshake || strings.HasPrefix(message, "rpc error")):
		return exit.Error()
	case badHandshake:
		return "it ended without a handshake; is " + c.Name() + " a fidhost plugin?"
	default:
		return message
	}
}

func (c *child) Stdout() io.ReadCloser           { return c.stdout }
func (c *child) Stderr() io.ReadCloser           { return c.stderr }
func (c *child) Name() string                    { return strings.Join(c.plugin.Command, " ") }
func (c *child) Diagnose(context.Context) string { return "" }

func (c *child) ID() string {
	if c.cmd == nil {
		return ""
	}
	return strconv.Itoa(c.cmd.Process.Pid)
}

// The plugin is on this machine, so its addresses need no translating.

func (*child) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (*child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
