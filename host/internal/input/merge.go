package input

import (
	"cmp"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Merge returns the same data with the rows sorted, equal ones merged, and none of frequency 0.
// If they are ordered, it only leaves out those.
//
// It takes over the receiver's columns, one at a time, so that large data are never held twice.
func (r Rows) Merge(ordered bool) Rows {
	out := Rows{Data: core.Data{Columns: r.Columns}, Units: r.Units, FileRows: r.First, FileFreq: r.Freq}
	firsts, index := r.distinct(ordered)
	order := make([]int32, len(firsts))
	for k := range order {
		order[k] = int32(k)
	}
	if !ordered {
		slices.SortFunc(order, func(a, b int32) int { return r.compare(firsts[a], firsts[b]) })
	}
	places := make([]int32, len(order))
	for place, k := range order {
		places[k] = int32(place)
	}
	firsts, out.Index, out.Freq = pick(firsts, order, 0), index, make([]float64, len(order))
	for i, k := range index {
		if k >= 0 {
			index[i] = places[k]
			out.Freq[index[i]] += r.Freq[i]
		}
	}
	out.First = pick(r.First, firsts, 0)
	inParts(len(r.Columns), len(firsts), func(first, end int) {
		var spare []float64
		for j := first; j < end; j++ {
			if old := r.Columns[j].Numbers; len(old) == len(firsts) && r.Columns[j].Role != "" { // a covariate shares them with no other column
				spare = append(spare[:0], old...)
				for i, row := range firsts {
					old[i] = spare[row]
				}
			} else {
				r.Columns[j] = Pick(r.Columns[j], firsts)
			}
		}
	})
	return out
}

// InOrder returns merged data as the file had them, without the rows of frequency 0.
func (r Rows) InOrder() Rows {
	var out Rows
	var rows []int32
	for i, row := range r.Index {
		if row >= 0 {
			rows, out.Freq, out.First = append(rows, row), append(out.Freq, r.FileFreq[i]), append(out.First, r.FileRows[i])
		}
	}
	out.Columns, out.Units = r.subset(rows).Columns, r.Units
	return out
}

// distinct returns the first of each set of equal rows, and for each row the place of its set in
// that list, or -1 if its frequency is 0. Ordered rows are never equal.
func (r Rows) distinct(ordered bool) (firsts, index []int32) {
	index = make([]int32, len(r.Freq))
	if !ordered {
		inParts(len(index), len(r.Columns), func(first, end int) { r.hash(index[first:end], first) })
	}
	var hashes, slots []int32 // of the sets; and an open table of their places, from 1
	find := func(hash int32, isIt func(k int32) bool) int {
		slot := int(uint32(hash)) & (len(slots) - 1)
		for slots[slot] != 0 && !isIt(slots[slot]-1) {
			slot = (slot + 1) & (len(slots) - 1)
		}
		return slot
	}
	for i, hash := range index {
		if index[i] = -1; !(r.Freq[i] > 0) {
			continue
		} else if ordered {
			index[i], firsts = int32(len(firsts)), append(firsts, int32(i))
			continue
		}
		if 2*len(firsts) >= len(slots) {
			slots = make([]int32, max(2*len(slots), 64))
			for k, hash := range hashes {
				slots[find(hash, func(int32) bool { return false })] = int32(k + 1)
			}
		}
		slot := find(hash, func(k int32) bool { return hashes[k] == hash && r.compare(firsts[k], int32(i)) == 0 })
		if slots[slot] == 0 {
			firsts, hashes = append(firsts, int32(i)), append(hashes, hash)
			slots[slot] = int32(len(firsts))
		}
		index[i] = slots[slot] - 1
	}
	return firsts, index
}

var textSeed = maphash.MakeSeed()

// hash sets a number that equal rows share, for those from first on.
func (r Rows) hash(dst []int32, first int) {
	for _, column := range r.Columns {
		for i := range dst {
			var value uint64
			if column.Texts != nil {
				value = maphash.String(textSeed, column.Texts[first+i])
			} else if x := column.Numbers[first+i]; x != 0 && !math.IsNaN(x) { // each has several forms
				value = math.Float64bits(x)
			}
			hi, lo := bits.Mul64(value^value>>32^uint64(uint32(dst[i]))<<16^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
			dst[i] = int32((hi ^ lo) >> 32)
		}
	}
}

func (r Rows) compare(a, b int32) int {
	for j := range r.Columns {
		var order int
		if column := &r.Columns[j]; column.Texts != nil {
			order = cmp.Compare(column.Texts[a], column.Texts[b])
		} else {
			order = cmp.Compare(column.Numbers[a], column.Numbers[b])
		}
		if order != 0 {
			return order
		}
	}
	return 0
}
