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
	"time"

	"github.com/fidhost/fidhost/host/discover"
)

// child is the plugin's operating-system process, as a go-plugin runner. It
// differs from go-plugin's own in giving the plugin a pipe for standard input and a
// process group, and in watching what it prints.
type child struct {
	plugin    discover.Plugin
	env       []string
	socketDir string
	log       tail

	mu             sync.Mutex
	cmd            *exec.Cmd // nil until started
	group          group
	killed         bool
	endedByHost    bool // it was still running when that was set
	exit           error
	stdout, stderr io.ReadCloser
	handshake      string // its first line
	offence        string // why it was killed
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

	// Nothing is written to standard input. The Cmd holds the pipe open until Wait.
	_, stdinErr := cmd.StdinPipe()
	stdout, stdoutErr := cmd.StdoutPipe()
	stderr, stderrErr := cmd.StderrPipe()
	if err := errors.Join(stdinErr, stdoutErr, stderrErr); err != nil {
		return err
	}
	if err := c.group.start(cmd, c.socketDir); err != nil {
		return err
	}
	c.cmd, c.stdout, c.stderr = cmd, stdout, stderr
	return nil
}

func (c *child) Wait(context.Context) error {
	err := c.cmd.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.exit, c.endedByHost = err, c.killed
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
		c.group.kill(c.cmd.Process)
		// A descendant that left the group could hold the pipes open for ever.
		time.AfterFunc(stopTimeout, func() { _, _ = c.stdout.Close(), c.stderr.Close() })
	}
	c.killed = true
}

// offend kills the plugin for a reason, of which the first is kept.
func (c *child) offend(reason string) {
	c.mu.Lock()
	if c.offence == "" {
		c.offence = reason
	}
	c.mu.Unlock()
	c.kill()
}

func (c *child) firstOffence() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.offence
}

// cleanUp ends whatever the plugin left running, and removes its socket.
func (c *child) cleanUp() {
	c.kill()
	if c.socketDir != "" {
		_ = os.RemoveAll(c.socketDir) // an empty temporary directory is not worth an error
	}
}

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
