package staircase

import (
	"context"
	"math"
	"sync"

	"github.com/fidhost/fidhost/core"
)

// Sampler holds what the chains of one data set share. It is safe for concurrent use.
type Sampler struct {
	counts *core.Counts
	rows   []row
	units  float64 // the sum of the frequencies

	// laws is nil unless the model can be asked one question at a time, and
	// separable is nil unless its likelihood is separable too.
	laws      core.Laws
	separable *core.Separable

	// slopes are those of the separable likelihood, if it has them and they pay.
	slopes func(theta float64) (a, b float64)

	// walks says that the units are few enough to be held one by one, as in walk.go.
	walks bool

	// A route forces one way of allocating, for tests.
	route route

	allocators sync.Pool // of [Sampler.Units]
}

// row is a group of equal units.
type row struct {
	x, freq float64

	// least and greatest say that x is an end of the count's range. The unit's
	// interval then reaches that end of θ's range, whatever its u.
	least, greatest bool

	mode, peak float64 // where log g(x | θ) is greatest, and a bound on it; only with laws

	constant, a, b float64 // the separable log likelihood; only with separable
	stride         int32   // the longest step of a walker, where 2³¹ is all the mass; the same
}

// New prepares to sample the mixing distribution behind counts.
func New(ctx context.Context, counts *core.Counts) (*Sampler, error) {
	s := &Sampler{counts: counts, rows: make([]row, len(counts.X))}
	lower, upper, err := Intervals(ctx, counts, 0.5, 0.5)
	if err != nil {
		return nil, err
	}
	for i, x := range counts.X {
		s.rows[i] = row{x: x, freq: counts.Freq[i], least: lower[i] <= counts.Min, greatest: upper[i] >= counts.Max}
		s.units += counts.Freq[i]
	}
	if laws, ok := counts.Monotone.(core.Laws); ok {
		s.laws = laws
		s.findPeaks()
		s.separate(lower, upper)
	}
	// With fewer units the atoms are too far apart for either shortcut to pay.
	if s.separable != nil && s.units > 100 {
		s.slopes, s.walks = s.separable.Slopes, s.walkPays()
		return s, s.measureStrides(ctx)
	}
	return s, nil
}

// Intervals returns G*(x-1, uLower) and G*(x, uUpper) for every row.
func Intervals(ctx context.Context, counts *core.Counts, uLower, uUpper float64) (lower, upper []float64, err error) {
	return bothEnds(ctx, counts.X, uLower, uUpper, "G*", counts.Monotone.Inverse)
}

// Levels returns G(x-1, θ) and G(x, θ) for every row.
func Levels(ctx context.Context, counts *core.Counts, theta float64) (lower, upper []float64, err error) {
	return bothEnds(ctx, counts.X, theta, theta, "G", counts.Monotone.CDF)
}

func bothEnds(ctx context.Context, counts []float64, atLower, atUpper float64, name string, call function) (lower, upper []float64, err error) {
	var q queue
	for i, x := range counts {
		q.ask(i, x-1, atLower)
	}
	for i, x := range counts {
		q.ask(i, x, atUpper)
	}
	ends, err := q.answers(ctx, name, call)
	if err != nil {
		return nil, nil, err
	}
	return ends[:len(counts)], ends[len(counts):], nil
}

// findPeaks finds the top of each row's likelihood by golden-section search.
func (s *Sampler) findPeaks() {
	const (
		tail  = 1e-9 // g(x | θ) is below this outside the bracket searched
		slack = 1e-6 // covers the error of the search and of rounding
	)
	for i := range s.rows {
		r, law := &s.rows[i], s.laws[i]
		switch {
		case r.least:
			r.mode, r.peak = s.counts.Min, slack
		case r.greatest:
			r.mode, r.peak = s.counts.Max, slack
		default:
			lo, hi := law.Inverse(r.x-1, 1-tail), law.Inverse(r.x, tail)
			r.mode = hi - (hi-lo)/math.Phi
			top := law.LogPMF(r.x, r.mode)
			for range 90 {
				if math.Abs(hi-r.mode) < math.Abs(lo-r.mode) {
					lo, hi = hi, lo // probe the wider side
				}
				probe := hi - (hi-r.mode)/math.Phi
				if height := law.LogPMF(r.x, probe); height > top {
					lo, r.mode, top = r.mode, probe, height
				} else {
					hi = probe
				}
			}
			r.peak = top + slack
		}
	}
}

// separate adopts the model's separable likelihood, if it has one, and finds each
// row's constant at a θ that suits the row. It declines where the counts are so
// large that the terms would cancel.
func (s *Sampler) separate(lower, upper []float64) {
	const largestTerm = 1e7
	separable := s.counts.Separable
	if separable == nil {
		return
	}
	for i := range s.rows {
		r, theta := &s.rows[i], s.counts.Pooled
		if !r.least {
			theta = lower[i]
		} else if !r.greatest {
			theta = upper[i]
		}
		a, b, shared := terms(separable, theta)
		r.a, r.b = separable.Weights[i][0], separable.Weights[i][1]
		if !(math.Abs(r.a*a)+math.Abs(r.b*b) < largestTerm) {
			return
		}
		r.constant = s.laws[i].LogPMF(r.x, theta) - r.a*a - r.b*b - shared
	}
	s.separable = separable
}

// terms returns what a separable log likelihood needs to know of θ: the two terms
// that a row weights, and the one that all rows share.
func terms(s *core.Separable, theta float64) (a, b, shared float64) {
	a, b = s.Basis(theta)
	if s.Truncation != nil {
		shared = -s.Truncation(theta)
	}
	return a, b, shared
}
