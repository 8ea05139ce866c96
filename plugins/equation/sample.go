package equation

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

var nan = math.NaN()

func isFinite(x float64) bool { return x-x == 0 }

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// sign is 1 or -1, and NaN for NaN.
func sign(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

// sample is the data as the equation meets them. A point is an exact value, or a finite end of a
// censored one. The exact ones come first.
type sample struct {
	*model
	table [][]float64 // the columns, over the data's rows and then the new ones
	rows  int         // of the data

	notes             []string
	inputs            [][]float64 // the columns, over the points
	row               []int
	response, y, freq []float64 // y is the left side
	exact             int
	windows           []window

	units     []float64 // dresponse/dy at each exact point
	logSlopes float64   // the sum over the exact units of the log of its reciprocal

	capped []int // the exact points whose log density counts for no more than logCap
	logCap float64
}

// window is a censored row, as the points at its ends. An open end is -1.
type window struct {
	lo, hi int
	freq   float64
}

// splitResponse returns the response's intervals, and the other columns. A host gives the response
// its role, and a check that has none gives every column under its name.
func splitResponse(data core.Data, response string) ([]censor.Interval, []core.Column, error) {
	j := slices.IndexFunc(data.Columns, func(c core.Column) bool { return c.Name == response && c.Role != "" })
	if j < 0 && !slices.ContainsFunc(data.Columns, func(c core.Column) bool { return c.Role == "" }) || j >= 0 && data.Columns[j].Numbers == nil {
		return nil, nil, core.Refuse("the data have no column of numbers %s; name the response as they do", response)
	} else if j < 0 {
		intervals, err := censor.Read(data)
		return intervals, data.Covariates(covariates), err
	}
	intervals, err := censor.Read(core.Data{Freq: data.Freq, Columns: []core.Column{{Name: "x", Numbers: data.Columns[j].Numbers}}})
	return intervals, slices.Delete(slices.Clone(data.Columns), j, j+1), err
}

func newSample(m *model, intervals []censor.Interval, data core.Data, resolution float64) (*sample, error) {
	s := &sample{model: m, rows: len(intervals), notes: censor.Notes(intervals, data.Freq, math.Inf(-1))}
	for _, column := range m.columns {
		numbers := m.numbersOf(column)
		if j := slices.IndexFunc(data.New, func(c core.Column) bool { return c.Name == column.Name }); j >= 0 {
			numbers = append(numbers, m.numbersOf(data.New[j])...)
		}
		s.table = append(s.table, numbers)
	}
	for i, v := range intervals {
		if v.IsExact() && resolution == 0 {
			s.addPoint(i, v.Left, data.Freq[i])
		}
	}
	s.exact = len(s.row)
	left := m.transform(m.left)
	for i, v := range intervals {
		if v.IsExact() && resolution == 0 {
			continue
		} else if v.IsExact() {
			v = censor.Rounded(v.Left, resolution)
		}
		w := window{-1, -1, data.Freq[i]}
		if isFinite(v.Left) && isFinite(left(v.Left)) { // 0 is an open end under a logarithm
			w.lo = s.addPoint(i, v.Left, w.freq)
		}
		if isFinite(v.Right) {
			w.hi = s.addPoint(i, v.Right, w.freq)
		}
		s.windows = append(s.windows, w)
	}

	slope := m.transform(m.leftSlope)
	for i, x := range s.response {
		if s.y = append(s.y, left(x)); !isFinite(s.y[i]) {
			return nil, core.RefuseRow(s.row[i], "%s is undefined where %s is %g; correct the row, or change the left side", m.Left, m.Response, x)
		}
		if slope(x) < 0 {
			return nil, m.RefuseAt(m.Left, "the left side must rise with %s, and it falls at %g; put a minus sign before both sides", m.Response, x)
		}
		if s.units = append(s.units, 0); i < s.exact && isFinite(math.Log(slope(x))) {
			s.units[i], s.logSlopes = 1/slope(x), s.logSlopes+s.freq[i]*math.Log(slope(x))
		}
	}
	if len(s.row) < m.p {
		return nil, core.Refuse("the equation has %d parameters (%s) and the data only %d different rows; add rows, or check that each column is spelt as in the file", m.p, list(m.parameters), len(s.row))
	}
	s.inputs = s.pick(s.row)
	s.capTies()
	return s, s.checkRange()
}

func (s *sample) addPoint(row int, response, freq float64) int {
	s.row, s.response, s.freq = append(s.row, row), append(s.response, response), append(s.freq, freq)
	return len(s.row) - 1
}

// pick returns the columns at some rows.
func (s *sample) pick(rows []int) [][]float64 {
	picked := make([][]float64, len(s.table))
	for j, column := range s.table {
		for _, row := range rows {
			picked[j] = append(picked[j], column[row])
		}
	}
	return picked
}

// transform returns a node that depends on the response alone, as a function. It is for one goroutine.
func (m *model) transform(n tape.Node) func(float64) float64 {
	machine := m.NewMachine(make([][]float64, len(m.columns)), 1)
	return func(x float64) float64 {
		machine.Set(valueVariable, x)
		return machine.Value(n)[0]
	}
}

// newMachine returns one over the points.
func (s *sample) newMachine() *tape.Machine {
	machine := s.NewMachine(s.inputs, len(s.y))
	copy(machine.Rows(valueVariable), s.y)
	return machine
}
