package poisson

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
)

// sample is a data set that has been checked against the options.
type sample struct {
	x, exposure, freq []float64
	window
	events, time float64 // the totals of the counts and of the exposures
}

func newSample(data core.Data, options core.Options) (sample, error) {
	// Beyond these a rate, or its product with another row's exposure, may overflow.
	const leastExposure, greatestExposure = 1e-100, 1e100
	// A truncated law sums about √count terms for each evaluation.
	const greatestBound = 1e7

	s := sample{x: data.Numbers("count"), exposure: data.Numbers("exposure"), freq: data.Freq}
	if s.exposure == nil {
		s.exposure = slices.Repeat([]float64{1}, len(s.x))
	}
	s.window = window{min: options.Numbers["min"], max: math.Inf(1)}
	if bound, ok := options.Numbers["max"]; ok {
		s.max = bound
	}
	if s.min >= s.max {
		return s, core.Refuse("min (%.0f) must be below max (%.0f), or the counts say nothing about the rate", s.min, s.max)
	}
	if bound := max(s.min, options.Numbers["max"]); bound > greatestBound {
		return s, core.Refuse("min and max can be at most %.0f, not %.0f; leave out a limit that no count comes near", greatestBound, bound)
	}
	for i, x := range s.x {
		switch e := s.exposure[i]; {
		case x < s.min:
			return s, core.RefuseRow(i, "count (%.0f) is below min (%.0f); lower --set min, or remove the row", x, s.min)
		case x > s.max:
			return s, core.RefuseRow(i, "count (%.0f) is above max (%.0f); raise --set max, or remove the row", x, s.max)
		case e < leastExposure || e > greatestExposure:
			return s, core.RefuseRow(i, "exposure (%g) is not between %g and %g; give it in another unit", e, leastExposure, greatestExposure)
		}
	}
	if s.events, s.time = data.Total(s.x), data.Total(s.exposure); s.events > core.MaxCount {
		return s, core.Refuse("the counts add up to %g, and the most that can be counted exactly is %g; fit part of the data", s.events, core.MaxCount)
	}
	return s, nil
}

func (s sample) isTruncated() bool { return s.min > 0 || !math.IsInf(s.max, 1) }

func (s sample) hasOneExposure() bool { return slices.Min(s.exposure) == slices.Max(s.exposure) }

func (s sample) laws() core.Laws {
	laws := make(core.Laws, len(s.x))
	for i, exposure := range s.exposure {
		laws[i] = law{exposure}
		if s.isTruncated() {
			laws[i] = truncated{exposure, s.window}
		}
	}
	return laws
}

// separable returns nil for truncated counts of unequal exposure, where the
// window's probability is another function of the rate for each row.
func (s sample) separable() *core.Separable {
	if s.isTruncated() && !s.hasOneExposure() {
		return nil
	}
	separable := &core.Separable{Basis: basis, Slopes: slopes, Weights: make([][2]float64, len(s.x))}
	for i, x := range s.x {
		separable.Weights[i] = [2]float64{x, s.exposure[i]}
	}
	if s.isTruncated() {
		separable.Truncation, separable.Slopes = truncated{s.exposure[0], s.window}.logRecorded, nil
	}
	return separable
}

// total returns the law of the sum of the counts, when all units share a rate.
func (s sample) total() core.Law {
	if !s.isTruncated() {
		return law{s.time}
	}
	freq := map[float64]float64{}
	for i, exposure := range s.exposure {
		freq[exposure] += s.freq[i]
	}
	t := total{each: s.window}
	for _, exposure := range slices.Sorted(maps.Keys(freq)) {
		t.units = append(t.units, group{exposure, freq[exposure]})
	}
	return t
}

func (s sample) notes(common bool) []string {
	if !s.isTruncated() || common {
		return nil
	}
	return []string{"the counts are truncated, so the distribution is that of the recorded units' rates, not of all units'"}
}

// warnings points out the sign of zeros that were never recorded: plenty of ones
// and no zero. A Poisson mixture has P(0)·2P(2) ≥ P(1)², by Cauchy-Schwarz, which
// is Chao's lower bound on the zeros.
func (s sample) warnings() []string {
	const implausible = 10 // expected zeros, when none was seen
	var tally [3]float64
	for i, x := range s.x {
		if x < 3 {
			tally[int(x)] += s.freq[i]
		}
	}
	expected := tally[1] * (tally[1] - 1) / (2 * (tally[2] + 1))
	if s.min > 0 || tally[0] > 0 || expected < implausible {
		return nil
	}
	return []string{fmt.Sprintf("no count is 0, though the numbers of ones and twos suggest about %.0f zeros or more; "+
		"if units with no event were not recorded, add --set min=1", expected)}
}
