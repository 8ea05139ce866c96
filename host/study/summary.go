package study

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Measures names the figures of a [Row], in order. The first three are shares.
var Measures = [...]string{"coverage", "below", "above", "mean_length", "median_length", "mse"}

// Shares is how many of the measures are shares.
const Shares = 3

// Report is a study's figures.
type Report struct {
	*Study
	Versions []string
	Rows     []Row
	Warnings []string
}

// Row is how one target did in one scenario at one size.
type Row struct {
	Scenario string
	N        int
	Target   string
	Level    float64
	Figures  [len(Measures)]Figure

	// Of the replicates: those with no result, those whose chains missed their check, and
	// those with any warning. Only the first are left out of the lengths and the squared error,
	// and they count as not covering.
	Failed, Unconverged, Warned int
}

// Figure is a measure and its Monte Carlo standard error. What is undefined is NaN.
type Figure struct {
	Value, Error float64
	Published    float64
	Differs      bool // from that, by over three combined errors and its rounding
}

// Report sums up the work, which must be complete. It does not depend on how that was divided.
func (w *Work) Report() *Report {
	s := w.study
	report := &Report{Study: s}
	for _, head := range w.heads {
		report.Versions = append(report.Versions, head.Versions)
	}
	if report.Versions = slices.Compact(slices.Sorted(slices.Values(report.Versions))); len(report.Versions) > 1 {
		report.Warnings = append(report.Warnings, fmt.Sprintf("the replicates are from several versions, %q; delete %s to run all with this one", report.Versions, w.Dir))
	}
	if slices.ContainsFunc(w.heads, func(h header) bool { return h.edition() != w.Edition() }) {
		report.Warnings = append(report.Warnings, fmt.Sprintf("some replicates began with the defaults of an earlier release, and some did not; delete %s to run all alike", w.Dir))
	}
	for i, c := range s.cells {
		replicates := make([]replicate, s.Replicates)
		for index := range replicates {
			replicates[index] = w.done[job{i, index}]
		}
		for k, t := range c.targets {
			row := summarise(replicates, k)
			row.Scenario, row.N, row.Target, row.Level = c.scenario, c.n(), t.label, c.settings.Level
			s.published.compare(&row, s.Replicates)
			report.Rows = append(report.Rows, row)
		}
		if first := slices.IndexFunc(replicates, func(r replicate) bool { return r.Failure != "" }); first >= 0 {
			report.Warnings = append(report.Warnings, fmt.Sprintf("scenario %s, n = %d: %d of %d replicates failed, and count as not covering. The first was number %d: %s",
				c.scenario, c.n(), report.Rows[len(report.Rows)-1].Failed, s.Replicates, first+1, replicates[first].Failure))
		}
	}
	return report
}

func summarise(replicates []replicate, target int) (row Row) {
	var values [len(score{})][]float64
	count := map[bool]int{true: 1}
	for _, r := range replicates {
		row.Failed, row.Unconverged, row.Warned = row.Failed+count[r.Failure != ""], row.Unconverged+count[r.Unconverged], row.Warned+count[r.Warned]
		for m := range values {
			if r.Failure == "" {
				values[m] = append(values[m], float64(r.Scores[target][m]))
			} else if m < Shares {
				values[m] = append(values[m], 0)
			}
		}
	}
	row.Figures = [...]Figure{mean(values[covered]), mean(values[below]), mean(values[above]), mean(values[length]), median(values[length]), mean(values[squaredError])}
	return row
}

func mean(values []float64) Figure {
	mean, sd := stat.MeanStdDev(values, nil)
	return Figure{Value: mean, Error: sd / math.Sqrt(float64(len(values)))}
}

// median takes its error from the order statistics that bound it at two standard errors.
func median(values []float64) Figure {
	sorted, n := slices.Sorted(slices.Values(values)), float64(len(values))
	if n == 0 || math.IsNaN(sorted[0]) {
		return Figure{Value: math.NaN(), Error: math.NaN()}
	}
	at := func(rank float64) float64 { return sorted[int(min(max(rank, 0), n-1))] }
	return Figure{Value: (at((n-1)/2) + at(n/2)) / 2, Error: (at(n/2+math.Sqrt(n)) - at(n/2-math.Sqrt(n))) / 4}
}
