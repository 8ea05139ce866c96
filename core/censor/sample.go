package censor

import (
	"cmp"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// Values is the layout x, of exact values.
func Values(help string) core.Layout {
	return core.Layout{{Name: "x", Kind: core.Real, Help: help, Synonyms: []string{"y", "value", "values", "measurement"}}}
}

// Sample is independent values of one distribution, with the exact ones apart. In a
// parametric model those give the Jacobian, and the others only their probability.
type Sample struct {
	Exact, Freq []float64 // distinct and ascending
	Censored    []Row
}

// Row is some units whose values are in an interval.
type Row struct {
	Interval
	Freq float64
}

// Split sorts rows into a sample.
func Split(intervals []Interval, freq []float64) Sample {
	rows := make([]Row, len(intervals))
	for i, v := range intervals {
		rows[i] = Row{v, freq[i]}
	}
	slices.SortFunc(rows, func(a, b Row) int { return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right)) })
	var s Sample
	for i, r := range rows {
		switch repeated := i > 0 && r.Interval == rows[i-1].Interval; {
		case repeated && r.IsExact():
			s.Freq[len(s.Freq)-1] += r.Freq
		case repeated:
			s.Censored[len(s.Censored)-1].Freq += r.Freq
		case r.IsExact():
			s.Exact, s.Freq = append(s.Exact, r.Left), append(s.Freq, r.Freq)
		default:
			s.Censored = append(s.Censored, r)
		}
	}
	return s
}

// Need refuses a sample with fewer different exact values than a model has parameters.
func (s Sample) Need(parameters int, remedy string) error {
	switch n := len(s.Exact); {
	case n >= parameters:
		return nil
	case n == 1 && s.Freq[0] > 1 && s.Censored == nil:
		return core.Refuse("every value is the same (%g), so their spread cannot be estimated; the model needs %d distinct values", s.Exact[0], parameters)
	default:
		return core.Refuse("the model has %d parameters, and needs as many distinct exact values; the data have %d. %s", parameters, n, remedy)
	}
}

// LogProbability returns that of the censored rows. The function gives P(X ≤ x) and
// P(X > x) at a finite x.
func (s Sample) LogProbability(tails func(x float64) (lower, upper float64)) (sum float64) {
	for _, r := range s.Censored {
		belowLeft, aboveLeft, belowRight, aboveRight := 0.0, 1.0, 1.0, 0.0
		if !math.IsInf(r.Left, 0) {
			belowLeft, aboveLeft = tails(r.Left)
		}
		if !math.IsInf(r.Right, 0) {
			belowRight, aboveRight = tails(r.Right)
		}
		probability := belowRight - belowLeft
		if aboveLeft < belowRight { // the smaller tails are the more precise
			probability = aboveLeft - aboveRight
		}
		sum += r.Freq * math.Log(max(probability, 0))
	}
	return sum
}

// Notes returns the census as a note, if any row is censored.
func Notes(intervals []Interval, freq []float64, origin float64) []string {
	if !slices.ContainsFunc(intervals, func(v Interval) bool { return !v.IsExact() }) {
		return nil
	}
	return []string{Count(intervals, freq, origin).String()}
}
