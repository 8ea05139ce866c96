// Package plugin carries the contracts of package core between processes, over
// hashicorp/go-plugin and gRPC. A plugin's main is one call:
//
//	func main() { plugin.Serve(mymodel.Model{}) }
//
// Neither side sees protobuf: the host gets a [core.Model] too.
package plugin

import (
	"context"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

// Protocol is the version of fidhost.proto. It changes only with a change that
// an older peer could not ignore.
const Protocol = 1

// maxMessage lifts gRPC's limit of 4 MiB, which a data set can pass.
const maxMessage = 1<<31 - 1

// socketBuffer holds a batch of draws, which then crosses in one system call.
const socketBuffer = 1 << 19

var handshake = goplugin.HandshakeConfig{
	ProtocolVersion:  Protocol,
	MagicCookieKey:   "FIDHOST_PLUGIN_COOKIE",
	MagicCookieValue: "generalized-fiducial-inference",
}

// ClientConfig returns the part of a go-plugin configuration that the protocol
// fixes. A host adds how to run the process, and passes the connection to [Client].
func ClientConfig() *goplugin.ClientConfig {
	return &goplugin.ClientConfig{
		HandshakeConfig:  handshake,
		Plugins:          goplugin.PluginSet{"model": adapter{}},
		AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		GRPCDialOptions:  []grpc.DialOption{grpc.WithReadBufferSize(socketBuffer), grpc.WithWriteBufferSize(socketBuffer)},
	}
}

// adapter introduces the service to go-plugin.
type adapter struct {
	goplugin.NetRPCUnsupportedPlugin
	model core.Model
}

func (a adapter) GRPCServer(_ *goplugin.GRPCBroker, s *grpc.Server) error {
	pb.RegisterModelServer(s, &server{model: a.model})
	return nil
}

func (adapter) GRPCClient(_ context.Context, _ *goplugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return Client(conn), nil
}
