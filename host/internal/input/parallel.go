package input

import (
	"runtime"
	"sync"
)

// inParts calls do on parts of the range from 0 to n, on all cores if each place stands for so many
// cells that it pays.
func inParts(n, cells int, do func(first, end int)) {
	const many = 100_000
	parts := min(runtime.GOMAXPROCS(0), n, 1+n*cells/many)
	var group sync.WaitGroup
	for k := 1; k < parts; k++ {
		group.Go(func() { do(k*n/parts, (k+1)*n/parts) })
	}
	do(0, n/max(parts, 1))
	group.Wait()
}
