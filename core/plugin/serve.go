package plugin

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/fidhost/fidhost/core"
)

// Serve runs a model as a plugin, and returns when the host has finished with it.
// Where the model has no solver of its own, the shared engine runs here, next to
// the mathematics, and only draws cross to the host.
func Serve(model core.Model) {
	if os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue {
		program := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
		fmt.Fprintf(os.Stderr, "%s is a plugin, which fidhost starts. Run: fidhost --model %s\n",
			program, strings.TrimPrefix(program, "fidhost-"))
		os.Exit(2)
	}
	go exitWithHost()
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: handshake,
		Plugins:         goplugin.PluginSet{"model": adapter{model: model}},
		GRPCServer:      newGRPCServer,
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error}),
	})
}

// exitWithHost ends the plugin when its standard input closes. The host holds the
// other end of that pipe, so this happens however the host dies, even by SIGKILL.
func exitWithHost() {
	_, _ = io.Copy(io.Discard, os.Stdin) // any error is also the end of the pipe

	// The host is no longer there to remove the socket.
	if dir := os.Getenv(goplugin.EnvUnixSocketDir); dir != "" {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if entry.Type() == os.ModeSocket {
				_ = os.Remove(filepath.Join(dir, entry.Name()))
			}
		}
		_ = os.Remove(dir)
	}
	os.Exit(1)
}

func newGRPCServer(options []grpc.ServerOption) *grpc.Server {
	options = append(options, grpc.ReadBufferSize(socketBuffer), grpc.WriteBufferSize(socketBuffer))
	return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(maxMessage), grpc.UnaryInterceptor(intercept))...)
}

// intercept lets a call report its progress, and turns a panic into an error. Otherwise
// the host would see only a closed connection.
func intercept(ctx context.Context, request any, info *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (reply any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = status.Errorf(codes.Internal, "panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if s, ok := info.Server.(*server); ok {
		restoreOutput()
		ctx = core.OnWorking(ctx, s.pulse.beat)
	}
	return handle(ctx, request)
}

var stdout, stderr = os.Stdout, os.Stderr

// restoreOutput undoes go-plugin's diversion of the output into a stream, which loses a
// plugin's last words if it dies.
var restoreOutput = sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })
