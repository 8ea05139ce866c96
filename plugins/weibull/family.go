package weibull

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/jacobian"
	"github.com/fidhost/fidhost/core/polygon"
)

// family is the fiducial density of a sample.
type family struct {
	sample
	n      float64 // exact units
	spans  []float64
	others []censored
	norm   *jacobian.Ordered
}

// censored is units that were seen to last so many spans, which the sum above counts.
type censored struct{ spans, freq float64 }

// measured returns a family with no norm yet.
func measured(s sample) *family {
	f := &family{sample: s, n: floats.Sum(s.Freq)}
	for _, x := range s.Exact {
		f.spans = append(f.spans, (x-s.least)/s.span)
	}
	for _, r := range s.Censored {
		if r.Left > s.least {
			f.others = append(f.others, censored{(r.Left - s.least) / s.span, r.Freq})
		}
	}
	return f
}

func newFamily(s sample, norm core.Norm) *family {
	f := measured(s)
	f.norm = f.newNorm(norm)
	return f
}

// condensed returns a family with the same density, whose cost does not grow with the rows.
func (f *family) condensed() *family {
	s, origin := f.sample, f.least
	if f.known {
		origin = f.location
	}
	short, rule, ok := s.Condense(origin)
	if !ok {
		return f
	}
	s.Sample = short
	g := measured(s)
	g.norm = f.norm.On(rule)
	return g
}

// hazard is a [censor.Hazard]. The steepness is shape/(x - location), which stays finite as the
// location goes far away.
func (f *family) hazard(theta []float64, x float64, upper bool) (rate, steepness float64) {
	cumulative := f.logHazard(theta, x)
	steepness = math.Log(theta[shapeAt]/f.span) - logDistance(theta, cumulative)
	var law polygon.Extreme
	if upper {
		return steepness + cumulative, steepness
	}
	return steepness + law.LogPDF(cumulative) - law.LogTail(cumulative, false), steepness
}
