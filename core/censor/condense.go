package censor

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core/grid"
)

// manyRows is the number past which a sample is worth condensing.
const manyRows = 2000

// Condense returns a sample of some hundreds of rows that has the same likelihood to about twelve
// digits, and the rule that gave its exact values. It reports false for a sample that is short already.
//
// The family's density must be smooth above origin, on the scale of the sample's own spread.
// Rows with two ends stay as they are.
func (s Sample) Condense(origin float64) (short Sample, exact grid.Rule, ok bool) {
	if len(s.Exact)+len(s.Censored) <= manyRows {
		return s, exact, false
	}
	var ends, freq [2][]float64 // of the rows that are open above, and below
	for _, r := range s.Censored {
		switch {
		case math.IsInf(r.Right, 1):
			ends[0], freq[0] = append(ends[0], r.Left), append(freq[0], r.Freq)
		case math.IsInf(r.Left, -1):
			ends[1], freq[1] = append(ends[1], r.Right), append(freq[1], r.Freq)
		default:
			short.Censored = append(short.Censored, r)
		}
	}
	ofExact := reachOf(s.Exact, s.Freq, origin)
	exact = grid.Gauss(s.Exact, s.Freq, ofExact)
	short.Exact, short.Freq = exact.X, exact.Freq
	for side := range ends {
		own := reachOf(ends[side], freq[side], origin)
		rule := grid.Gauss(ends[side], freq[side], func(x float64) float64 { return min(own(x), ofExact(x)) })
		for i, x := range rule.X {
			short.Censored = append(short.Censored, Row{[2]Interval{{x, math.Inf(1)}, {math.Inf(-1), x}}[side], rule.Freq[i]})
		}
	}
	slices.SortStableFunc(short.Censored, func(a, b Row) int { return cmp.Compare(a.Left, b.Left) })
	return short, exact, true
}

// reachOf returns how far a run of ascending values may go: a small part of their spread, both as
// they are and as logarithms of their distance from the origin.
func reachOf(x, freq []float64, origin float64) func(float64) float64 {
	const part = 0.2
	if len(x) == 0 {
		return func(float64) float64 { return 0 }
	}
	lower, upper := stat.Quantile(0.25, stat.Empirical, x, freq), stat.Quantile(0.75, stat.Empirical, x, freq)
	ratio := 1.0
	if lower > origin {
		ratio = min((upper-lower)/(lower-origin), 1)
	}
	return func(x float64) float64 { return part * min(upper-lower, ratio*(x-origin)) }
}
