package equation

import (
	"math"

	"github.com/fidhost/fidhost/internal/law"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// likelihood evaluates that of a sample. It implements [search.Equation], and is for one goroutine.
type likelihood struct {
	curve
	s *sample

	// After Log, at each point: u, dG/du, and for an end of a window its density over the window's probability.
	u, slopes, rates []float64
	misfits          []int
}

func (s *sample) newLikelihood() *likelihood {
	return &likelihood{curve: curve{s.model, s.newMachine()}, s: s, rates: make([]float64, len(s.y))}
}

func (l *likelihood) Log() (log float64, misfits []int) {
	const rounding = 1e-15 // a noise that moves a value by less could only meet it by accident
	l.u, l.misfits = l.m.solve(l.machine, l.s.y, l.rates), l.misfits[:0]
	l.slopes = l.machine.Column(l.m.slope)
	sum, last, logSlope := l.s.logSlopes, 1.0, 0.0
	for i, u := range l.u[:l.s.exact] {
		if l.slopes[i] != last {
			last, logSlope = l.slopes[i], math.Log(math.Abs(l.slopes[i]))
		}
		sum += l.counted(i, logIf(math.Abs(last) > rounding*math.Abs(l.s.y[i]), l.s.freq[i]*(l.m.law.LogPDF(u)-logSlope)))
	}
	for _, i := range l.s.capped {
		sum -= l.s.freq[i] * max(math.Log(l.density(i))-l.s.logCap, 0)
	}
	for _, w := range l.s.windows {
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
	return logIf(len(l.misfits) == 0, sum), l.misfits
}

// counted notes a point whose term of the log likelihood is no number.
func (l *likelihood) counted(point int, term float64) float64 {
	if !isFinite(term) {
		l.misfits = append(l.misfits, point)
	}
	return term
}

func (l *likelihood) density(point int) float64 {
	if f := math.Exp(l.m.law.LogPDF(l.u[point])) / math.Abs(l.slopes[point]); isFinite(f) {
		return f
	}
	return 0
}

func (l *likelihood) tails(point int) (lower, upper float64) {
	return l.m.tailsAt(l.machine, point, l.s.y[point], l.u[point])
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

// Room measures that in spreads, on a scale that levels off at 1.
func (l *likelihood) Room(side int) float64 {
	if l.m.Uses(l.m.edges[side]) == 0 {
		return 1
	}
	edges, first, third := l.Edges(side), l.machine.Column(l.m.quartiles[0]), l.machine.Column(l.m.quartiles[1])
	least := math.Inf(1)
	for i, y := range l.s.y[:l.s.exact] {
		if distance := math.Abs((y - edges[i]) / (third[i] - first[i])); distance < least {
			least = distance
		}
	}
	return 1 / (1 + 1/least)
}
