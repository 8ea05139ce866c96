package weibull

import (
	"fmt"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

// sample is a data set that has been checked against the options.
type sample struct {
	censor.Sample
	units []censor.Unit
	notes []string

	shape    float64 // 0 if it is not known
	known    bool    // the location is
	location float64 // if known

	// least is the least right end, which the location must be below. Distances from
	// it are measured in spans.
	least, span float64
}

func (s sample) dim() int {
	if s.known {
		return 2
	}
	return 3
}

// origin returns the least possible value, as far as it is known.
func (s sample) origin() float64 {
	if s.known {
		return s.location
	}
	return math.Inf(-1)
}

// needsPolygons reports whether there are too few exact values for a Jacobian, but the
// logarithms of the others are of location and scale.
func (s sample) needsPolygons() bool { return s.known && len(s.Exact) < 2 && s.Censored != nil }

func newSample(data core.Data, options core.Options) (s sample, err error) {
	intervals, err := censor.Read(data)
	if err != nil {
		return s, err
	}
	s.location, s.known = options.Numbers["location"]
	s.shape, s.least = options.Numbers["shape"], math.Inf(1)
	s.known = s.known || s.shape > 0
	for i, v := range intervals {
		if s.least = min(s.least, v.Right); s.known && v.Right <= s.location {
			return s, core.RefuseRow(i, "the value %g is not above the location (%g); correct it, or leave out --set location", v.Right, s.location)
		}
	}
	// Among values that are all positive, a left end of 0 means an open one.
	if s.least > 0 {
		if err := censor.CheckNotNegative(intervals); err != nil && data.Numbers("left") != nil {
			return s, err
		}
		for i, v := range intervals {
			if v.Left == 0 {
				intervals[i].Left = math.Inf(-1)
			}
		}
	}
	origin := s.origin()
	if !s.known && s.least > 0 {
		origin = 0
	}
	s.notes = censor.Notes(intervals, data.Freq, math.Inf(-1))
	if s.units, err = censor.Units(data, intervals, origin); err != nil {
		return s, err
	}
	switch s.Sample = censor.Split(intervals, data.Freq); {
	case s.shape > 0:
		return s, nil
	case !slices.ContainsFunc(intervals, func(v censor.Interval) bool { return !math.IsInf(v.Right, 1) }):
		return s, core.Refuse("no unit failed, so the shape cannot be estimated; give it, as in --set shape=2, for a lower limit of the life, or use --model intervalcensor")
	case s.needsPolygons() && censor.IsConditional(s.units, options):
		return s, core.Refuse("delayed entry and --set from need at least two distinct exact values in this model; use --model lifereg")
	case s.needsPolygons():
		return s, nil
	}
	remedy := "With --set location=0 the model has 2, and censored values can stand in for exact ones"
	if s.known {
		remedy = "Add values"
	}
	if err := s.Need(s.dim(), remedy); err != nil {
		return s, err
	}
	if s.span = slices.Max(s.Exact) - s.least; math.IsInf(s.span, 0) {
		return s, core.Refuse("the values are too large to subtract; give them in another unit")
	}
	s.blurTies()
	return s, nil
}

// blurTies reads all but one of the units that tie at the least value as rounded.
//
// With k of them at a distance d from the location, the density of log d goes as
// d^(k(α-1)+1). For k > 1 and a small shape α that has no finite integral.
func (s *sample) blurTies() {
	if s.known || s.Exact[0] > s.least || s.Freq[0] == 1 {
		return
	}
	resolution := math.Inf(1)
	for i, x := range s.Exact[1:] {
		resolution = min(resolution, x-s.Exact[i])
	}
	tied := censor.Row{Interval: censor.Rounded(s.least, resolution), Freq: s.Freq[0] - 1}
	s.notes = append(s.notes, fmt.Sprintf("%.0f values tie at the least, %g, and the location cannot be estimated from exact ties; all but one were read as rounded to within %.3g",
		s.Freq[0], s.least, resolution/2))
	s.Censored, s.Freq[0] = append(s.Censored, tied), 1
}
