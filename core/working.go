package core

import "context"

type workingKey struct{}

// Working reports that a long call has made progress, and returns ctx.Err(). The host
// gives up on a plugin that is silent for too long, so a loop that can run for many
// seconds calls this where it would check its context. It is cheap.
func Working(ctx context.Context) error {
	if report, ok := ctx.Value(workingKey{}).(func()); ok {
		report()
	}
	return ctx.Err()
}

// OnWorking returns a context under which [Working] calls report, from any goroutine.
func OnWorking(ctx context.Context, report func()) context.Context {
	return context.WithValue(ctx, workingKey{}, report)
}
