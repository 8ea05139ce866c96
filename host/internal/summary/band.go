package summary

import (
	"math"
	"slices"
	"sync"
)

// Curve is the draws of a function at some points.
type Curve struct {
	Points int
	At     func(i int) Draws // it may be called from several threads at once

	Least, Greatest float64 // the ends of the function's range, at which a band stops
	Threads         int
}

// Band is limits that hold at all points at once.
type Band struct{ Lower, Upper []float64 }

// Band returns limits that hold a curve's whole inverse set, at all of its points
// at once, in a share level of the draws.
//
// Each pointwise conservative limit is moved out from its bound's median by one
// common factor: the scaled quantile envelope of Myllymäki, Grabarnik, Seijo and
// Stoyan (Spatial Statistics 11, 2015). Unlike an envelope of ranks, it needs no
// more draws than the pointwise limits do.
func (c Curve) Band(level float64) Band {
	e := c.envelope(level)
	b := e.band(Quantile(e.excursions, level))
	if e.rising || e.falling {
		tighten(b.Lower, b.Upper, e.falling)
	}
	return b
}

// BandOver returns the same kind of band at the curve's points, with the factor that the
// whole function needs. So it does not depend on which points those are. Half of the chance
// to miss is left for what lies between the points that stand for the whole.
func (c Curve) BandOver(whole Curve, level float64) Band {
	return c.envelope(level).band(Quantile(whole.envelope(level).excursions, (1+level)/2))
}

// envelope is the shape of a band, and how far each draw strays from it.
type envelope struct {
	below, above    []reach
	excursions      []float64 // ascending
	rising, falling bool      // whether every draw is
}

func (e envelope) band(factor float64) (b Band) {
	for i := range e.below {
		b.Lower, b.Upper = append(b.Lower, e.below[i].limit(max(1, factor))), append(b.Upper, e.above[i].limit(max(1, factor)))
	}
	return b
}

func (c Curve) envelope(level float64) envelope {
	points, at := c.Points, c.At
	below, above := make([]reach, points), make([]reach, points)
	parts := make([]stretch, min(c.Threads, points))
	var group sync.WaitGroup
	for k := range parts {
		group.Go(func() {
			first, end, tail := k*points/len(parts), (k+1)*points/len(parts), (1-level)/2
			s := &parts[k]
			if first > 0 {
				s.last.Lower, s.last.Upper = at(first - 1).bounds()
			}
			for i := first; i < end; i++ {
				lo, hi := at(i).bounds()
				below[i], above[i] = s.reachOf(lo, tail, c.Least), s.reachOf(hi, 1-tail, c.Greatest)
				s.add(lo, hi, below[i], above[i])
			}
		})
	}
	group.Wait()

	excursions, rising, falling := parts[0].excursions, true, true
	for _, s := range parts {
		rising, falling = rising && !s.fell, falling && !s.rose
		for j, x := range s.excursions {
			excursions[j] = max(excursions[j], x)
		}
	}
	Sort(excursions)
	return envelope{below, above, excursions, rising, falling}
}

// stretch is what the draws do over some consecutive points.
type stretch struct {
	excursions []float64 // each draw's furthest, in units of the pointwise limit
	rose, fell bool      // whether any did, from one point to the next
	last       Draws
	sorted     []float64
}

func (s *stretch) reachOf(draws []float64, p, extreme float64) reach {
	s.sorted = append(s.sorted[:0], draws...)
	Sort(s.sorted)
	return reach{Quantile(s.sorted, 0.5), Quantile(s.sorted, p), extreme}
}

func (s *stretch) add(lo, hi []float64, below, above reach) {
	if s.excursions == nil {
		s.excursions = make([]float64, len(lo))
	}
	for j := range s.excursions {
		s.excursions[j] = max(s.excursions[j], below.factor(min(lo[j], below.median)), above.factor(max(hi[j], above.median)))
	}
	for j := range s.last.Lower {
		s.rose = s.rose || lo[j] > s.last.Lower[j] || hi[j] > s.last.Upper[j]
		s.fell = s.fell || lo[j] < s.last.Lower[j] || hi[j] < s.last.Upper[j]
	}
	s.last = Draws{Lower: lo, Upper: hi}
}

// reach is two quantiles of a bound's draws, and the end of its range beyond them.
type reach struct{ median, pointwise, extreme float64 }

// factor returns how far out a draw is, where the pointwise limit is at 1.
func (r reach) factor(x float64) float64 {
	f := math.Abs((x - r.median) / (r.pointwise - r.median))
	if math.IsNaN(f) { // at the median, or at an infinite limit
		return 0
	}
	return f
}

func (r reach) limit(factor float64) float64 {
	x := r.median + factor*(r.pointwise-r.median)
	if r.pointwise == r.median && !math.IsInf(factor, 0) {
		return r.median
	} else if math.IsNaN(x) {
		return r.extreme
	}
	return min(max(x, min(r.pointwise, r.extreme)), max(r.pointwise, r.extreme))
}

// tighten makes the band of a monotone curve monotone, which loses no draw.
func tighten(lower, upper []float64, falling bool) {
	if falling {
		slices.Reverse(lower)
		slices.Reverse(upper)
		defer slices.Reverse(lower)
		defer slices.Reverse(upper)
	}
	for i := 1; i < len(lower); i++ {
		j := len(upper) - 1 - i
		lower[i], upper[j] = max(lower[i], lower[i-1]), min(upper[j], upper[j+1])
	}
}
