package chains

import "slices"

// trace stores some of the values of each draw, for every chain.
//
// It keeps the draws made after the warm-up at sweeps that are a multiple of its
// stride. Strides are powers of two, so the draws of a coarser trace are always
// among those of a finer one.
type trace struct {
	columns        []int // which values of a draw
	warmup, stride int
	values         [][]float64 // for each chain, its draws end to end
}

// add stores a chain's draw if it was made at one of the trace's sweeps.
func (t *trace) add(chain, sweep int, draw []float64) {
	if sweep <= t.warmup || sweep%t.stride != 0 {
		return
	}
	for _, column := range t.columns {
		t.values[chain] = append(t.values[chain], draw[column])
	}
}

// draws returns how many draws of a chain the trace holds after some sweeps.
func (t *trace) draws(sweeps int) int { return sweeps/t.stride - t.warmup/t.stride }

// reserve makes room for the draws up to a sweep, so that adding them leaves no garbage.
func (t *trace) reserve(sweeps int) {
	for chain, values := range t.values {
		t.values[chain] = slices.Grow(values, max(0, t.draws(sweeps)*len(t.columns)-len(values)))
	}
}

// extendWarmup forgets the draws up to a sweep.
func (t *trace) extendWarmup(through int) {
	if through <= t.warmup {
		return
	}
	for chain, values := range t.values {
		t.values[chain] = slices.Delete(values, 0, t.draws(through)*len(t.columns))
	}
	t.warmup = through
}

// halve doubles the stride, and forgets every other draw.
func (t *trace) halve() {
	width, first := len(t.columns), 1-t.warmup/t.stride%2
	for chain, values := range t.values {
		kept := values[:0]
		for i := first * width; i < len(values); i += 2 * width {
			kept = append(kept, values[i:i+width]...)
		}
		t.values[chain] = kept
	}
	t.stride *= 2
}

// column appends to dst one value's draws, chain after chain.
func (t *trace) column(dst []float64, index int) []float64 {
	for _, values := range t.values {
		for i := index; i < len(values); i += len(t.columns) {
			dst = append(dst, values[i])
		}
	}
	return dst
}
