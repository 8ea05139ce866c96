package squares

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Found is a curve at which a descent ended.
type Found struct {
	Theta []float64
	Sum   float64

	firmest   firmPoint // of that descent
	isAliased bool      // a rougher curve through the same points was passed over
	times     int       // how many descents ended with this sum
}

// The shares of the data's own size below which residuals are no more than rounding: in one curve, and between two.
const exactShare, tiedShare = 1e-14, 1e-13

// IsExact reports whether a sum of squares is only rounding.
func (s *Search) IsExact(sum float64) bool { return sum <= s.squaresAt(exactShare) }

func (s *Search) squaresAt(share float64) float64 {
	return share * share * floats.Dot(s.Points.Y, s.Points.Y)
}

// ties reports whether two descents ended equally low.
func (s *Search) ties(a, b float64) bool {
	const share = 1e-4
	return math.Abs(a-b) <= share*b+s.squaresAt(tiedShare)
}

// IsAliased reports whether shorter waves fit as well as the best curve.
func (s *Search) IsAliased() bool { return s.Found[0].isAliased }

// add keeps a curve, unless one with the same sum has the same parameters, or it is an alias.
func (s *Search) add(f Found) {
	const mostAlike = 8 // curves with one sum
	if i := slices.IndexFunc(s.Found, func(other Found) bool { return s.isAlias(f, other) }); i >= 0 {
		s.Found[i].times, s.Found[i].isAliased = s.Found[i].times+1, true
		return
	}
	before := len(s.Found)
	s.Found = slices.DeleteFunc(s.Found, func(other Found) bool { return s.isAlias(other, f) })
	f.isAliased = len(s.Found) < before

	alike := 0
	for i, other := range s.Found {
		if !s.ties(other.Sum, f.Sum) {
			continue
		}
		s.Found[i].times++
		if alike++; s.isNear(other.Theta, f.Theta) || max(i, alike) >= mostAlike {
			return
		}
	}
	s.Found = append(s.Found, f)
	slices.SortStableFunc(s.Found, func(a, b Found) int {
		if s.ties(b.Sum, a.Sum) {
			return 0
		}
		return cmp.Compare(a.Sum, b.Sum)
	})
}

// isAlias reports whether a curve is only a rougher way through the heights of another. The points' spacing may be
// even only to the digits that were written, so the two need not tie.
func (s *Search) isAlias(f, of Found) bool {
	const (
		rougher = 1.5 // times, for waves to be of another length
		apart   = 0.1 // of the sum of squares, for two curves to pass through other heights
		clearly = 7   // in the log likelihood, by which a rougher curve must fit better to stand
	)
	if s.Points.Beside == nil || floats.Sum(s.Points.Freq)/2*math.Log(of.Sum/f.Sum) > clearly && !s.ties(f.Sum, of.Sum) {
		return false
	}
	heights, roughness := s.shape(of.Theta)
	own, ownRoughness := s.shape(f.Theta)
	distance := floats.Distance(own, heights, 2)
	return ownRoughness > rougher*roughness && distance*distance < apart*of.Sum+s.squaresAt(tiedShare)
}

// shape returns the heights of a curve with waves, and how much it changes just beside the points.
func (s *Search) shape(theta []float64) (heights []float64, roughness float64) {
	s.Points.Curve.Set(theta)
	s.Points.Beside.Set(theta)
	heights = slices.Clone(s.Points.Curve.Heights())
	return heights, floats.Distance(heights, s.Points.Beside.Heights(), 2)
}

func (s *Search) isNear(a, b []float64) bool {
	const share = 0.02
	return !slices.ContainsFunc(s.Roles.Bent, func(j int) bool {
		return math.Abs(a[j]-b[j]) > share*max(math.Abs(a[j]), math.Abs(b[j]))
	})
}
