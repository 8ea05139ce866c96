package wavelet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
)

// The tree keeps a coefficient only if it stands out on its own. So it drops a pattern that is
// spread thinly over a level, and keeps some of the largest noise, which makes σ too small. The
// guards mend both from the small coefficients: those that noise alone could reach.

// universal returns the size that the largest of the series' noise seldom passes.
func (s *series) universal() float64 { return math.Sqrt(2 * math.Log(float64(len(s.w)))) }

// small returns the number of the small ones among some coefficients, and their sum of squares.
func (s *series) small(coefficients []float64) (count, squares float64) {
	for _, w := range coefficients {
		if math.Abs(w) < s.universal() {
			count, squares = count+1, squares+w*w
		}
	}
	return count, squares
}

// guardSD returns an upper limit that takes all the small coefficients for noise. Any signal among
// them only raises it.
func (s *series) guardSD(tail float64) core.Guard {
	g := core.Guard{Assumes: "the fitted curve has taken up none of the noise"}
	count, squares := s.small(s.w[2:])
	g.Add(math.NaN(), s.unit*math.Sqrt(squares/distuv.ChiSquared{K: count}.Quantile(tail)))
	return g
}

// guardCurve looks for the finest level whose small coefficients are more than noise, as the finer
// levels show it. If there is one, it returns the limits of the curve that keeps all of that level,
// all the coarser ones, and any large coefficient.
func (s *series) guardCurve(tail float64) core.Guard {
	const leastCount, chance = 8, 0.02
	g := core.Guard{Assumes: "the curve has no faint pattern, which these readings seem to have"}
	for _, end := range s.basis.lengths[1:] {
		count, squares := s.small(s.w[(end+1)/2 : end])
		finer, noise := s.small(s.w[end:])
		if count < leastCount || (distuv.F{D1: count, D2: finer}).Survival(squares/count/(noise/finer)) > chance {
			continue
		}
		curve := slices.Clone(s.w)
		for k := end; k < len(curve); k++ {
			if math.Abs(curve[k]) < s.universal() {
				curve[k] = 0
			}
		}
		s.basis.synthesise(curve, make([]float64, len(curve)))
		margin := -distuv.StudentsT{Sigma: 1, Nu: finer}.Quantile(tail) * math.Sqrt(noise/finer*float64(end)/float64(len(curve)))
		for _, height := range curve {
			g.Add(s.centre+s.unit*(height-margin), s.centre+s.unit*(height+margin))
		}
		break
	}
	return g
}

// hasSpike reports whether a reading stands out from both of its neighbours by more than noise could.
func (s *series) hasSpike() bool {
	reach := (s.universal() + 2) * s.unit
	for i := 1; i+1 < len(s.y); i++ {
		if s.y[i]-max(s.y[i-1], s.y[i+1]) > reach || min(s.y[i-1], s.y[i+1])-s.y[i] > reach {
			return true
		}
	}
	return false
}
