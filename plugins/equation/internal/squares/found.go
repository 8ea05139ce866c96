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

	firmest []float64 // the point of that descent with the greatest firmness
	times   int       // how many descents ended with this sum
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
func (s *Search) IsAliased() bool {
	return s.aliased < s.Found[0].Sum || s.ties(s.aliased, s.Found[0].Sum)
}

// add keeps a curve, unless one with the same sum has the same parameters or is smoother.
func (s *Search) add(f Found) {
	const (
		rougher   = 1.5 // times, for waves to be of another length
		mostAlike = 8   // curves with one sum
	)
	isTied := func(other Found) bool { return s.ties(other.Sum, f.Sum) }
	alike := 0
	for i, other := range s.Found {
		if !isTied(other) {
			continue
		}
		s.Found[i].times++
		if own, theirs := s.roughness(f.Theta), s.roughness(other.Theta); own > rougher*theirs || theirs > rougher*own {
			if s.aliased = min(s.aliased, f.Sum); own > theirs {
				return
			}
			s.Found = slices.DeleteFunc(s.Found, isTied)
			break
		}
		if f.Sum < other.Sum && len(s.Roles.Given) == 0 { // otherwise the first stands, which is from the user's start
			s.Found[i].Theta, s.Found[i].Sum, s.Found[i].firmest = f.Theta, f.Sum, f.firmest
		}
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

// roughness is how much a curve with waves changes just beside the points.
func (s *Search) roughness(theta []float64) float64 {
	if s.Points.Beside == nil {
		return 0
	}
	s.Points.Curve.Set(theta)
	s.Points.Beside.Set(theta)
	return floats.Distance(s.Points.Curve.Heights(), s.Points.Beside.Heights(), 2)
}

func (s *Search) isNear(a, b []float64) bool {
	const share = 0.02
	return !slices.ContainsFunc(s.Roles.Bent, func(j int) bool {
		return math.Abs(a[j]-b[j]) > share*max(math.Abs(a[j]), math.Abs(b[j]))
	})
}
