package mixture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Negligible is the least entry of A that is worth keeping, in a row whose greatest is about 1.
// Products of smaller ones would be subnormal, which is slow, so give 0 for them.
const Negligible = 1e-150

// Problem is B as a function of γ. It is safe for concurrent use.
type Problem struct {
	columns [][]float64
	weights []float64 // w over its total
	total   float64
}

// New returns the problem with the columns of A, which it keeps, and the weights w > 0 of its rows.
func New(columns [][]float64, weights []float64) *Problem {
	p := &Problem{columns: columns, weights: slices.Clone(weights), total: floats.Sum(weights)}
	floats.Scale(1/p.total, p.weights)
	return p
}

// apply sets z to Aγ.
func (p *Problem) apply(g Masses, z []float64) {
	clear(z)
	for _, a := range g {
		floats.AddScaled(z, a.Mass, p.columns[a.Index])
	}
}

// B returns B(γ).
func (p *Problem) B(g Masses) float64 {
	z := make([]float64, len(p.weights))
	p.apply(g, z)
	return p.value(z)
}

// value returns B at z = Aγ.
func (p *Problem) value(z []float64) float64 {
	sum := 0.0
	for j, w := range p.weights {
		sum += w * math.Log(z[j])
	}
	return -p.total * sum
}

// tolerance is the least duality gap that rounding lets the solver reach.
func (p *Problem) tolerance() float64 { return max(1e-10, 1e-13*p.total) }

// Fit is the γ with the least B. It is safe for concurrent use.
type Fit struct {
	Masses Masses
	B      float64
	Gap    float64 // the certificate: no γ has a B that is lower by more

	problem *Problem
	best    iterate
}

// Fit minimises B until the gap is at most enough, or as small as rounding allows. The start need
// not add up to 1, but must give every row some probability.
func (p *Problem) Fit(start Masses, enough float64) *Fit {
	best := newSolver(p).minimise(start, func(at iterate) bool { return at.b-at.floor <= enough })
	return &Fit{Masses: best.g, B: best.b, Gap: max(0, best.b-best.floor), problem: p, best: best}
}

// Cover returns a start for [Problem.Fit] with few atoms, of which some gives each row at
// least a tenth of the most that any does.
func (p *Problem) Cover() Masses {
	best, top := make([]int, len(p.weights)), make([]float64, len(p.weights))
	for k, column := range p.columns {
		for j, entry := range column {
			if entry > top[j] {
				best[j], top[j] = k, entry
			}
		}
	}
	var chosen []int
	mass := make([]float64, len(p.columns))
	for j, w := range p.weights {
		i := slices.IndexFunc(chosen, func(k int) bool { return p.columns[k][j] >= top[j]/10 })
		if i < 0 {
			i, chosen = len(chosen), append(chosen, best[j])
		}
		mass[chosen[i]] += w
	}
	slices.Sort(chosen)
	cover := make(Masses, len(chosen))
	for i, k := range chosen {
		cover[i] = Atom{k, mass[k]}
	}
	return cover
}
