// Package process runs a plugin, and sees that it ends.
package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/host/discover"
)

const (
	startTimeout = 30 * time.Second

	// stopTimeout is how long a plugin may take to stop when asked. go-plugin would
	// wait for ever on one that is suspended, or has left a child behind.
	stopTimeout = 500 * time.Millisecond
)

// Process is a running plugin, and the model that it serves.
type Process struct {
	core.Model

	name   string
	client *goplugin.Client
	child  *child
	output tail
	closed sync.Once
}

// Start starts a plugin. The caller must Close it. If this program dies first, the
// plugin sees its standard input close, and exits.
func Start(ctx context.Context, found discover.Plugin) (*Process, error) {
	p := &Process{name: found.Name, child: &child{plugin: found}}
	config := plugin.ClientConfig()
	config.RunnerFunc = func(_ hclog.Logger, cmd *exec.Cmd, socketDir string) (runner.Runner, error) {
		// The last of a name wins, so go-plugin's variables override the user's.
		p.child.env, p.child.socketDir = append(os.Environ(), cmd.Env...), socketDir
		return p.child, nil
	}
	config.SkipHostEnv = true
	config.StartTimeout = startTimeout
	config.Logger = hclog.New(&hclog.LoggerOptions{Level: hclog.Off})
	config.Stderr, config.SyncStderr, config.SyncStdout = &p.output, &p.output, &p.output
	config.UnixSocketConfig = &goplugin.UnixSocketConfig{TempDir: socketParent()}
	config.AutoMTLS = runtime.GOOS == "windows" // where the transport is loopback TCP, open to all users
	p.client = goplugin.NewClient(config)

	defer context.AfterFunc(ctx, p.child.kill)()
	client, err := p.client.Client()
	if err != nil {
		p.Close()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, p.failure("did not start", p.child.explain(err))
	}
	p.Model = plugin.Client(connection{client.(*goplugin.GRPCClient).Conn, p}) // gRPC is the only protocol allowed
	return p, nil
}

// socketParent returns where to make the socket's private directory. The path of
// a socket must be shorter than about 100 bytes.
func socketParent() string {
	if dir := os.TempDir(); len(dir) <= 60 || runtime.GOOS == "windows" {
		return dir
	}
	return "/tmp"
}

// Close stops the plugin and whatever it started, and waits for it to end.
func (p *Process) Close() {
	p.closed.Do(func() {
		watchdog := time.AfterFunc(stopTimeout, p.child.kill)
		p.client.Kill()
		watchdog.Stop()
		p.child.cleanUp()
	})
}

// failure describes a fault of the plugin, with the last of what it printed.
func (p *Process) failure(what, cause string) error {
	message := fmt.Sprintf("plugin %s %s: %s", p.name, what, cause)
	if output := strings.TrimSpace(p.output.String()); output != "" {
		message += "\nIt printed:\n" + output
	}
	return errors.New(message)
}

// connection names the plugin in the error of every call.
type connection struct {
	*grpc.ClientConn
	process *Process
}

func (c connection) Invoke(ctx context.Context, method string, request, reply any, options ...grpc.CallOption) error {
	err := c.ClientConn.Invoke(ctx, method, request, reply, options...)
	switch deadline, bounded := ctx.Deadline(); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case bounded && !time.Now().Before(deadline): // the plugin's clock can strike first
		return context.DeadlineExceeded
	case status.Code(err) == codes.Unavailable:
		c.process.Close() // collects its exit status and last words
		return c.process.failure("stopped", c.process.child.explain(err))
	default:
		return c.process.failure("failed", status.Convert(err).Message())
	}
}
