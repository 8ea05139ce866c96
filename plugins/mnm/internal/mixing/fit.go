package mixing

import (
	"github.com/fidhost/fidhost/core/mixture"
	"github.com/fidhost/fidhost/plugins/mnm/internal/boundary"
)

// Fit is the maximum plausibility estimate of G, (3.13). It is safe for concurrent use.
type Fit struct {
	Means, Mass []float64 // its atoms, ascending
	B           float64   // at the estimate
	Gap         float64   // no G on the grid has a B that is lower by more

	grid Grid
	best *mixture.Fit
}

// NewFit minimises B over the distributions on a grid.
func NewFit(terms []boundary.Term, grid Grid) *Fit {
	// With atoms at both ends, every value has some probability on either side of it.
	const atoms = 10
	var start mixture.Masses
	for i := range atoms {
		start = append(start, mixture.Atom{Index: i * (len(grid.Points) - 1) / (atoms - 1), Mass: 1})
	}
	f := &Fit{grid: grid, best: mixture.New(likelihood(terms, grid)).Fit(start, 0)}
	for _, a := range f.best.Masses {
		f.Means, f.Mass = append(f.Means, grid.Points[a.Index]), append(f.Mass, a.Mass)
	}
	f.B, f.Gap = boundary.Mixture(terms, f.Means, f.Mass), f.best.Gap
	return f
}

// Certified reports whether the duality gap is far below any slack that matters.
func (f *Fit) Certified() bool { return f.Gap <= 1e-6 }

// Region is the plausibility region of the G whose B is within some slack of the least.
// It starts each search from the last, so it suits one goroutine and similar questions.
type Region struct {
	*mixture.Region
	grid Grid
	c    []float64 // the objective
}

// Region returns {G : B(G) ≤ f.B + slack}.
func (f *Fit) Region(slack float64) *Region {
	return &Region{f.best.Region(slack), f.grid, make([]float64, len(f.grid.Points))}
}

// MostMass returns the most mass that a G of the region gives to a set of means, rounded
// up by at most tolerance.
func (r *Region) MostMass(in func(mean float64) bool, tolerance float64) float64 {
	empty := true
	for k, mean := range r.grid.Points {
		if r.c[k] = 0; in(mean) {
			r.c[k], empty = 1, false
		}
	}
	if empty {
		return 0
	}
	return max(0, r.Maximise(r.c, func(b mixture.Bounds) bool { return b.Upper-b.Lower <= tolerance }).Upper)
}
