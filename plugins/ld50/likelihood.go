package ld50

import (
	"math"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
)

// likelihood is that of the curve c + (1 - c)·F(a + b·x), where x is the dose on some scale, in
// standard form. Only on the log scale, and if controls responded, is there a c.
type likelihood struct {
	scales
	groups         []group
	centre, spread float64 // of the doses on that scale
	natural        bool
}

// group is the subjects of one dose. The controls' x is -Inf on the log scale.
type group struct{ x, trials, successes float64 }

// likelihood is on the log scale or not, whichever the assay is.
func (a *assay) likelihood(log bool) *likelihood {
	l := &likelihood{scales: scales{a.law, log}, natural: log && a.successes[0] > 0}
	var lines []float64
	for _, dose := range a.all {
		if l.groups = append(l.groups, group{l.toLine(dose), a.trials[dose], a.successes[dose]}); !log || dose > 0 {
			lines = append(lines, l.toLine(dose))
		}
	}
	l.centre, l.spread = stat.PopMeanStdDev(lines, nil)
	for i := range l.groups {
		l.groups[i].x = (l.groups[i].x - l.centre) / l.spread
	}
	return l
}

// curve reads coordinates. With a c, the slope is positive, and they are a, log b and the log odds of c.
func (l *likelihood) curve(z []float64) (a, b, c float64) {
	if l.natural {
		return z[0], math.Exp(z[1]), 1 / (1 + math.Exp(-z[2]))
	}
	return z[0], z[1], 0
}

func (l *likelihood) start() []float64 {
	if controls := l.groups[0]; l.natural {
		return []float64{0, 0, math.Log((controls.successes + 0.5) / (controls.trials - controls.successes + 0.5))}
	}
	return []float64{0, 0}
}

// tails returns the logs of F and of 1 - F for a group.
func (l *likelihood) tails(g group, a, b float64) (lower, upper float64) {
	if math.IsInf(g.x, -1) {
		return math.Inf(-1), 0
	}
	return l.law.LogTail(a+b*g.x, false), l.law.LogTail(a+b*g.x, true)
}

// deviance is twice the log likelihood short of that of a perfect fit.
func (l *likelihood) deviance(z []float64) (sum float64) {
	a, b, c := l.curve(z)
	for _, g := range l.groups {
		yes, no := l.tails(g, a, b)
		if c > 0 {
			yes, no = math.Log(c+(1-c)*math.Exp(yes)), no+math.Log1p(-c)
		}
		for _, side := range [][2]float64{{g.successes, yes}, {g.trials - g.successes, no}} {
			if count, log := side[0], side[1]; count > 0 {
				sum += 2 * count * (math.Log(count/g.trials) - log)
			}
		}
	}
	return sum
}

// best returns the least deviance, and where it is. With separated responses that is only approached.
func (l *likelihood) best() (deviance float64, z []float64) {
	result, _ := optimize.Minimize(optimize.Problem{Func: l.deviance}, l.start(), // a search that is cut short still has its best point
		&optimize.Settings{FuncEvaluations: 1000, Converger: &optimize.FunctionConverge{Absolute: 1e-4, Iterations: 20}}, &optimize.NelderMead{SimplexSize: 1})
	if result == nil {
		return math.NaN(), l.start()
	}
	return result.F, result.X
}
