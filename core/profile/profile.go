package profile

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/mixture"
)

// Profile is the likelihood of F, given some counts. It is safe for concurrent use, and no
// answer depends on what else was asked.
type Profile struct {
	all     *core.Counts // as given
	threads int
	cells   func() ([]cell, error) // of those

	counts *core.Counts // the same, or fewer rows with the same likelihood
	origin []int        // the place of each of those among all, if they are fewer
	units  float64
	spans  []span
	ruler  ruler
	sketch sketch // only if the ruler is longer than a window, or the rows are many

	windows shelf
}

// Limits are the least and the greatest value of a quantity.
type Limits struct{ Lower, Upper float64 }

// New prepares to find limits. It and [Estimate.Units] keep so many goroutines busy.
func New(ctx context.Context, counts *core.Counts, threads int) (p *Profile, err error) {
	p = &Profile{all: counts, counts: counts, threads: threads, units: floats.Sum(counts.Freq)}
	p.cells = sync.OnceValues(func() ([]cell, error) { return p.findCells(ctx) })
	if len(counts.X) > fewRows {
		if err := p.reduce(); err != nil {
			return nil, err
		}
	}
	var first, last float64
	if p.spans, first, last, err = spansOf(ctx, p.counts); err != nil {
		return nil, err
	}
	if p.ruler, err = newRuler(p.spans, first, last); err == nil && (p.ruler.length() > windowSteps || p.origin != nil) {
		p.sketch, err = p.newSketch(ctx)
	}
	return p, err
}

// splitAt returns a mixture with a point at t, and the two objectives F(t) and 1 - F(t). That
// point counts in both, since mass just above t is as likely as mass at it.
func (p *Profile) splitAt(ctx context.Context, t float64) (w *window, below, above []float64, err error) {
	if w, err = p.windowAt(ctx, t); err == nil {
		w, err = p.with(ctx, w, t)
	}
	if err != nil {
		return nil, nil, nil, err
	}
	below, above = make([]float64, len(w.parts)), make([]float64, len(w.parts))
	for k, part := range w.parts {
		if part.mean <= t {
			below[k] = 1
		}
		if part.mean >= t {
			above[k] = 1
		}
	}
	return w, below, above, nil
}

// CDF returns the limits of F(t) at each cut.
func (p *Profile) CDF(ctx context.Context, t float64, cuts []float64) ([]Limits, error) {
	limits := make([]Limits, len(cuts))
	if t < p.counts.Min || t >= p.counts.Max {
		for i := 0; i < len(cuts) && t >= p.counts.Max; i++ {
			limits[i] = Limits{1, 1}
		}
		return limits, nil
	}
	w, below, above, err := p.splitAt(ctx, t)
	for i := 0; i < len(cuts) && err == nil; i++ {
		region := w.fit.Region(cuts[i] / 2)
		limits[i], err = Limits{1 - w.most(region, above), w.most(region, below)}, ctx.Err()
	}
	return limits, err
}

// Quantile returns the limits of F's quantile at a share, at each cut. One that the data do not
// bound is an end of θ's range.
func (p *Profile) Quantile(ctx context.Context, share float64, cuts []float64) (limits []Limits, err error) {
	// allows reports whether some F has so much mass up to a place, or the rest from it onwards.
	allows := func(place, cut float64, upTo bool) bool {
		w, below, c, failure := p.splitAt(ctx, p.ruler.theta(place))
		if failure != nil {
			err = failure
			return true
		}
		needed := 1 - share
		if upTo {
			c, needed = below, share
		}
		decided := func(b mixture.Bounds) bool {
			return b.Upper < needed || b.Lower >= needed || b.Upper-b.Lower < 1e-4*share*(1-share)
		}
		return w.fit.Region(cut/2).Maximise(c, decided).Upper >= needed
	}
	// limit returns the first place, from the outer end of the ruler, past which the quantile may lie.
	limit := func(outer, inner, cut, unbounded float64) float64 {
		const precision = 1.0 / 256
		upTo := outer < inner
		if allows(outer, cut, upTo) {
			return unbounded
		}
		for max(inner-outer, outer-inner) > precision && err == nil {
			if middle := (outer + inner) / 2; allows(middle, cut, upTo) {
				inner = middle
			} else {
				outer = middle
			}
		}
		return p.ruler.theta(outer)
	}
	end := float64(p.ruler.length())
	for _, cut := range cuts {
		limits = append(limits, Limits{limit(0, end, cut, p.counts.Min), limit(end, 0, cut, p.counts.Max)})
	}
	return limits, err
}
