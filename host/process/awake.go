package process

import (
	"context"
	"time"
)

// A wait is made of ticks. One that takes a lapse shows that this program was suspended, as by Ctrl-Z.
const tick, lapse = 100 * time.Millisecond, 500 * time.Millisecond

// waitAwake waits for some time, and reports whether that passed before the context ended. After
// a suspension it waits for afresh instead.
func waitAwake(ctx context.Context, left, afresh time.Duration) bool {
	for left > 0 {
		start := time.Now()
		select {
		case <-ctx.Done():
			return false
		case <-time.After(min(left, tick)):
		}
		if took := time.Since(start); took > lapse {
			left = afresh
		} else {
			left -= took
		}
	}
	return ctx.Err() == nil
}
