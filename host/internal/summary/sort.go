package summary

import (
	"math"
	"math/bits"
	"slices"
)

// Sort sorts numbers that are not NaN.
func Sort(values []float64) { new(Sorter).Sort(values, nil) }

// Sorter holds the buffers of a radix sort, which on a run's draws is several times
// quicker than comparing them. The zero value is ready.
type Sorter struct{ items, spare []item }

type item struct {
	key   uint64 // in the order of the value
	index int32
}

// Sort sorts the values. If order is not nil it receives where each one was.
func (s *Sorter) Sort(values []float64, order []int32) {
	n := len(values)
	s.items, s.spare = slices.Grow(s.items[:0], n)[:n], slices.Grow(s.spare[:0], n)[:n]
	for i, x := range values {
		raw := math.Float64bits(x)
		s.items[i] = item{raw ^ (uint64(int64(raw)>>63) | 1<<63), int32(i)}
	}
	sortItems(s.items, s.spare)
	for i, it := range s.items {
		if values[i] = math.Float64frombits(it.key ^ (uint64(int64(^it.key)>>63) | 1<<63)); order != nil {
			order[i] = it.index
		}
	}
}

// sortItems deals the items into buckets by the leading bits in which their keys
// differ, and then sorts each bucket.
func sortItems(items, spare []item) {
	const few, mostBits = 24, 11
	if len(items) <= few {
		for i, it := range items {
			for ; i > 0 && items[i-1].key > it.key; i-- {
				items[i] = items[i-1]
			}
			items[i] = it
		}
		return
	}
	least, greatest := items[0].key, items[0].key
	for _, it := range items {
		least, greatest = min(least, it.key), max(greatest, it.key)
	}
	if least == greatest {
		return
	}
	width := min(bits.Len(uint(len(items))), mostBits)
	shift := max(0, bits.Len64(greatest-least)-width)
	var all [1 << mostBits]int32
	ends := all[:1<<width]
	for _, it := range items {
		ends[(it.key-least)>>shift]++
	}
	sum := int32(0)
	for b, count := range ends {
		ends[b], sum = sum, sum+count
	}
	for _, it := range items {
		b := (it.key - least) >> shift
		spare[ends[b]] = it
		ends[b]++
	}
	copy(items, spare)
	start := int32(0)
	for _, end := range ends {
		if end-start > 1 {
			sortItems(items[start:end], spare[start:end])
		}
		start = end
	}
}
