// Package plateau gives limits for F where it may stand still over many inspections, as when some
// units never have the event.
//
// Fiducial draws rise at every chance, so they are too low where a plateau begins, and too high
// where it ends. These limits ask instead how far a plateau from t could lie above the maximum
// likelihood estimate, or one up to t below it, before the deviance passes a cut.
//
// Limits that allowed for a plateau everywhere would be nearly twice as long. So the cut is 0 unless
// the plateau spans more of the estimate's M innermost intervals than a steady rise could hide,
// which is in proportion to the cube root of M² times the cut. The constants were set by simulation.
package plateau

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core/npmle"
)

// halvings is the number of steps of each bisection.
const halvings = 24

// Limits finds limits for one sample. It gives NaN for one that no plateau calls for.
type Limits struct {
	forward, backward side
}

// side looks for plateaus that begin at a time. In the mirror image those are the ones that end there.
type side struct {
	rows    []row
	lefts   []float64 // of the innermost intervals
	heights []float64 // the estimate before each of those, and then 1
	cut     float64
}

type row struct {
	npmle.Row
	from, to float64 // the estimate at the two ends
}

// New prepares limits that each leave out a probability tail. It returns nil if the estimate
// rises at nearly every chance, as it does when the times are exact.
func New(rows []npmle.Row, estimate npmle.Estimate, tail float64) *Limits {
	m := len(estimate.Left)
	if rises := len(slices.CompactFunc(slices.Clone(estimate.CDF), func(a, b float64) bool { return math.Abs(a-b) < 1e-12 })) - 1; m-rises < 2 {
		return nil
	}
	z := distuv.UnitNormal.Quantile(tail)
	cut := z*z + 2 + math.Log(float64(m))
	l := &Limits{side{lefts: estimate.Left, heights: estimate.CDF, cut: cut}, side{cut: cut}}
	for _, r := range rows {
		from, to := estimate.At(r.Left), estimate.At(r.Right)
		l.forward.rows = append(l.forward.rows, row{r, from, to})
		l.backward.rows = append(l.backward.rows, row{npmle.Row{Left: -r.Right, Right: -r.Left, Freq: r.Freq}, 1 - to, 1 - from})
	}
	for _, right := range slices.Backward(estimate.Right) {
		l.backward.lefts = append(l.backward.lefts, -right)
	}
	for _, height := range slices.Backward(estimate.CDF) {
		l.backward.heights = append(l.backward.heights, 1-height)
	}
	return l
}

// CDF returns the limits of F(t).
func (l *Limits) CDF(t float64) (lower, upper float64) {
	return 1 - l.backward.highest(-t), l.forward.highest(t)
}

// Quantile returns the limits of the time at which F reaches p.
func (l *Limits) Quantile(p float64) (lower, upper float64) {
	return l.forward.earliest(p), -l.backward.earliest(1 - p)
}

// highest returns the highest plateau that could begin at t.
func (s side) highest(t float64) float64 {
	return s.furthest(func(x float64) (_, height float64) { return t, x }, 0, 1)
}

// earliest returns the first time at which a plateau of a height could begin.
func (s side) earliest(height float64) float64 {
	// The path runs over the innermost intervals by number, so that no time scale is favoured.
	at := func(x float64) (t, _ float64) { return s.lefts[int(x)], height }
	x := s.furthest(at, float64(len(s.lefts)-1), 0)
	if math.IsNaN(x) {
		return x
	}
	return s.lefts[int(x)]
}

// furthest follows a path of plateaus from one that fits to one that may not, and returns how far it gets.
func (s side) furthest(path func(x float64) (t, height float64), from, to float64) float64 {
	search := func(cut, from, to float64) float64 {
		for range halvings {
			if middle := (from + to) / 2; s.deviance(path(middle)) <= cut {
				from = middle
			} else {
				to = middle
			}
		}
		return from
	}
	x := search(s.cut, from, to)
	switch share := s.share(path(x)); {
	case share <= 0:
		return math.NaN()
	case share < 1:
		return search(share*s.cut, from, x)
	}
	return x
}

// share returns how much of the cut a plateau has earned by its length.
func (s side) share(t, height float64) float64 {
	const none, whole = 0.65, 0.9
	m := float64(len(s.lefts))
	spanned := sort.SearchFloat64s(s.heights[1:], height) - sort.SearchFloat64s(s.lefts, t)
	return (float64(spanned)/math.Cbrt(m*m*s.cut) - none) / (whole - none)
}

// deviance returns that of the estimate when it is raised to a height from t onwards. A plateau
// need not be quite flat, so a stray event on it has a cost, and does not rule it out.
func (s side) deviance(t, height float64) (sum float64) {
	const stray = 1
	for _, r := range s.rows {
		if r.Right < t || r.from >= height || r.Left < t && r.to >= height {
			continue
		}
		from := r.from
		if r.Left >= t {
			from = height
		}
		cost := math.Log((r.to - r.from) / (max(r.to, height) - from))
		if r.to < 1 {
			cost = min(cost, stray)
		}
		sum += 2 * r.Freq * cost
	}
	return sum
}
