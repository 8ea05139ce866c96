package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/internal/law"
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
	notes []string

	inputs            [][]float64 // the columns, over the points
	row               []int
	response, y, freq []float64 // y is the left side
	exact             int
	windows           []window

	units     []float64 // dresponse/dy at each exact point
	logSlopes float64   // the sum over the exact units of the log of its reciprocal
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

// likelihood evaluates that of a machine's parameters. It is for one goroutine.
type likelihood struct {
	*sample
	machine *tape.Machine

	// At each point: u, dG/du, and for an end of a window its density over the window's probability.
	u, slopes, rates []float64
	misfits          int // the points that the parameters cannot give
	misfit           int // the first of them
}

func (s *sample) newLikelihood() *likelihood {
	return &likelihood{sample: s, machine: s.newMachine(), rates: make([]float64, len(s.y))}
}

// log returns the log likelihood.
func (l *likelihood) log() float64 {
	const rounding = 1e-15 // a noise that moves a value by less could only meet it by accident
	l.u, l.misfits = l.solve(l.machine, l.y, l.rates), 0
	l.slopes = l.machine.Column(l.slope)
	sum, last, logSlope := l.logSlopes, 1.0, 0.0
	for i, u := range l.u[:l.exact] {
		if l.slopes[i] != last {
			last, logSlope = l.slopes[i], math.Log(math.Abs(l.slopes[i]))
		}
		sum += l.counted(i, logIf(math.Abs(last) > rounding*math.Abs(l.y[i]), l.freq[i]*(l.law.LogPDF(u)-logSlope)))
	}
	for _, w := range l.windows {
		belowLo, aboveLo, belowHi, aboveHi := 0.0, 1.0, 1.0, 0.0
		if w.lo >= 0 {
			belowLo, aboveLo = l.tails(w.lo)
		}
		if w.hi >= 0 {
			belowHi, aboveHi = l.tails(w.hi)
		}
		probability := belowHi - belowLo
		if aboveLo < belowHi { // the smaller tails are the more precise
			probability = aboveLo - aboveHi
		}
		sum += l.counted(max(w.lo, w.hi, 0), w.freq*math.Log(probability))
		for _, end := range [...]int{w.lo, w.hi} {
			if end >= 0 {
				l.rates[end] = l.density(end) / probability
			}
		}
	}
	return logIf(l.misfits == 0, sum)
}

func (l *likelihood) counted(point int, term float64) float64 {
	if !isFinite(term) {
		if l.misfits++; l.misfits == 1 {
			l.misfit = point
		}
	}
	return term
}

func (l *likelihood) density(point int) float64 {
	if f := math.Exp(l.law.LogPDF(l.u[point])) / math.Abs(l.slopes[point]); isFinite(f) {
		return f
	}
	return 0
}

func (l *likelihood) tails(point int) (lower, upper float64) {
	return l.tailsAt(l.machine, point, l.y[point], l.u[point])
}

// tailsAt returns P(Y ≤ y) and P(Y > y) in a row of a machine, where u gives y.
func (m *model) tailsAt(machine *tape.Machine, row int, y, u float64) (lower, upper float64) {
	first, third := machine.Column(m.quartiles[0])[row], machine.Column(m.quartiles[1])[row]
	switch {
	case math.IsNaN(first + third):
		return nan, nan
	case math.IsNaN(u) && y < first: // it is beyond the range
		return 0, 1
	case math.IsNaN(u):
		return 1, 0
	}
	if lower, upper = law.Tails(m.law.Law, u); third < first {
		return upper, lower
	}
	return lower, upper
}

// room returns how near the exact values come to one edge of their range, in spreads, on a scale that
// levels off at 1. It is 1 if there is no such edge.
func (l *likelihood) room(side int) float64 {
	edges, first, third := l.machine.Column(l.edges[side]), l.machine.Column(l.quartiles[0]), l.machine.Column(l.quartiles[1])
	least := math.Inf(1)
	for i := 0; i < l.exact && l.Uses(l.edges[side]) != 0; i++ {
		if distance := math.Abs((l.y[i] - edges[i]) / (third[i] - first[i])); distance < least {
			least = distance
		}
	}
	return 1 / (1 + 1/least)
}

// spreads sets each point's distance between its quartiles, which is negative if G falls with u.
func (l *likelihood) spreads(dst []float64) []float64 {
	return floats.SubTo(dst, l.machine.Column(l.quartiles[1]), l.machine.Column(l.quartiles[0]))
}
