// Command fidhost gives generalized fiducial confidence intervals. Each model is a
// plugin that it finds and starts.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/fidhost/fidhost/core"
)

// The exit statuses, on which scripts depend.
const (
	exitSuccess     = 0
	exitFailure     = 1 // of the program or a plugin
	exitBadInput    = 2
	exitImprecise   = 3
	exitInterrupted = 130
)

// errImprecise ends a run whose result was written, with a warning, but missed its
// precision or convergence check.
var errImprecise = errors.New("the result missed its precision or convergence check")

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	err := newRootCommand().ExecuteContext(ctx)
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, errImprecise):
		return exitImprecise
	case ctx.Err() != nil:
		tell(os.Stderr, "fidhost", "interrupted")
		return exitInterrupted
	case isRefusal(err):
		tell(os.Stderr, "fidhost", err.Error())
		return exitBadInput
	default:
		tell(os.Stderr, "fidhost", err.Error())
		return exitFailure
	}
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*core.InputError](err)
	return ok
}
