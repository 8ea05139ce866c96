package summary

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Ranks returns the median and the limits of each row's rank among all units, where 1 is the
// lowest. A row stands for freq units, and its draws are those of one of them.
//
// The other units of a large row are like that one, so they borrow its values from other draws.
// Units that tie in a draw take their places at random.
func Ranks(freq []float64, draws func(row int) []float64, tail float64, rng *rand.Rand) []Interval {
	const mostDraws, finest = 1000, 256 // one value stands for a share 1/finest of the units at most
	type member struct {
		row, shift int
		units      float64
	}
	var members []member
	values, units := make([][]float64, len(freq)), floats.Sum(freq)
	for row := range values {
		values[row] = thinned(draws(row), mostDraws)
		copies := min(freq[row], math.Ceil(finest*freq[row]/units))
		for k := range int(copies) {
			members = append(members, member{row, k * len(values[row]) / int(copies), freq[row] / copies})
		}
	}

	n := len(values[0])
	ranks, sorted, order := make([]float64, len(freq)*n), make([]float64, len(members)), make([]int32, len(members))
	var sorter Sorter
	for draw := range n {
		for i, m := range members {
			sorted[i] = values[m.row][(draw+m.shift)%n]
		}
		sorter.Sort(sorted, order)
		for first, end, below := 0, 0, 0.0; first < len(sorted); first = end {
			tied := 0.0
			for ; end < len(sorted) && sorted[end] == sorted[first]; end++ {
				tied += members[order[end]].units
			}
			for _, i := range order[first:end] {
				if m := members[i]; m.shift == 0 {
					ranks[m.row*n+draw] = min(math.Floor(below+rng.Float64()*tied)+1, units)
				}
			}
			below += tied
		}
	}

	intervals := make([]Interval, len(freq))
	for row := range intervals {
		own := ranks[row*n:][:n]
		sorter.Sort(own, nil)
		intervals[row] = Interval{Estimate: own[n/2], Lower: math.Floor(Quantile(own, tail)), Upper: math.Ceil(Quantile(own, 1-tail))}
	}
	return intervals
}

// thinned returns at most so many of some draws, evenly spaced.
func thinned(draws []float64, most int) []float64 {
	kept := make([]float64, min(len(draws), most))
	for i := range kept {
		kept[i] = draws[i*len(draws)/len(kept)]
	}
	return kept
}
