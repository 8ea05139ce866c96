// Package process runs a plugin, and sees that it ends.
package process

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/internal/preset"
)

// defaultTimeout is how long a plugin may be silent, unless the user says otherwise.
const defaultTimeout = 30 * time.Second

// stopTimeout is how long a plugin may take to stop when asked. go-plugin would
// wait for ever on one that is suspended, or has left a child behind.
const stopTimeout = 500 * time.Millisecond

// Process is a running plugin, and the model that it serves.
type Process struct {
	core.Model
	core.Equation // which fails if the model's description lists no inputs

	timeout time.Duration
	client  *goplugin.Client
	child   *child
	closed  sync.Once
}

// Start starts a plugin, which may be silent for the timeout, at its start and in each
// call. The caller must Close it. If this program dies first, the plugin ends too.
func Start(ctx context.Context, found discover.Plugin, timeout time.Duration) (*Process, error) {
	p := &Process{timeout: cmp.Or(timeout, defaultTimeout), child: &child{plugin: found}}
	if err := verify(found); err != nil {
		return nil, p.fault("was not started", err.Error())
	}
	parent, err := socketParent()
	if err != nil {
		return nil, p.fault("was not started", err.Error())
	}
	config := plugin.ClientConfig()
	config.RunnerFunc = func(_ hclog.Logger, cmd *exec.Cmd, socketDir string) (runner.Runner, error) {
		// The last of a name wins, so go-plugin's variables override the user's.
		p.child.env, p.child.socketDir = append(os.Environ(), cmd.Env...), socketDir
		return p.child, nil
	}
	config.SkipHostEnv = true
	config.StartTimeout = math.MaxInt64 // its clock would run while the host is suspended
	config.Logger = hclog.New(&hclog.LoggerOptions{Level: hclog.Off})
	config.SyncStdout, config.SyncStderr = writerFunc(p.child.printed), writerFunc(p.child.logged)
	config.UnixSocketConfig = &goplugin.UnixSocketConfig{TempDir: parent}
	config.AutoMTLS = runtime.GOOS == "windows" // where the transport is loopback TCP, open to all users
	p.client = goplugin.NewClient(config)

	defer context.AfterFunc(ctx, p.child.kill)()
	starting, started := context.WithCancel(ctx)
	go func() {
		if waitAwake(starting, p.timeout, p.timeout) {
			p.child.offend(fmt.Sprintf("it was silent for %v, with no handshake; if it is only slow, raise --timeout", p.timeout))
		}
	}()
	client, err := p.client.Client()
	started()
	if err != nil {
		p.stop()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, p.fault("did not start", p.child.whyNotStarted(err))
	}
	p.Model = plugin.Client(connection{client.(*goplugin.GRPCClient).Conn, p}) // gRPC is the only protocol allowed
	if p.Equation = p.Model.(core.Equation); found.Preset != nil {
		p.Model = preset.Model{Model: p.Model, Equation: p.Equation, Name: found.Name, Preset: *found.Preset}
	}
	return p, nil
}

// socketParent returns where to make the socket's private directory: the first usual place that
// serves. The path of a socket must be shorter than about 100 bytes.
func socketParent() (string, error) {
	cache, _ := os.UserCacheDir() // empty if there is none
	for _, dir := range []string{os.TempDir(), "/tmp", "/var/tmp", os.Getenv("XDG_RUNTIME_DIR"), cache, "."} {
		full, err := filepath.Abs(dir)
		if dir == "" || err != nil || len(full) > 60 && runtime.GOOS != "windows" {
			continue
		}
		if probe, err := os.MkdirTemp(full, "fidhost"); err == nil {
			return full, os.Remove(probe)
		}
	}
	return "", fmt.Errorf("it needs a temporary directory, and neither %s nor any usual one can be written; set TMPDIR to one with a short path", os.TempDir())
}

// Close stops the plugin and whatever it started, and waits for it to end. It returns an
// error if the plugin broke a rule of its output, so results are sound only after it.
func (p *Process) Close() error {
	p.stop()
	if offence := p.child.firstOffence(); offence != "" {
		return p.fault("was stopped", offence)
	}
	return nil
}

func (p *Process) stop() {
	p.closed.Do(func() {
		watchdog := time.AfterFunc(stopTimeout, p.child.kill)
		p.client.Kill()
		watchdog.Stop()
		p.child.cleanUp()
	})
}

// Printed returns the last of what the plugin has written to standard error.
func (p *Process) Printed() string { return strings.TrimSpace(p.child.log.String()) }

// With starts a plugin, uses it and closes it. An error that is not the user's, or the
// context's, is taken for the plugin's and names it.
func With(ctx context.Context, found discover.Plugin, timeout time.Duration, use func(*Process) error) error {
	p, err := Start(ctx, found, timeout)
	if err != nil {
		return err
	}
	defer p.stop()
	err = use(p)
	_, refused := errors.AsType[*core.InputError](err)
	_, named := errors.AsType[fault](err)
	if offence := p.Close(); offence != nil || err == nil || refused || named || ctx.Err() != nil {
		return cmp.Or(offence, err)
	}
	return p.fault("failed", err.Error())
}

// ErrKilled is in the error of a plugin that was ended from outside, as by a scheduler or for want of
// memory. That says nothing of the model or the data.
var ErrKilled = errors.New("the plugin was killed")

// fault is an error that names the plugin.
type fault struct {
	message string
	killed  bool
}

func (f fault) Error() string        { return f.message }
func (f fault) Is(target error) bool { return f.killed && target == ErrKilled }

func (p *Process) fault(what, cause string) error {
	message := fmt.Sprintf("plugin %s %s: %s", p.child.plugin.Name, what, cause)
	if printed := p.Printed(); printed != "" {
		message += "\nIt printed:\n" + printed
	}
	return fault{message, what == "stopped" && p.child.wasKilled()}
}
