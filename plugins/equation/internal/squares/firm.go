package squares

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/internal/newton"
	"github.com/fidhost/fidhost/plugins/equation/internal/qr"
)

// slack is the log of how many times the standard errors of a curve's bent parameters exceed those parameters, or
// about 0 if they do not. The projection's basis must hold its slopes.
func (s *Search) slack(theta []float64, sum float64) (slack float64) {
	k, m, noise := len(s.Roles.Linear), len(s.Roles.Bent), math.Sqrt(sum/floats.Sum(s.Points.Freq))
	floored, column, ones := qr.New(2*m, m), make([]float64, 2*m), slices.Repeat([]float64{1}, 2*m)
	for a, j := range s.Roles.Bent {
		clear(column)
		floats.ScaleTo(column[:a+1], math.Abs(theta[j])/noise, s.Projection.Basis.R(k + a)[k:])
		column[m+a] = 1
		floored.Add(column, ones)
		slack += math.Log(floored.R(a)[a] / column[a])
	}
	if math.IsNaN(slack) || !(s.Projection.Basis.LeastShare() > qr.Rounding) {
		return math.Inf(1)
	}
	return slack
}

// firmness is the log likelihood under a normal noise, less the slack.
func (s *Search) firmness(theta []float64, sum float64) float64 {
	return -floats.Sum(s.Points.Freq)/2*math.Log(sum) - s.slack(theta, sum)
}

// measure completes theta, and returns its slack or its firmness. That is NaN if it has no curve.
func (s *Search) measure(theta []float64, of func(theta []float64, sum float64) float64) float64 {
	sum := s.Projection.Squares(theta)
	if !isFinite(sum) {
		return math.NaN()
	}
	s.Projection.addSlopes(s.Roles.Bent)
	return of(theta, sum)
}

// Slack returns that of the curve with some bent parameters.
func (s *Search) Slack(theta []float64) float64 { return s.measure(slices.Clone(theta), s.slack) }

// firmPoint is the firmest of some points. The zero value has seen none.
type firmPoint struct {
	theta    []float64
	firmness float64
}

func (p *firmPoint) consider(theta []float64, firmness float64) {
	if theta != nil && isFinite(firmness) && (p.theta == nil || firmness > p.firmness) {
		p.theta, p.firmness = append(p.theta[:0], theta...), firmness
	}
}

// FirmStarts returns the firmest point on the way to a curve, and that of all the search, or what there is of those.
func (s *Search) FirmStarts(f Found) [][]float64 {
	return slices.DeleteFunc([][]float64{f.firmest.theta, s.firmest.theta}, func(theta []float64) bool { return theta == nil })
}

// Firmest climbs from a start to a peak of firmness.
//
// The nearest curve may be one that no parameters give: two exponentials that merge, or a step. A descent then
// runs off along a ridge, to where the arithmetic fails. The slopes vanish there, and so does the fiducial
// density. Its mass is about this peak, where the curve fits nearly as well and its parameters still matter.
func (s *Search) Firmest(ctx context.Context, start []float64) ([]float64, error) {
	bent, theta := s.Roles.Bent, slices.Clone(start)
	if !isFinite(s.measure(theta, s.firmness)) {
		return theta, nil
	}
	units, from := s.units(theta), slices.Clone(theta)
	height := func(z []float64) float64 {
		for a, j := range bent {
			if theta[j] = from[j] + z[a]*units[a]; s.Roles.Positive[j] {
				theta[j] = from[j] * math.Exp(z[a]*units[a]/from[j])
			}
		}
		return s.measure(theta, s.firmness)
	}
	peak, err := newton.Differences{Heights: newton.OneByOne(height), Level: true}.Climb(ctx, make([]float64, len(bent)), nil)
	height(peak.Z)
	return theta, err
}

// units returns how far each bent parameter can go, with the rest of them held, before the fit worsens. It follows
// measure.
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
