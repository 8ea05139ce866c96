package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progressDelay keeps the bar from flashing up on a fit that feels immediate.
const progressDelay = 400 * time.Millisecond

// newProgress returns a function that shows progress on standard error,
// or nil if that is not a terminal, and one that erases what it showed.
// The time left is worth showing only if the total is fixed.
func newProgress(what string, timeLeft bool) (show func(done, expected int64), erase func()) {
	if os.Getenv("FIDHOST_PROGRESS") == "lines" {
		return progressLines(), func() {}
	}
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil, func() {}
	}
	var mu sync.Mutex
	var bar *progressbar.ProgressBar
	start := time.Now()

	// A bar that cannot be drawn is no reason to stop a fit, so its errors are dropped.
	show = func(done, expected int64) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(start) < progressDelay {
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions(1000,
				progressbar.OptionSetWriter(os.Stderr),
				progressbar.OptionSetDescription(what),
				progressbar.OptionSetPredictTime(timeLeft),
				progressbar.OptionSetElapsedTime(true),
				progressbar.OptionThrottle(100*time.Millisecond))
		}
		// The bar stops short of full, where it would close: the run may yet be extended.
		_ = bar.Set64(min(999, 1000*done/expected))
	}
	return show, func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
}

// progressLines reports to another program, as in "progress: 0.42".
func progressLines() func(done, expected int64) {
	const pause = 200 * time.Millisecond
	var mu sync.Mutex
	next := time.Now().Add(progressDelay)
	return func(done, expected int64) {
		mu.Lock()
		defer mu.Unlock()
		if now := time.Now(); now.After(next) {
			next = now.Add(pause)
			fmt.Fprintf(os.Stderr, "progress: %.3f\n", min(float64(done)/float64(expected), 0.999))
		}
	}
}
