package profile

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/internal/staircase"
)

const (
	// A row asks for a fine grid out to this many of its standard errors.
	steps = 3

	// farTail is the probability past which a row's count is taken to be impossible.
	farTail = 1e-12
)

// span is where one row, on its own, puts θ.
type span struct {
	rungs           [2*steps + 1]float64 // at each whole number of standard errors
	from, to        float64              // outside these its likelihood is negligible
	least, greatest bool                 // its count is an end of their range
}

// at returns θ at z standard errors from the row's middle.
func (s span) at(z int) float64 { return s.rungs[steps+z] }

// spansOf reads each row's span off G*. It also returns the furthest θ that any row tells from
// an infinite one.
func spansOf(ctx context.Context, counts *core.Counts) (spans []span, first, last float64, err error) {
	spans, first, last = make([]span, len(counts.X)), counts.Pooled, counts.Pooled
	each := func(u float64, use func(s *span, lower, upper float64)) {
		var lower, upper []float64
		if err == nil {
			lower, upper, err = staircase.Intervals(ctx, counts, u, u)
		}
		for i := range lower {
			use(&spans[i], lower[i], upper[i])
		}
	}
	each(0.5, func(s *span, lower, upper float64) { s.least, s.greatest = lower <= counts.Min, upper >= counts.Max })
	for z := -steps; z <= steps; z++ {
		each(distuv.UnitNormal.Survival(float64(z)), func(s *span, lower, upper float64) { s.rungs[steps+z] = s.end(z, lower, upper) })
	}
	each(1-farTail, func(s *span, lower, upper float64) {
		s.from, first = lower, min(first, finite(s.end(-1, lower, upper), first))
	})
	each(farTail, func(s *span, lower, upper float64) {
		s.to, last = upper, max(last, finite(s.end(1, lower, upper), last))
	})
	return spans, finite(counts.Min, first), finite(counts.Max, last), err
}

// end returns the end of a row's interval that is on the side of z, or the other if that one is pinned.
func (s span) end(z int, lower, upper float64) float64 {
	switch {
	case s.least || z > 0 && !s.greatest:
		return upper
	case s.greatest || z < 0:
		return lower
	}
	return lower + (upper-lower)/2
}

func finite(x, otherwise float64) float64 {
	if math.IsInf(x, 0) {
		return otherwise
	}
	return x
}

// ruler holds ascending values of θ, each one standard error from the last by the most precise
// row there. A stretch that no row is near counts as one step.
type ruler []float64

func newRuler(spans []span, first, last float64) (ruler, error) {
	type step struct{ from, to float64 }
	var ahead, here []step
	for _, s := range spans {
		for z := -steps; z < steps; z++ {
			if from, to := s.at(z), s.at(z+1); from < to && !math.IsInf(to-from, 0) {
				ahead = append(ahead, step{from, to})
			}
		}
	}
	if !(first < last) || math.IsInf(last-first, 0) {
		return nil, errors.New("the model's G* gives θ no finite range")
	}
	slices.SortFunc(ahead, func(a, b step) int { return cmp.Compare(a.from, b.from) })

	r := ruler{first}
	for at := first; at < last; r = append(r, at) {
		here = slices.DeleteFunc(here, func(s step) bool { return s.to <= at })
		next := last
		for _, s := range here {
			next = min(next, at+(s.to-s.from))
		}
		for ; len(ahead) > 0 && ahead[0].from < next; ahead = ahead[1:] {
			s := ahead[0]
			if here = append(here, s); s.from-at > s.to-s.from {
				next = s.from // so that the finer row gets a step of its own
			} else {
				next = min(next, max(s.from, at)+(s.to-s.from))
			}
		}
		at = max(next, math.Nextafter(at, last))
	}
	return r, nil
}

func (r ruler) length() int { return len(r) - 1 }

// theta returns θ at a place from 0 to the ruler's length.
func (r ruler) theta(place float64) float64 {
	k := int(place)
	if k >= r.length() {
		return r[r.length()]
	}
	return r[k] + (place-float64(k))*(r[k+1]-r[k])
}

// step returns the number of the step that holds θ, or of the nearest.
func (r ruler) step(theta float64) int {
	k, _ := slices.BinarySearch(r, theta)
	return min(max(k-1, 0), r.length()-1)
}
