package profile

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core/mixture"
)

// slight is the most units in an atom that is no unit's.
const slight = 0.01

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
	// only that θ is large, and not how large. Past vague, the rows hardly tell one θ from another.
	open  bool
	vague float64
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
		if seen < slight {
			last = t.sign * max(t.sign*part.from, t.sign*part.to)
		}
		if inner, seen = part.mean, seen+atom.Mass*p.units; seen >= min(few, 0.75*p.units) {
			break
		}
	}

	// The noise is that of the most precise row that could be at the last atom or beyond.
	noisy, vague := math.Inf(side), math.Inf(-1)
	for _, s := range p.spans {
		if t.sign*s.at(side) >= t.sign*last && t.sign*s.at(steps*side) < t.sign*noisy {
			noisy = s.at(steps * side)
		}
		vague = max(vague, t.sign*s.at(2*side))
		t.open = t.open || math.IsInf(t.end, 0) && (side > 0 && s.greatest || side < 0 && s.least)
	}
	t.vague = t.sign * vague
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

// draw pulls an open tail's far parts in. That can only lower the variance and move the mean
// inwards, so the limits on those sides still hold, and they no longer drown in the grid's far end.
func (t tail) draw(parts []part) {
	for k, p := range parts {
		if t.open && t.sign*p.mean > t.sign*t.vague {
			parts[k] = point(t.vague, 0)
		}
	}
}

// escapes reports whether the fit puts some unit at the far end of an open tail, which stands for infinity.
func (t tail) escapes(w *window) bool {
	return t.open && slices.ContainsFunc(w.fit.Masses, func(a mixture.Atom) bool {
		return a.Mass*t.units >= slight && t.sign*(w.parts[a.Index].mean-t.vague) > 100*math.Abs(t.vague)
	})
}

func (t tail) isHeavy() bool { return t.variation > 2 && t.forSD() != t.end && !t.open }
