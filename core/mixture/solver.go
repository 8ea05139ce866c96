package mixture

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core/internal/nnls"
)

const (
	mostIterations = 200
	mostNewAtoms   = 30
)

// solver minimises B subject to p′γ = 1, by Newton steps on a support that grows
// where the gradient is steepest. It holds the working memory of one goroutine.
type solver struct {
	*Problem
	prices []float64 // p

	z, trial, ratio []float64   // one for each row
	gradient        []float64   // one for each grid point
	spare           [][]float64 // columns for the least squares problem
	least           nnls.Problem
}

// iterate is a γ on the way to the minimum, with a certificate.
type iterate struct {
	g     Masses
	b     float64 // B(g)
	floor float64 // the minimum is no lower
}

func newSolver(p *Problem) *solver {
	rows, points := len(p.weights), len(p.columns)
	return &solver{
		Problem: p, prices: slices.Repeat([]float64{1}, points), gradient: make([]float64, points),
		z: make([]float64, rows), trial: make([]float64, rows), ratio: make([]float64, rows),
		least: nnls.Problem{Y: make([]float64, rows+1)},
	}
}

// minimise improves on g until the duality gap closes or enough is satisfied. Wherever it
// stops, the certificate holds.
func (s *solver) minimise(g Masses, enough func(iterate) bool) iterate {
	at := iterate{g: g.scaled(1 / g.Dot(s.prices)), floor: math.Inf(-1)}
	for i := 0; ; i++ {
		s.apply(at.g, s.z)
		floats.DivTo(s.ratio, s.weights, s.z)
		for k, column := range s.columns {
			s.gradient[k] = floats.Dot(column, s.ratio) / s.prices[k]
		}
		// By Jensen's inequality no γ gains more than the logarithm of the steepest slope.
		at.b = s.value(s.z)
		at.floor = max(at.floor, at.b-s.total*math.Log(floats.Max(s.gradient)))
		if at.b-at.floor <= s.tolerance() || i == mostIterations || enough(at) {
			return at
		}
		target := s.newton(s.support(at.g))
		step := s.stepLength(target)
		if step == 0 {
			return at
		}
		at.g = combine(1-step, at.g, step, target)
	}
}

// support returns g's atoms, and one without mass at each of the gradient's highest peaks.
func (s *solver) support(g Masses) Masses {
	var peaks Masses
	for k, d := range s.gradient {
		if d > 1 && (k == 0 || d > s.gradient[k-1]) && (k+1 == len(s.gradient) || d >= s.gradient[k+1]) {
			peaks = append(peaks, Atom{Index: k})
		}
	}
	if len(peaks) > mostNewAtoms {
		slices.SortFunc(peaks, func(a, b Atom) int { return cmp.Compare(s.gradient[b.Index], s.gradient[a.Index]) })
		peaks = peaks[:mostNewAtoms]
	}
	all := slices.Concat(g, peaks)
	slices.SortStableFunc(all, func(a, b Atom) int { return a.Index - b.Index })
	return slices.CompactFunc(all, func(a, b Atom) bool { return a.Index == b.Index })
}

// newton minimises the quadratic approximation Σ wⱼ(z′ⱼ/zⱼ - 2)² on a support. It is
// homogeneous in the shares pₖγₖ, so a row of ones is all that the constraint needs.
func (s *solver) newton(support Masses) Masses {
	rows, n := len(s.z), &s.least
	for len(s.spare) < len(support) {
		s.spare = append(s.spare, make([]float64, rows+1))
	}
	n.Columns, n.X = s.spare[:len(support)], n.X[:0]
	clear(n.Y)
	n.Y[rows] = 1

	roots, lengths := s.trial, make([]float64, len(support))
	for j, w := range s.weights {
		roots[j] = math.Sqrt(w)
		s.ratio[j] = roots[j] / s.z[j]
	}
	for i, a := range support {
		column, perPrice := n.Columns[i], 1/s.prices[a.Index]
		for j, entry := range s.columns[a.Index] {
			column[j] = entry*perPrice*s.ratio[j] - 2*roots[j]
		}
		column[rows] = 1
		if lengths[i] = math.Sqrt(floats.Dot(column, column)); math.IsInf(lengths[i], 0) {
			lengths[i] = floats.Norm(column, 2) // slower, but it does not overflow
		}
		floats.Scale(1/lengths[i], column)
		n.X = append(n.X, a.Mass*s.prices[a.Index]*lengths[i]/2)
	}
	n.Solve()

	for i, a := range support {
		support[i].Mass = n.X[i] / lengths[i] / s.prices[a.Index]
	}
	return support.scaled(1 / support.Dot(s.prices))
}

// stepLength returns how far to move towards a target, or 0 if no move helps. No z may
// fall below a tenth of its value, where the approximation says little.
func (s *solver) stepLength(target Masses) float64 {
	change := s.trial
	s.apply(target, change)
	for j, z := range s.z {
		change[j] = change[j]/z - 1
	}
	slope := floats.Dot(s.weights, change)
	for step := 0.9 / max(0.9, -floats.Min(change)); step > 1e-12; step /= 2 {
		gain := 0.0
		for j, w := range s.weights {
			gain += w * math.Log1p(step*change[j])
		}
		if gain >= step*slope/4-1e-15 {
			return step
		}
	}
	return 0
}
