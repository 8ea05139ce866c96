package plugin

import (
	"os"
	"runtime/debug"
)

// ExpectValues tells the garbage collector that this process will hold so many numbers. Large data
// are copied a few times on their way to a model, and by default the heap would grow to twice all
// the copies. They hold no pointers, so collecting more often costs little.
func ExpectValues(count int) {
	if count > 5_000_000 && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(15)
	}
}
