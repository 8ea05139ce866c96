package wavelet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
)

// series is the readings, and their coefficients w about a centre, in units of the noise.
type series struct {
	y, w         []float64
	centre, unit float64
	basis        basis
}

func newSeries(y, filter []float64) (*series, error) {
	s := &series{y: y, basis: newBasis(filter, len(y)), centre: stat.Mean(y, nil), w: slices.Clone(y)}
	floats.AddConst(-s.centre, s.w)
	s.basis.analyse(s.w, make([]float64, len(y)))

	// Equation (12) changes with the unit of y, so y is put in units of its noise. The finest
	// coefficients are mostly noise, and their median is robust to the rest.
	finest := make([]float64, len(y)/2)
	for i := range finest {
		finest[i] = math.Abs(s.w[len(y)-1-i])
	}
	slices.Sort(finest)
	s.unit = finest[len(finest)/2] / distuv.UnitNormal.Quantile(0.75)
	switch spread := floats.Max(y) - floats.Min(y); {
	case spread == 0 || !(spread < 1e300):
		return nil, core.Refuse("y is the same in every row, or too large to add up; check that column")
	case s.unit < 1e-9*spread:
		return nil, core.Refuse("most of the series has no noise, so there is nothing to estimate; if it was rounded, give more digits")
	}
	floats.Scale(1/s.unit, s.w)
	return s, nil
}
