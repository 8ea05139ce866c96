package intervalcensor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/plugins/intervalcensor/internal/sampler"
)

// maxUnits keeps the gaps between the units' u far above rounding.
const maxUnits = 1e10

// sample is a data set as half-open intervals.
//
// An exact time t is (t⁻, t], where t⁻ is the float just below it. So tied times do
// not order each other, and an event at t precedes a row that is censored at t.
type sample struct {
	rows   []sampler.Row
	exact  []float64 // the exact times, ascending
	census censor.Census
	units  float64

	// origin is the left end of a left-censored row: 0, or 0⁻ if the data have an
	// event at 0, which such a row could then be.
	origin float64

	// The rows of the data, in their order.
	given    []censor.Unit
	halfOpen []censor.Interval

	// With delayed entry or the option from, the curve starts at from, and the steps take the rows' place.
	steps []censor.Step
	from  float64

	horizon   float64 // 0 for none
	grid      []float64
	gridGiven bool
	survival  bool
	closed    bool // the ends count whole periods

	hasPeriodZero bool // and they count from 0
}

func justBelow(t float64) float64 { return math.Nextafter(t, math.Inf(-1)) }

func newSample(data core.Data, options core.Options) (*sample, error) {
	intervals, err := censor.Read(data)
	if err != nil {
		return nil, err
	}
	if err := censor.CheckNotNegative(intervals); err != nil {
		return nil, err
	}
	s := &sample{units: floats.Sum(data.Freq), survival: options.Texts["curve"] == "survival", horizon: options.Numbers["horizon"]}
	if s.units > maxUnits {
		return nil, core.Refuse("the frequencies add up to %.0f units, and the most is %.0f; fit a random sample of them", s.units, maxUnits)
	}
	if s.closed = options.Texts["ends"] == "closed"; s.closed {
		if err := checkPeriods(data, intervals); err != nil {
			return nil, err
		}
	}
	if s.given, err = censor.Units(data, intervals, 0); err != nil {
		return nil, err
	}
	if err = s.setEntries(options); err != nil {
		return nil, err
	}
	if s.closed && s.steps != nil {
		return nil, core.Refuse("--set ends=closed cannot go with delayed entry or --set from; use --model lifereg, and subtract 1 from each left end")
	}
	if s.horizon > 0 && s.horizon <= s.from {
		return nil, core.Refuse("--set horizon=%g is not after the start of the curve, %g; give a later one", s.horizon, s.from)
	}
	if slices.ContainsFunc(intervals, func(v censor.Interval) bool { return v.Right == 0 }) {
		s.origin = justBelow(0)
	}

	s.hasPeriodZero = s.closed && slices.ContainsFunc(intervals, func(v censor.Interval) bool { return v.Left == 0 })

	first, last := math.Inf(1), 0.0
	for i, v := range intervals {
		switch {
		case s.closed && v.Left > 0:
			v.Left--
		case v.IsExact():
			s.exact, v.Left = append(s.exact, v.Right), justBelow(v.Right)
		case v.Left < 0 || v.Left == 0 && (s.closed || !math.IsInf(v.Right, 1)):
			v.Left = s.origin
		}
		s.halfOpen = append(s.halfOpen, v)
		if s.closed {
			intervals[i] = v
		}
		first, last = min(first, max(intervals[i].Left, 0)), max(last, intervals[i].Left)
		if !math.IsInf(v.Right, 1) {
			last = max(last, v.Right)
		}
	}
	slices.Sort(s.exact)
	// Sorted and merged, the rows do not depend on the layout in which they came. None is exact now.
	for _, r := range censor.Split(s.halfOpen, data.Freq).Censored {
		s.rows = append(s.rows, sampler.Row{Left: r.Left, Right: r.Right, Freq: r.Freq})
	}
	if s.steps != nil {
		first, s.origin = s.from, s.from
	}
	s.census = censor.Count(intervals, data.Freq, 0)
	return s, s.setGrid(options, first, last)
}

// checkPeriods holds data to ends=closed.
func checkPeriods(data core.Data, intervals []censor.Interval) error {
	if data.Numbers("left") == nil {
		return core.Refuse("--set ends=closed is for the columns left and right; leave it out")
	}
	for i, v := range intervals {
		if v.Left != math.Floor(v.Left) || v.Right != math.Floor(v.Right) || v.Left > core.MaxCount {
			return core.RefuseRow(i, "with ends=closed, left (%g) and right (%g) must number whole periods; otherwise leave that option out", v.Left, v.Right)
		}
	}
	return nil
}

func (s *sample) setGrid(options core.Options, first, last float64) (err error) {
	const points, latest = 101, 1e300
	text, given := options.Texts["grid"]
	switch s.gridGiven = given; {
	case last > latest:
		return core.Refuse("the time %g is too large; write Inf for an open end", last)
	case given:
		if s.grid, err = grid.Parse(text); err != nil {
			return core.Refuse("--set grid=%s: %v", text, err)
		}
		if s.grid[0] < 0 {
			return core.Refuse("--set grid=%s: times are not negative, so start it at 0 or later", text)
		}
	case first < last:
		s.grid = grid.Even(first, last, points)
	case last > 0:
		s.grid = grid.Even(0, last, points)
	default:
		s.grid = grid.Even(0, 1, points)
	}
	return nil
}

// isBeforeAnyEvent reports whether F(t) is 0 whatever the data. That includes time 0, unless a row has its
// event there or, with ends=closed, may have it in a period of that number.
func (s *sample) isBeforeAnyEvent(t float64) bool {
	return t < 0 || t <= s.origin && !s.hasPeriodZero
}

// shown returns a row's left end as the user wrote it, and not as t⁻.
func (s *sample) shown(left float64) float64 {
	t := math.Nextafter(left, math.Inf(1))
	if _, exact := slices.BinarySearch(s.exact, t); exact {
		return t
	}
	return max(left, 0)
}
