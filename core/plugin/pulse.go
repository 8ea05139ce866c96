package plugin

import (
	"context"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"

	"github.com/fidhost/fidhost/core/plugin/internal/pb"
)

var started = time.Now()

// pulse is when a model last called core.Working, as a time since started.
type pulse struct{ last atomic.Int64 }

// beat seldom writes, so that busy chains do not fight over the cache line.
func (p *pulse) beat() {
	if now := int64(time.Since(started)); now-p.last.Load() > int64(time.Millisecond) {
		p.last.Store(now)
	}
}

func (s *server) Pulse(context.Context, *pb.Empty) (*pb.PulseReply, error) {
	return &pb.PulseReply{IdleSeconds: (time.Since(started) - time.Duration(s.pulse.last.Load())).Seconds()}, nil
}

// Idle asks a plugin how long ago it last made progress. One that cannot say gives an error.
func Idle(ctx context.Context, conn grpc.ClientConnInterface) (time.Duration, error) {
	reply, err := pb.NewModelClient(conn).Pulse(ctx, &pb.Empty{})
	return time.Duration(reply.GetIdleSeconds() * float64(time.Second)), err
}
