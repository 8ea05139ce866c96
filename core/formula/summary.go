package formula

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

// summaries are the functions of a whole column, in whose rows are so many units.
var summaries = map[string]func(x, freq []float64) float64{
	"min":  func(x, _ []float64) float64 { return slices.Min(x) },
	"max":  func(x, _ []float64) float64 { return slices.Max(x) },
	"mean": stat.Mean, "sd": stat.StdDev, "median": median,
}

// median is midway between the two middle units, if their number is even.
func median(x, freq []float64) float64 {
	x, freq = slices.Clone(x), slices.Clone(freq)
	stat.SortWeighted(x, freq)
	low := stat.Quantile(0.5, stat.Empirical, x, freq)
	for i := range x {
		x[i] = -x[i]
	}
	slices.Reverse(x)
	slices.Reverse(freq)
	return (low - stat.Quantile(0.5, stat.Empirical, x, freq)) / 2
}

// summary gives every row one of a column. If some rows are undefined it leaves them so, for the error to name one.
func (f Frame) summary(name string, x []float64) core.Column {
	if floats.HasNaN(x) {
		return core.Column{Numbers: x}
	}
	value := summaries[name](x[:len(f.Freq)], f.Freq)
	return f.each(func(int) float64 { return value })
}
