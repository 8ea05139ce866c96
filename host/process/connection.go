package process

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
)

// connection bounds the silence of every call, and names the plugin in its error.
type connection struct {
	*grpc.ClientConn
	process *Process
}

func (c connection) Invoke(ctx context.Context, method string, request, reply any, options ...grpc.CallOption) error {
	p := c.process
	call, done := context.WithCancel(ctx)
	defer done()
	defer time.AfterFunc(min(p.timeout, tick), func() {
		if c.staysSilent(call) {
			p.child.offend(fmt.Sprintf("it was silent for %v in the call %s, so it hangs or is suspended; if it is only slow, raise --timeout", p.timeout, path.Base(method)))
			done()
		}
	}).Stop()

	err := c.ClientConn.Invoke(call, method, request, reply, options...)
	switch deadline, bounded := ctx.Deadline(); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case bounded && !time.Now().Before(deadline): // the plugin's clock can strike first
		return context.DeadlineExceeded
	case status.Code(err) == codes.Unavailable || status.Code(err) == codes.Canceled || p.child.firstOffence() != "":
		return cmp.Or(p.Close(), p.fault("stopped", p.child.whyEnded(err))) // Close collects its exit status and last words
	case status.Code(err) == codes.Unimplemented:
		return p.fault("failed", fmt.Sprintf("it lacks the call %s, which fidhost %s needs here; rebuild it against that version", path.Base(method), core.Version))
	default:
		return p.fault("failed", status.Convert(err).Message())
	}
}

// staysSilent waits until a call that has taken a tick ends, or the plugin has made no progress
// for the timeout. A plugin that waited for a suspended host is not to blame for that.
func (c connection) staysSilent(call context.Context) bool {
	timeout := c.process.timeout
	for wait := timeout - tick; waitAwake(call, wait, timeout); {
		asking, answered := context.WithCancel(call)
		go func() {
			defer answered()
			waitAwake(asking, min(timeout, 5*time.Second), timeout)
		}()
		start := time.Now()
		idle, err := plugin.Idle(asking, c.ClientConn)
		answered()
		switch {
		case err == nil && time.Since(start) > max(lapse, timeout/2): // the host was suspended as it asked
			wait = timeout
		case err != nil || idle >= timeout:
			return call.Err() == nil
		default:
			wait = timeout - idle
		}
	}
	return false
}
