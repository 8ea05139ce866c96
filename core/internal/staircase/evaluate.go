package staircase

import (
	"context"
	"math"

	"github.com/fidhost/fidhost/core/special"
)

// evaluator puts questions to the model in the chain's current coordinates.
//
// On Fᴸ a position z is θ and a level is G(x, θ). On Fᵁ both change sign, and the
// two ends of a unit's interval change places. Either way, levels fall as z
// rises, and a unit's interval runs from its near end up to its far end, which is
// where it would make a corner.
//
// With laws a question is answered on the spot. Otherwise it waits for the batch.
type evaluator struct {
	*Sampler
	sign float64 // +1 on Fᴸ, -1 on Fᵁ

	levelQueue, positionQueue, likelihoodQueue queue
}

// end is one end of a unit's interval, as a direction in z.
type end float64

const (
	near end = -1
	far  end = +1
)

// point is a position, with what the separable likelihood needs to know of it.
type point struct {
	z            float64
	a, b, shared float64
	slopes       [2]float64 // of a and of -b, if the model gives them
	separate     bool       // the terms are set
}

// bracket is two positions and their levels.
type bracket struct{ lo, loLevel, hi, hiLevel float64 }

// limit returns the end of the range of z in a direction.
func (e *evaluator) limit(side end) float64 {
	if float64(side) == e.sign {
		return e.sign * e.counts.Max
	}
	return e.sign * e.counts.Min
}

// between returns the bracket of two points. A nil point is a limit of the range.
func (e *evaluator) between(lo, hi *point) bracket {
	b := bracket{lo: e.limit(near), hi: e.limit(far)}
	if lo != nil {
		b.lo = lo.z
	}
	if hi != nil {
		b.hi = hi.z
	}
	return b
}

// inside reports whether z is strictly inside its range.
func (e *evaluator) inside(z float64) bool {
	return e.counts.Min < e.sign*z && e.sign*z < e.counts.Max
}

// argument returns the x at which G gives one end of a row's interval, and
// whether that end is pinned to the limit of the range.
func (e *evaluator) argument(i int, side end) (x float64, pinned bool) {
	r := &e.rows[i]
	if float64(side) == e.sign {
		return r.x, r.greatest
	}
	return r.x - 1, r.least
}

func (e *evaluator) pinned(i int, side end) bool {
	_, pinned := e.argument(i, side)
	return pinned
}

func (e *evaluator) pointAt(z float64) point {
	if e.separable == nil || !e.inside(z) {
		return point{z: z}
	}
	a, b, shared := terms(e.separable, e.sign*z)
	p := point{z: z, a: a, b: b, shared: shared, separate: true}
	if e.slopes != nil {
		p.slopes[0], p.slopes[1] = e.slopes(e.sign * z)
	}
	return p
}

// askLevel asks for the level at which one end of row i's interval is at z. That
// end must not be pinned.
func (e *evaluator) askLevel(i int, side end, z float64) {
	x, _ := e.argument(i, side)
	switch theta := e.sign * z; {
	case theta <= e.counts.Min:
		e.levelQueue.know(1)
	case theta >= e.counts.Max:
		e.levelQueue.know(0)
	case e.laws != nil:
		e.levelQueue.know(e.laws[i].CDF(x, theta))
	default:
		e.levelQueue.ask(i, x, theta)
	}
}

func (e *evaluator) levels(ctx context.Context) ([]float64, error) {
	levels, err := e.levelQueue.answers(ctx, "G", e.counts.Monotone.CDF)
	for i := range levels {
		levels[i] *= e.sign
	}
	return levels, err
}

// askPosition asks where one end of row i's interval is at a level, which is
// known to be within the bracket.
func (e *evaluator) askPosition(i int, side end, level float64, within bracket) {
	// The root's level is right to this share of the bracket's, before Root's
	// last interpolation roughly squares it.
	const tolerance = 1e-6

	x, pinned := e.argument(i, side)
	u := min(max(e.sign*level, 0x1p-53), 1-0x1p-53)
	switch {
	case pinned:
		e.positionQueue.know(e.sign * e.limit(side))
	case e.laws == nil:
		e.positionQueue.ask(i, x, u)
	case e.inside(within.lo) && e.inside(within.hi) && within.loLevel > level && level > within.hiLevel:
		// A bracket is usually so narrow that two calls of G beat one of G*.
		law := e.laws[i]
		excess := func(z float64) float64 { return e.sign*law.CDF(x, e.sign*z) - level }
		z := special.Root(excess, within.lo, within.loLevel-level, within.hi, within.hiLevel-level,
			tolerance*(within.loLevel-within.hiLevel))
		e.positionQueue.know(e.sign * z)
	default:
		e.positionQueue.know(e.laws[i].Inverse(x, u))
	}
}

func (e *evaluator) positions(ctx context.Context) ([]float64, error) {
	positions, err := e.positionQueue.answers(ctx, "G*", e.counts.Monotone.Inverse)
	for i := range positions {
		positions[i] *= e.sign
	}
	return positions, err
}

// settle returns z, moved just inside the range if rounding has put it at a limit
// to which that end of row i is not pinned. The row would be impossible there.
func (e *evaluator) settle(i int, side end, z float64) float64 {
	if e.inside(z) || e.pinned(i, side) {
		return z
	}
	lo, hi := e.limit(near), e.limit(far)
	return min(max(z, math.Nextafter(lo, hi)), math.Nextafter(hi, lo))
}

// askLikelihood asks for log g(x | θ) of row i at a point.
func (e *evaluator) askLikelihood(i int, p *point) {
	switch {
	case p.separate:
		e.likelihoodQueue.know(e.rows[i].likelihood(p))
	case e.laws != nil || !e.inside(p.z):
		e.likelihoodQueue.know(e.plainLikelihood(i, e.sign*p.z))
	default:
		e.likelihoodQueue.ask(i, e.rows[i].x, e.sign*p.z)
	}
}

// askLikelihoods asks for the same at every atom. This is the innermost loop of
// a frequency table, so the separable case makes no call.
func (e *evaluator) askLikelihoods(i int, atoms []atom) {
	r := &e.rows[i]
	for k := range atoms {
		if p := &atoms[k].point; p.separate {
			e.likelihoodQueue.know(r.likelihood(p))
		} else {
			e.askLikelihood(i, p)
		}
	}
}

func (e *evaluator) likelihoods(ctx context.Context) ([]float64, error) {
	return e.likelihoodQueue.answers(ctx, "log pmf", e.counts.Monotone.LogPMF)
}

// likelihoodAt returns log g(x | θ) of row i on the spot. It needs laws.
func (e *evaluator) likelihoodAt(i int, p *point) float64 {
	if p.separate {
		return e.rows[i].likelihood(p)
	}
	return e.plainLikelihood(i, e.sign*p.z)
}

// likelihood returns log g(x | θ) at a point whose terms are set.
func (r *row) likelihood(p *point) float64 { return r.constant + r.a*p.a + r.b*p.b + p.shared }

// plainLikelihood returns log g(x | θ) of row i. Inside the range it needs laws.
func (e *evaluator) plainLikelihood(i int, theta float64) float64 {
	switch r := &e.rows[i]; {
	case e.counts.Min < theta && theta < e.counts.Max:
		return e.laws[i].LogPMF(r.x, theta)
	case theta <= e.counts.Min && r.least, theta >= e.counts.Max && r.greatest:
		return 0
	default:
		return math.Inf(-1)
	}
}
