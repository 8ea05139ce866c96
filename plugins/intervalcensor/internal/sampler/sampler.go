// Package sampler draws from the fiducial distribution of Cui, Hannig and Kosorok,
// "A unified nonparametric fiducial approach to interval-censored data".
//
// Unit i has its event time in (lᵢ, rᵢ], and a uniform uᵢ subject to the paper's
// condition (4): uᵢ < uⱼ whenever rᵢ ≤ lⱼ. The lower bound Fᴸ(t) = max{uᵢ : rᵢ ≤ t}
// is a staircase, as is the upper, Fᵁ(t) = min{uᵢ : t ≤ lᵢ}. Given the other units,
// uᵢ is uniform between Fᴸ(lᵢ) and Fᵁ(rᵢ). Half a sweep is:
//
//  1. walk.go, open.go: redraw the units in order of r. Those that precede a unit have been
//     redrawn and those that follow it have not, so the walk reads the old Fᵁ and
//     builds the new Fᴸ. Nothing else need be stored.
//  2. redraw.go: redraw all the heights of Fᴸ at once. Without this the paper's
//     Algorithm 1 needs n² sweeps to forget its start on exact times.
//
// The second half is the mirror image, with time and u reversed, from Fᴸ to Fᵁ. The
// code is written once, for Fᴸ.
//
// Units that are open at one end are never drawn one by one. Equal units are a
// group. So a sweep costs about the number of distinct rows with two ends, plus √n.
package sampler

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Row is Freq units whose event times are in (Left, Right], with Left < Right.
type Row struct{ Left, Right, Freq float64 }

// Sampler holds what the chains of one data set share. It does not change once made.
type Sampler struct {
	up, down side
	origin   float64
}

// side is the data as one of the two walks sees them.
type side struct {
	// closed is the rows with two ends, and open those that the walk meets with
	// their near end open: on the way up, the left-censored. Both are in order of
	// their far ends. The walk leaves out the rest, whose far end is open.
	closed []closedRow
	open   []openRow

	nears    int     // how many distinct near ends the closed rows have
	repeated []int32 // the closed rows of more than one unit
	skipped  float64 // the units that the walk leaves out
}

// mark is a row's far end, where it can make a corner.
type mark struct {
	time   float64
	beyond float64 // the skipped units whose near end is not before it
	nears  int32   // the distinct near ends of closed rows that are before it
}

type closedRow struct {
	mark
	freq       float64
	openBefore float64 // the open units that the walk meets first
	near       int32   // the rank of its near end among the distinct ones
	twin       int32   // on the way down, the same row's index on the way up
}

type openRow struct {
	mark
	through float64 // the open units up to and including this row's
}

// New prepares to sample. A row that starts at origin, the least of all left ends,
// is left-censored. The result depends on the order of rows with an equal end.
func New(rows []Row, origin float64) *Sampler {
	var closed, left, right []Row
	for _, r := range rows {
		switch {
		case math.IsInf(r.Right, 1):
			right = append(right, r)
		case r.Left <= origin:
			left = append(left, r)
		default:
			closed = append(closed, r)
		}
	}
	up, upOrder := newSide(closed, left, right)
	down, downOrder := newSide(mirrored(closed), mirrored(right), mirrored(left))
	inUp := make([]int32, len(closed))
	for i, row := range upOrder {
		inUp[row] = int32(i)
	}
	for i, row := range downOrder {
		down.closed[i].twin = inUp[len(closed)-1-int(row)]
	}
	return &Sampler{up: up, down: down, origin: origin}
}

// mirrored reverses time, and the order of the rows.
func mirrored(rows []Row) []Row {
	out := make([]Row, len(rows))
	for i, r := range slices.Backward(rows) {
		out[len(rows)-1-i] = Row{Left: -r.Right, Right: -r.Left, Freq: r.Freq}
	}
	return out
}

// sortedBy returns the indices of rows in order of one end.
func sortedBy(rows []Row, end func(Row) float64) []int32 {
	order := make([]int32, len(rows))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Or(cmp.Compare(end(rows[i]), end(rows[j])), cmp.Compare(i, j)) })
	return order
}

// newSide also returns which of the given closed rows is in each place.
func newSide(closed, open, skipped []Row) (s side, order []int32) {
	near, far := func(r Row) float64 { return r.Left }, func(r Row) float64 { return r.Right }

	var starts []float64
	remaining := make([]float64, len(skipped)+1) // remaining[i] is the units from starts[i] on
	for i, row := range sortedBy(skipped, near) {
		starts, remaining[i] = append(starts, skipped[row].Left), skipped[row].Freq
	}
	for i := len(skipped) - 1; i >= 0; i-- {
		remaining[i] += remaining[i+1]
	}
	s.skipped = remaining[0]

	nears := make([]float64, len(closed))
	for i, r := range closed {
		nears[i] = r.Left
	}
	slices.Sort(nears)
	nears = slices.Compact(nears)
	s.nears = len(nears)
	rank := func(time float64) int32 { return int32(sort.SearchFloat64s(nears, time)) }
	markAt := func(time float64) mark { return mark{time, remaining[sort.SearchFloat64s(starts, time)], rank(time)} }

	through := 0.0
	for _, row := range sortedBy(open, far) {
		through += open[row].Freq
		s.open = append(s.open, openRow{markAt(open[row].Right), through})
	}

	order = sortedBy(closed, far)
	met, before := 0, 0.0
	for _, row := range order {
		r := closed[row]
		for ; met < len(s.open) && s.open[met].time <= r.Right; met++ {
			before = s.open[met].through
		}
		if r.Freq > 1 {
			s.repeated = append(s.repeated, int32(len(s.closed)))
		}
		s.closed = append(s.closed, closedRow{mark: markAt(r.Right), freq: r.Freq, openBefore: before, near: rank(r.Left)})
	}
	return s, order
}
