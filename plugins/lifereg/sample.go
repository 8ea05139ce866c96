package lifereg

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/regress"
)

// sample is a data set on the scale of the model, with its design made orthogonal.
type sample struct {
	family
	design *regress.Design
	basis  regress.Basis
	notes  []string

	rows         []row     // those that say anything, the exact ones first
	times, freq  []float64 // of the exact ones
	exact        float64   // their units
	failures     float64   // the units that are known to have failed
	first, fresh int       // the first new row of the design, and how many there are

	centre float64 // of the values, which is taken out with the offset
}

// row is some units whose value is in (lo, hi], or is both, and that entered at entry. An open end is infinite.
type row struct {
	index         int // in the design
	lo, hi, entry float64
	freq          float64

	// leverage is how many of the parameters rest on the row. That of a row which counts as exact is in
	// the density's own total.
	leverage float64
	tied     bool // it was censored at a failure of its own kind, as when a test stops at one
}

func (r row) isExact() bool { return r.lo == r.hi }

// anchor returns one of the row's finite ends.
func (r row) anchor() float64 { return censor.Interval{Left: r.lo, Right: r.hi}.Last() }

func (r row) isTwoSided() bool { return r.lo > r.entry && !math.IsInf(r.hi, 1) }

func newSample(data core.Data, options core.Options) (s *sample, err error) {
	s = &sample{family: families[options.Texts["family"]], first: len(data.Freq), fresh: data.NewRows()}
	units, err := s.read(data)
	if err != nil {
		return nil, err
	}
	if s.design, err = regress.NewDesign(data, "predictors", options); err != nil {
		return nil, err
	}
	switch s.notes = append(s.notes, s.design.Notes...); {
	case s.design.Effects != nil:
		return nil, core.Refuse("--set formula: %s is a random effect, which this model does not take; make it a term, or use --by", s.design.Effects[0].Group)
	case s.design.Coefficients() == nil:
		return nil, core.Refuse("--set formula: it has no intercept and no term; add one")
	}
	if err := regress.CheckNames(s.names()); err != nil {
		return nil, err
	}

	counted := make([]float64, len(units))
	for _, exact := range []bool{true, false} {
		for i, u := range units {
			r := row{index: i, lo: s.scaled(u.Left), hi: s.scaled(u.Right), entry: s.scaled(u.Entry), freq: u.Freq}
			if u.IsExact() != exact || r.lo <= r.entry && math.IsInf(r.hi, 1) {
				continue
			}
			if s.rows, counted[i] = append(s.rows, r), u.Freq; exact {
				s.times, s.freq = append(s.times, u.Left), append(s.freq, u.Freq)
				s.exact += u.Freq
			}
			if !math.IsInf(r.hi, 1) {
				s.failures += u.Freq
			}
		}
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	if s.basis, err = s.design.Basis(counted, s.first+s.fresh); err != nil {
		return nil, err
	}
	s.shift()
	s.findTies()
	return s, nil
}

func (s *sample) read(data core.Data) ([]censor.Unit, error) {
	intervals, err := censor.Read(data)
	if err != nil {
		return nil, err
	}
	origin := math.Inf(-1)
	if !s.linear {
		if origin, err = 0, censor.CheckNotNegative(intervals); err != nil {
			return nil, err
		}
	}
	if i := slices.IndexFunc(intervals, func(v censor.Interval) bool { return v.Right <= origin }); i >= 0 {
		return nil, core.RefuseRow(i, "a life of 0 has no logarithm; if it was below the least that is recorded, write that limit, as in <1")
	}
	s.notes = []string{censor.Count(intervals, data.Freq, origin).String()}
	return censor.Units(data, intervals, origin)
}

// dim is the number of parameters.
func (s *sample) dim() int {
	dim := len(s.design.Names)
	if s.design.Intercept {
		dim++
	}
	if !s.fixed {
		dim++
	}
	return dim
}

func (s *sample) check() error {
	switch {
	case s.failures == 0:
		return core.Refuse("no unit failed, so the data give no upper limit for the life; for a lower limit use --model weibull --set shape=K, or --model intervalcensor")
	case !slices.ContainsFunc(s.rows, func(r row) bool { return r.lo > r.entry }):
		return core.Refuse("every value is censored on the left, so the data give no lower limit for them; use --model intervalcensor")
	case s.failures < 2 && !s.fixed:
		return core.Refuse("one failure says nothing of the spread; use --set family=exponential, or --model weibull --set shape=K")
	case len(s.rows) < s.dim():
		return core.Refuse("the model has %d parameters and the data only %d different rows; add rows, or give a formula with fewer terms", s.dim(), len(s.rows))
	}
	return nil
}

// shift takes the offset and a middle value out of the rows, so that a change of unit costs no precision.
func (s *sample) shift() {
	if s.design.Intercept {
		middle := s.rows[len(s.rows)/2]
		s.centre = middle.anchor() - s.offset(middle.index)
	}
	for i := range s.rows {
		r := &s.rows[i]
		by := s.offset(r.index)
		r.lo, r.hi, r.entry = r.lo-by, r.hi-by, r.entry-by
	}
}

// offset returns what is taken out of the values of a row of the design.
func (s *sample) offset(index int) float64 {
	if s.design.Offset == nil {
		return s.centre
	}
	return s.centre + s.design.Offset[index]
}

func (s *sample) findTies() {
	failed := map[float64][]int{}
	for _, r := range s.rows[:len(s.times)] {
		failed[r.lo] = append(failed[r.lo], r.index)
	}
	const most = 20 // among more failures at one time, a tie is chance
	for i, r := range s.rows {
		others := failed[r.anchor()]
		s.rows[i].tied = !r.isTwoSided() && slices.ContainsFunc(others[:min(len(others), most)], func(j int) bool { return slices.Equal(s.basis.Row(j), s.basis.Row(r.index)) })
	}
}
