package mnm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
)

const (
	// mostUnits bounds the work of ranking, since each unit has its own weight in B.
	mostUnits = 1e7

	// mostScore keeps a grid's step far above the rounding of its points.
	mostScore = 1e12
)

// sample is the bound rows, and their scores x/se.
type sample struct {
	data  core.Data
	x, se []float64 // se is nil if the file has none
	all   scores
}

// scores are distinct ascending values, each with a standard error of 1.
type scores struct{ values, freq []float64 }

func newSample(data core.Data) (*sample, error) {
	s := &sample{data: data, x: data.Numbers("x"), se: data.Numbers("se")}
	if units := floats.Sum(data.Freq); units > mostUnits {
		return nil, core.Refuse("freq adds up to %.0f units, and this model ranks at most %.0f; check that column, or fit a random part of the units", units, mostUnits)
	}
	values := make([]float64, len(s.x))
	for i, x := range s.x {
		if values[i] = x / s.scale(i); math.Abs(values[i]) > mostScore {
			return nil, core.RefuseRow(i, "x is %g, more than %g standard errors from 0, which is past the precision of the fit; check x and se, or subtract a constant from x", x, mostScore)
		}
		if s.scale(i) > math.MaxFloat64/(2*mostScore) {
			return nil, core.RefuseRow(i, "se is %g, so large that the limits would overflow; use a larger unit", s.scale(i))
		}
	}
	s.all = tally(values, data.Freq)
	return s, nil
}

// tally sorts values and merges the equal ones.
func tally(values, freq []float64) scores {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	var s scores
	for _, i := range order {
		if len(s.values) == 0 || values[i] != s.values[len(s.values)-1] {
			s.values, s.freq = append(s.values, values[i]), append(s.freq, 0)
		}
		s.freq[len(s.freq)-1] += freq[i]
	}
	return s
}

func (s scores) units() int { return int(floats.Sum(s.freq)) }

func (s *sample) scale(row int) float64 {
	if s.se == nil {
		return 1
	}
	return s.se[row]
}

func (s *sample) sameSE() bool { return s.se == nil || floats.Min(s.se) == floats.Max(s.se) }

// scoreNotes says what pooling x/se does to rows of unequal errors.
func (s *sample) scoreNotes() []string {
	if s.sameSE() {
		return nil
	}
	return []string{"the standard errors differ, so it is x/se that is pooled: each estimate is pulled towards a common multiple of its own se, and not towards a common mean"}
}

// column gives each row the result that belongs to its score, in the data's own unit.
func (s *sample) column(name string, byScore []float64) core.Column {
	column := core.Column{Name: name, Numbers: make([]float64, len(s.x))}
	for i, x := range s.x {
		j, _ := slices.BinarySearch(s.all.values, x/s.scale(i))
		column.Numbers[i] = s.scale(i) * byScore[j]
	}
	return column
}

// unitsTable puts the label before a kind's columns, and the two comparisons after them.
func (s *sample) unitsTable(jamesStein []float64, columns ...core.Column) core.Table {
	if labels := s.data.Texts("label"); labels != nil {
		columns = slices.Insert(columns, 0, core.Column{Name: "label", Kind: core.LabelColumn, Texts: labels})
	}
	raw := core.Column{Name: "raw", Kind: core.RawColumn, Numbers: s.x}
	return core.Table{
		Name: "units", Kind: core.UnitTable, Title: "Each row's true mean, estimated with the help of the other rows", Axes: [2]string{1: "mean"}, Key: raw, PerRow: true,
		Known: append(columns, raw, core.Column{Name: "james_stein", Kind: core.RivalColumn, Numbers: jamesStein}),
	}
}

// jamesStein gives each row the estimate that belongs to its score.
func (s *sample) jamesStein() []float64 { return s.column("", s.all.jamesStein()).Numbers }

// jamesStein shrinks the scores towards their mean, and never past it.
func (s scores) jamesStein() []float64 {
	estimates, n := slices.Clone(s.values), float64(s.units())
	if n <= 3 {
		return estimates
	}
	mean, variance := stat.PopMeanVariance(s.values, s.freq)
	kept := max(0, 1-(n-3)/(n*max(variance, 0)))
	for j, value := range s.values {
		estimates[j] = mean + kept*(value-mean)
	}
	return estimates
}
