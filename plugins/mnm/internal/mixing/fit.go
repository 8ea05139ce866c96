package mixing

import "github.com/fidhost/fidhost/plugins/mnm/internal/boundary"

// Fit is the maximum plausibility estimate of G, (3.13). It is safe for concurrent use.
type Fit struct {
	Means, Mass []float64 // its atoms, ascending
	B           float64   // at the estimate
	Gap         float64   // no G on the grid has a B that is lower by more

	problem *problem
	best    iterate
}

// NewFit minimises B over the distributions on a grid.
func NewFit(terms []boundary.Term, grid Grid) *Fit {
	// With atoms at both ends, every value has some probability on either side of it.
	const atoms = 10
	var start masses
	for i := range atoms {
		start = append(start, atom{i * (len(grid.Points) - 1) / (atoms - 1), 1})
	}
	f := &Fit{problem: newProblem(terms, grid)}
	f.best = newSolver(f.problem).minimise(start, func(iterate) bool { return false })
	for _, a := range f.best.g {
		f.Means, f.Mass = append(f.Means, grid.Points[a.index]), append(f.Mass, a.mass)
	}
	f.B, f.Gap = boundary.Mixture(terms, f.Means, f.Mass), max(0, f.best.b-f.best.floor)
	return f
}

// Certified reports whether the duality gap is far below any slack that matters.
func (f *Fit) Certified() bool { return f.Gap <= 1e-6 }
