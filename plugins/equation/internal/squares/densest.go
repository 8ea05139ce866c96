package squares

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/internal/newton"
)

// logDensity is about the fiducial density of the bent parameters under a normal noise, with the positive ones
// in logarithms. It is given their sum of squares and the volume of their slopes.
func (s *Search) logDensity(theta []float64, sum, logVolume float64) float64 {
	log := logVolume - (floats.Sum(s.Points.Freq)-float64(len(s.Roles.Linear)))/2*math.Log(sum)
	for _, j := range s.Roles.Bent {
		if s.Roles.Positive[j] {
			log += math.Log(theta[j])
		}
	}
	if !isFinite(log) {
		return math.Inf(-1)
	}
	return log
}

// LogDensity completes theta, and returns that density.
func (s *Search) LogDensity(theta []float64) float64 {
	sum := s.Projection.Squares(theta)
	if !isFinite(sum) {
		return math.Inf(-1)
	}
	return s.logDensity(theta, sum, s.Projection.addSlopes(s.Roles.Bent))
}

// Densest returns the peak of that density which lay on the way to a curve.
//
// The nearest curve may be one that no parameters give: two exponentials that merge, or a step. A descent then
// runs off along a ridge, to where the arithmetic fails. The slopes vanish there, so the density has its peak
// well short of it.
func (s *Search) Densest(ctx context.Context, f Found) (theta []float64, logDensity float64, err error) {
	bent, theta := s.Roles.Bent, slices.Clone(f.densest)
	if logDensity = s.LogDensity(theta); math.IsInf(logDensity, -1) {
		return theta, logDensity, nil
	}
	units, from := s.units(theta), slices.Clone(theta)
	height := func(z []float64) float64 {
		for a, j := range bent {
			if theta[j] = from[j] + z[a]*units[a]; s.Roles.Positive[j] {
				theta[j] = from[j] * math.Exp(z[a]*units[a]/from[j])
			}
		}
		return s.LogDensity(theta)
	}
	peak, err := newton.Differences{Heights: newton.OneByOne(height), Level: true}.Climb(ctx, make([]float64, len(bent)), nil)
	return theta, height(peak.Z), err
}

// units returns how far each bent parameter can go, with the rest of them held, before the fit worsens. It follows
// LogDensity.
func (s *Search) units(theta []float64) (units []float64) {
	p, k := s.Projection, len(s.Roles.Linear)
	noise := math.Sqrt(floats.Dot(p.residuals, p.residuals) / floats.Sum(s.Points.Freq))
	for a, j := range s.Roles.Bent {
		unit := noise / floats.Norm(p.Basis.R(k + a)[k:], 2)
		if theta[j] != 0 {
			unit = min(unit, math.Abs(theta[j])/2)
		}
		units = append(units, unit)
	}
	return units
}
