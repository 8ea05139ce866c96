package lifereg

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// openings warns of the ways in which the data leave the likelihood without a peak.
func (d *density) openings(ctx context.Context) (warnings []string, err error) {
	if names := d.oneSided(); names != "" {
		warnings = append(warnings, "the rows of some group or level are all censored, so the data bound "+names+" from one side only")
	}
	lacking, err := d.mayLackSpread(ctx)
	if lacking {
		warnings = append(warnings, "every row could lie exactly on one fitted line, so the data give only an upper limit for sigma")
	}
	return warnings, err
}

// oneSided lists the coefficients of the terms that pick out rows which are all censored on one side,
// as a level with no failure does. The first level of a factor is picked out by the intercept.
func (s *sample) oneSided() string {
	var names []string
	others := make([]float64, s.first) // the sum of the terms that are 0 or 1
	for j, column := range s.design.Columns {
		if !slices.ContainsFunc(column[:s.first], func(x float64) bool { return x != 0 && x != 1 }) {
			floats.Add(others, column[:s.first])
			if s.isOneSided(func(i int) bool { return column[i] == 1 }) || s.isOneSided(func(i int) bool { return column[i] == 0 }) {
				names = append(names, s.design.Names[j])
			}
		}
	}
	if names == nil && s.isOneSided(func(i int) bool { return others[i] == 0 }) {
		return "the differences from the first level"
	}
	if names == nil && s.failsAtOneEnd() {
		return "the slopes"
	}
	return strings.Join(names, ", ")
}

// isOneSided reports whether some rows of the design are chosen, and all are censored on one side.
func (s *sample) isOneSided(chosen func(index int) bool) bool {
	var failed, lasted bool
	for _, r := range s.rows {
		if chosen(r.index) {
			failed, lasted = failed || !math.IsInf(r.hi, 1), lasted || r.lo > r.entry
		}
	}
	return failed != lasted
}

// failsAtOneEnd reports whether every failure is at the least value of a term, or at its greatest.
func (s *sample) failsAtOneEnd() bool {
	return slices.ContainsFunc(s.design.Columns, func(column []float64) bool {
		least, greatest := floats.Min(column[:s.first]), floats.Max(column[:s.first])
		return s.isOneSided(func(i int) bool { return column[i] > least }) || s.isOneSided(func(i int) bool { return column[i] < greatest })
	})
}
