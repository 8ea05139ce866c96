package profile

import (
	"math"
	"slices"
)

// tail is one end of the fitted F, from which to judge how far θ may go. The rules are not
// proved: they were set by simulation, on tails from none to the lognormal.
type tail struct {
	sign, end float64 // the direction, and the end of θ's range that lies that way
	units     float64

	// noisy is the last atom, moved out by a unit's noise. The last few units stretch over spread.
	noisy, spread float64

	// Two signs of a heavy tail, measured from the other end of θ's range: how many times further
	// the last unit is than the last few, and the standard deviation over the mean.
	ratio, variation float64

	// open says that a count is at the end of its range and θ has none, so that the count says
	// only that θ is large, and not how large.
	open bool
}

func (p *Profile) tailOf(w *window, side int, m Moments) tail {
	const few = 8
	t, origin, atoms := tail{sign: float64(side), end: p.counts.Min, units: p.units}, p.counts.Max, slices.Clone(w.fit.Masses)
	if side > 0 {
		t.end, origin = origin, t.end
		slices.Reverse(atoms)
	}
	var last, inner, seen float64
	for _, atom := range atoms {
		part := w.parts[atom.Index]
		if seen < 0.01 { // so slight an atom is no unit's
			last = t.sign * max(t.sign*part.from, t.sign*part.to)
		}
		if inner, seen = part.mean, seen+atom.Mass*p.units; seen >= min(few, 0.75*p.units) {
			break
		}
	}

	// The noise is that of the most precise row that could be at the last atom or beyond.
	noisy := math.Inf(side)
	for _, s := range p.spans {
		if t.sign*s.at(side) >= t.sign*last && t.sign*s.at(steps*side) < t.sign*noisy {
			noisy = s.at(steps * side)
		}
		t.open = t.open || math.IsInf(t.end, 0) && (side > 0 && s.greatest || side < 0 && s.least)
	}
	if t.noisy, t.spread = finite(noisy, last), math.Abs(last-inner); t.spread > 0 {
		t.ratio, t.variation = 1+t.spread/math.Abs(inner-origin), m.SD.Estimate/math.Abs(m.Mean.Estimate-origin)
	}
	return t
}

// beyond returns the θ that lies so many spreads further out, or the end of its range.
func (t tail) beyond(spreads float64) float64 {
	return t.sign * min(t.sign*t.noisy+spreads*t.spread, t.sign*t.end)
}

func (t tail) forMean() float64 { return t.beyond(min(max(2*t.variation*t.variation, 1), 6)) }

// forSD goes further in a heavy tail, where the rare units hold most of the variance.
func (t tail) forSD() float64 {
	return t.beyond(min(max(t.ratio*t.ratio/4, 2*t.variation*t.variation, 8/t.units), 10))
}

func (t tail) isHeavy() bool { return t.variation > 2 && t.forSD() != t.end && !t.open }
